// The time-stretch and pitch-shift effects.
#include "effects/sound/filtering.h"

namespace cutty {
namespace {

// atempo goes no slower than half speed, so a lower tempo takes several in a row.
void addTempo(FilterChain& chain, double tempo) {
  const int stages = std::max(1, static_cast<int>(std::ceil(-std::log2(tempo))));
  for (int index = 0; index < stages; ++index)
    chain.push_back({"atempo", {{"tempo", numberText(std::max(0.5, std::pow(tempo, 1.0 / stages)))}}});
}

struct Stretcher : SoundFilters {
  static FilterChain chainAt(const SoundEffectContext& context, int64_t) {
    FilterChain chain;
    addTempo(chain, context["factor"]);
    return chain;
  }
  Stretcher(SoundEffectContext& context, int64_t first) : SoundFilters(context, first, chainAt, context["factor"]) {}
};

// Resamples the sound to change its pitch, then stretches it back to its length.
struct PitchShifter : SoundFilters {
  static FilterChain chainAt(const SoundEffectContext& context, int64_t) {
    const int64_t rate = std::llround(context.rate * std::exp2(context["semitones"] / 12));
    FilterChain chain{{"asetrate", {{"sample_rate", std::to_string(rate)}}},
                      {"aformat", {{"sample_rates", std::to_string(context.rate)}}}};
    addTempo(chain, context.rate / static_cast<double>(rate));
    return chain;
  }
  PitchShifter(SoundEffectContext& context, int64_t first) : SoundFilters(context, first, chainAt) {}
};

// These effects always run from their start, since each join of two pieces of the wave depends on all the joins before.
template <typename Processor>
void runFromStart(SoundEffectContext& context, Range wanted, Samples& into) {
  context.stream<Processor>(SoundEffectContext::kEndless, wanted, into);
}

const SoundRegistration kStretch[] = {
    {"time-stretch", {runFromStart<Stretcher>}},
    {"pitch-shift", {runFromStart<PitchShifter>}},
};

}  // namespace
}  // namespace cutty
