#include <deque>

#include "effects/points.h"
#include "effects/sound/context.h"

namespace cutty {
namespace {

class Compressor {
 public:
  Compressor(SoundEffectContext& context, int64_t)
      : curve_(context.effect.text("curve")), ahead_(std::llround(context["look-ahead"] / 1000 * context.rate)) {}

  void next(SoundEffectContext& context, int64_t at, Samples& block) {
    readTrigger(context, at);
    context.input({at, at + SoundEffectContext::kBlock}, block);
    const auto coefficient = [&](const char* name) {
      return 1 - std::exp(-1000 / (std::max(context.at(name, at), 1e-3) * context.rate));
    };
    const auto [attack, release] = std::pair(coefficient("attack"), coefficient("release"));
    const double threshold = context.at("threshold", at);
    const double slope = 1 / context.at("ratio", at) - 1;
    const double makeUp = context.at("make-up", at);
    for (int index = 0; index < SoundEffectContext::kBlock; ++index) {
      while (peaks_.front().first < at + index - hold(context)) peaks_.pop_front();
      const double peak = peaks_.front().second;
      level_ += (peak - level_) * (peak > level_ ? attack : release);
      const double decibels = 20 * std::log10(std::max(level_, 1e-9));
      const float factor = gainOf(makeUp + (curve_.empty() ? slope * std::max(0.0, decibels - threshold)
                                                           : curve_.straightAt(decibels, 1) - decibels));
      for (auto& channel : block) channel[index] *= factor;
      pushPeak(at + index + ahead_ + 1, trigger_[index + ahead_ + 1]);
    }
  }

 private:
  // A peak is held for one period of the lowest tones, which would otherwise be distorted.
  static int hold(const SoundEffectContext& context) { return context.rate / 50; }

  // A sliding maximum: keeps only the samples that no later one is louder than, so the first is the peak.
  void pushPeak(int64_t sample, float level) {
    while (!peaks_.empty() && peaks_.back().second <= level) peaks_.pop_back();
    peaks_.emplace_back(sample, level);
  }

  // Reads the trigger signal. With `side-chain`, the original hears only its copies' tracks, and the copies do nothing.
  void readTrigger(SoundEffectContext& context, int64_t at) {
    const Range range{at, at + SoundEffectContext::kBlock + ahead_ + 1};
    trigger_.assign(range.length(), 0);
    const bool sums = context.is("trigger", "total");
    makeSilent(total_, context.format.layout.count(), range.length());
    const auto add = [&] {
      for (size_t channel = 0; channel < input_.size(); ++channel) {
        for (size_t index = 0; index < trigger_.size(); ++index) {
          float& sum = total_[channel][index];
          sum = sums ? sum + input_[channel][index] : std::max(sum, std::abs(input_[channel][index]));
        }
      }
    };
    if (!context.is("trigger", "side-chain")) {
      context.input(range, input_);
      add();
    }
    for (const Tap& sharer : context.is("trigger", "own") ? std::vector<Tap>{} : context.effect.sharers) {
      context.shared(sharer, range, input_);
      add();
    }
    for (const auto& channel : total_)
      std::ranges::transform(channel, trigger_, trigger_.begin(),
                             [](float sample, float most) { return std::max(most, std::abs(sample)); });
    if (!peaks_.empty()) return;
    for (int64_t index = 0; index <= ahead_; ++index) pushPeak(at + index, trigger_[index]);
  }

  Points curve_;
  int64_t ahead_;
  double level_ = 0;
  std::deque<std::pair<int64_t, float>> peaks_;
  std::vector<float> trigger_;
  Samples input_;
  Samples total_;
};

void compress(SoundEffectContext& context, Range wanted, Samples& into) {
  if (context.effect.isCopy && context.is("trigger", "side-chain")) return context.input(wanted, into);
  context.stream<Compressor>(0.1 + 20 * std::max(context["release"], context["attack"]) / 1000, wanted, into);
}

const SoundRegistration kCompressor{"compressor", {compress}};

}  // namespace
}  // namespace cutty
