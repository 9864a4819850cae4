// The echo and reverb effects.
#include <numbers>
#include <tuple>

#include "effects/sound/context.h"

namespace cutty {
namespace {

class DelayLine {
 public:
  explicit DelayLine(double samples) : samples_(std::max<int64_t>(1, std::llround(samples))) {}
  float oldest() const { return samples_[place_]; }
  // Tiny samples are flushed to 0, since denormal numbers are slow.
  void push(float sample) {
    samples_[place_] = std::abs(sample) < 1e-12F ? 0 : sample;
    place_ = (place_ + 1) % samples_.size();
  }
  double length() const { return static_cast<double>(samples_.size()); }

 private:
  std::vector<float> samples_;
  size_t place_ = 0;
};

class Echo {
 public:
  Echo(SoundEffectContext& context, int64_t)
      : lines_(context.format.layout.count(), DelayLine(context["seconds"] * context.rate)) {}

  void next(SoundEffectContext& context, int64_t at, Samples& block) {
    context.input({at, at + SoundEffectContext::kBlock}, block);
    const float level = gainOf(context.at("level", at));
    const auto feedback = static_cast<float>(context["feedback"] / 100);
    for (size_t channel = 0; channel < block.size(); ++channel) {
      for (float& sample : block[channel]) {
        const float heard = lines_[channel].oldest();
        lines_[channel].push(sample + feedback * heard);
        sample += level * heard;
      }
    }
  }

 private:
  std::vector<DelayLine> lines_;
};

// The preroll lasts until the repeats are 120 dB down.
void echo(SoundEffectContext& context, Range wanted, Samples& into) {
  context.stream<Echo>(context["seconds"] * (1 - 6 / std::log10(std::max(context["feedback"] / 100, 1e-6))), wanted,
                       into);
}

// A feedback delay network: sixteen delay lines, mixed through a Hadamard matrix. Each speaker gets a different output.
class Reverb {
 public:
  Reverb(SoundEffectContext& context, int64_t) : before_(context["pre-delay"] / 1000 * context.rate) {
    for (size_t index = 0; index < kLines; ++index) {
      // The lengths are in no simple ratio, and run from 23 to 83 ms at the default size.
      const DelayLine& line =
          lines_.emplace_back(0.023 * std::pow(1.0893, index) * context["size"] / 100 * context.rate);
      losses_[index] = gainOf(-60 * line.length() / context.rate / context["decay"]) / 4;
    }
  }

  void next(SoundEffectContext& context, int64_t at, Samples& block) {
    context.input({at, at + SoundEffectContext::kBlock}, block);
    const auto [dry, wet] = std::pair(gainOf(context.at("dry", at)), gainOf(context.at("wet", at)) / 4);
    const auto lowPass =
        static_cast<float>(1 - std::exp(-2 * std::numbers::pi * context.at("damping", at) / context.rate));
    for (int index = 0; index < SoundEffectContext::kBlock; ++index) {
      std::array<float, kLines> mixed{};
      for (size_t line = 0; line < kLines; ++line)
        mixed[line] = losses_[line] * (damped_[line] += lowPass * (lines_[line].oldest() - damped_[line]) + 1e-20F);
      for (size_t half = 1; half < kLines; half *= 2) {
        for (size_t line = 0; line < kLines; ++line) {
          if ((line & half) == 0)
            std::tie(mixed[line], mixed[line + half]) =
                std::pair(mixed[line] + mixed[line + half], mixed[line] - mixed[line + half]);
        }
      }
      for (size_t line = 0; line < kLines; ++line)
        lines_[line].push(mixed[line] + (line % 3 == 0 ? -1.0F : 1.0F) * before_.oldest());
      float sum = 0;
      for (size_t channel = 0; channel < block.size(); ++channel) {
        sum += block[channel][index];
        block[channel][index] = dry * block[channel][index] + wet * mixed[(5 + 3 * channel) % kLines];
      }
      before_.push(sum / static_cast<float>(block.size()));
    }
  }

 private:
  static constexpr size_t kLines = 16;
  DelayLine before_;
  std::vector<DelayLine> lines_;
  std::array<float, kLines> losses_{};
  std::array<float, kLines> damped_{};
};

void reverb(SoundEffectContext& context, Range wanted, Samples& into) {
  context.stream<Reverb>(2 * context["decay"] + 1, wanted, into);
}

const SoundRegistration kSpace[] = {
    {"echo", {echo}},
    {"reverb", {reverb}},
};

}  // namespace
}  // namespace cutty
