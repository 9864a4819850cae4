// The equalisers, the denoiser and FFmpeg's audio filters as effects.
#include <numbers>

#include "effects/filter_call.h"
#include "effects/sound/filtering.h"

namespace cutty {
namespace {

FilterCall band(const SoundEffectContext& context, const char* filter, double frequency, double q,
                std::optional<double> decibels) {
  FilterCall call{filter,
                  {{"frequency", numberText(std::min(frequency, 0.49 * context.rate))},
                   {"width_type", "q"},
                   {"width", numberText(q)},
                   {"precision", "f64"}}};
  if (decibels) call.options.emplace_back("gain", numberText(*decibels));
  return call;
}

struct ParametricEqualizer : SoundFilters {
  static constexpr double kPreroll = 2;
  static FilterChain chainAt(const SoundEffectContext& context, int64_t sample) {
    FilterChain chain;
    for (const std::string number : {"1", "2", "3"}) {
      const std::string& type = context.effect.text("type" + number);
      const bool cuts = type.ends_with("pass");
      const char* filter = type == "peak"         ? "equalizer"
                           : type == "low-shelf"  ? "lowshelf"
                           : type == "high-shelf" ? "highshelf"
                           : type == "low-pass"   ? "lowpass"
                                                  : "highpass";
      chain.push_back(band(context, filter, context.at("frequency" + number, sample), context.at("q" + number, sample),
                           cuts ? std::nullopt : std::optional(context.at("gain" + number, sample))));
    }
    return chain;
  }
  ParametricEqualizer(SoundEffectContext& context, int64_t first) : SoundFilters(context, first, chainAt) {}
};

struct GraphicEqualizer : SoundFilters {
  static constexpr double kPreroll = 2;
  static FilterChain chainAt(const SoundEffectContext& context, int64_t sample) {
    FilterChain chain;
    for (const int frequency : {31, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16'000}) {
      if (2 * frequency < context.rate)
        chain.push_back(band(context, "equalizer", frequency, std::numbers::sqrt2,
                             context.at(std::to_string(frequency) + "hz", sample)));
    }
    return chain;
  }
  GraphicEqualizer(SoundEffectContext& context, int64_t first) : SoundFilters(context, first, chainAt) {}
};

struct Denoiser : SoundFilters {
  static constexpr double kPreroll = SoundEffectContext::kEndless;
  static FilterChain chainAt(const SoundEffectContext& context, int64_t sample) {
    return {{"afftdn",
             {{"noise_reduction", numberText(context.at("reduction", sample))},
              {"noise_floor", numberText(context.at("floor", sample))}}}};
  }
  // afftdn delays the sound by two of its steps, which are an eightieth of a second each.
  Denoiser(SoundEffectContext& context, int64_t first)
      : SoundFilters(context, first, chainAt, 1, 2 * (context.rate / 80)) {}
};

struct FfmpegFilter : SoundFilters {
  static constexpr double kPreroll = SoundEffectContext::kEndless;
  static FilterChain chainAt(const SoundEffectContext& context, int64_t sample) {
    return {filterCallFor(context.effect, context.timeOf(sample))};
  }
  FfmpegFilter(SoundEffectContext& context, int64_t first) : SoundFilters(context, first, chainAt) {}
};

template <typename Processor>
void filterSound(SoundEffectContext& context, Range wanted, Samples& into) {
  context.stream<Processor>(Processor::kPreroll, wanted, into);
}

const SoundRegistration kFilters[] = {
    {"parametric-eq", {filterSound<ParametricEqualizer>}},
    {"graphic-eq", {filterSound<GraphicEqualizer>}},
    {"denoise", {filterSound<Denoiser>}},
    {"ff-", {filterSound<FfmpegFilter>}},
};

}  // namespace
}  // namespace cutty
