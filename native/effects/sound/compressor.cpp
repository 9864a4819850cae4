#include <deque>

#include "effects/points.h"
#include "effects/sound/stage.h"

namespace cutty {
namespace {

class Compressor {
 public:
  Compressor(SoundStage& stage, int64_t)
      : curve_(stage.effect.text("curve")), ahead_(std::llround(stage["look-ahead"] / 1000 * stage.rate)) {}

  void next(SoundStage& stage, int64_t at, Samples& block) {
    listen(stage, at);
    stage.input({at, at + SoundStage::kBlock}, block);
    const auto pace = [&](const char* name) {
      return 1 - std::exp(-1000 / (std::max(stage.at(name, at), 1e-3) * stage.rate));
    };
    const auto [attack, release] = std::pair(pace("attack"), pace("release"));
    const double threshold = stage.at("threshold", at);
    const double slope = 1 / stage.at("ratio", at) - 1;
    const double makeUp = stage.at("make-up", at);
    for (int index = 0; index < SoundStage::kBlock; ++index) {
      while (peaks_.front().first < at + index - hold(stage)) peaks_.pop_front();
      const double peak = peaks_.front().second;
      level_ += (peak - level_) * (peak > level_ ? attack : release);
      const double decibels = 20 * std::log10(std::max(level_, 1e-9));
      const float factor = gainOf(makeUp + (curve_.empty() ? slope * std::max(0.0, decibels - threshold)
                                                           : curve_.straightAt(decibels, 1) - decibels));
      for (auto& channel : block) channel[index] *= factor;
      note(at + index + ahead_ + 1, heard_[index + ahead_ + 1]);
    }
  }

 private:
  // A peak is held for one period of the lowest tones, which would otherwise be distorted.
  static int hold(const SoundStage& stage) { return stage.rate / 50; }

  // A sliding maximum: keeps only the samples that no later one is louder than, so the first is the peak.
  void note(int64_t sample, float level) {
    while (!peaks_.empty() && peaks_.back().second <= level) peaks_.pop_back();
    peaks_.emplace_back(sample, level);
  }

  // Reads the trigger signal. With `side-chain`, the original hears only its copies' tracks, and the copies do nothing.
  void listen(SoundStage& stage, int64_t at) {
    const Range range{at, at + SoundStage::kBlock + ahead_ + 1};
    heard_.assign(range.length(), 0);
    const bool sums = stage.is("trigger", "total");
    makeSilent(total_, stage.format.layout.count(), range.length());
    const auto add = [&] {
      for (size_t channel = 0; channel < input_.size(); ++channel) {
        for (size_t index = 0; index < heard_.size(); ++index) {
          float& sum = total_[channel][index];
          sum = sums ? sum + input_[channel][index] : std::max(sum, std::abs(input_[channel][index]));
        }
      }
    };
    if (!stage.is("trigger", "side-chain")) {
      stage.input(range, input_);
      add();
    }
    for (const Tap& sharer : stage.is("trigger", "own") ? std::vector<Tap>{} : stage.effect.sharers) {
      stage.shared(sharer, range, input_);
      add();
    }
    for (const auto& channel : total_)
      std::ranges::transform(channel, heard_, heard_.begin(),
                             [](float sample, float most) { return std::max(most, std::abs(sample)); });
    if (!peaks_.empty()) return;
    for (int64_t index = 0; index <= ahead_; ++index) note(at + index, heard_[index]);
  }

  Points curve_;
  int64_t ahead_;
  double level_ = 0;
  std::deque<std::pair<int64_t, float>> peaks_;
  std::vector<float> heard_;
  Samples input_;
  Samples total_;
};

void compress(SoundStage& stage, Range wanted, Samples& into) {
  if (stage.effect.isCopy && stage.is("trigger", "side-chain")) return stage.input(wanted, into);
  stage.stream<Compressor>(0.1 + 20 * std::max(stage["release"], stage["attack"]) / 1000, wanted, into);
}

const RegisteredSound kCompressor{"compressor", {compress}};

}  // namespace
}  // namespace cutty
