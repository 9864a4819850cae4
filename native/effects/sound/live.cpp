#include "effects/sound/stage.h"

namespace cutty {

namespace {

// Plays the captured sound with a short delay, and jumps to catch up if the two clocks drift apart.
class LiveListener {
 public:
  LiveListener(SoundStage& /*stage*/, int64_t /*first*/) {}

  void next(SoundStage& stage, int64_t at, Samples& block) {
    constexpr double kBehind = 0.4 * LiveFeed::kRate;
    const auto heard = static_cast<double>(stage.live().heard());
    stage.input({at, at + SoundStage::kBlock}, block);
    if (heard == 0) return;
    const double step = 1.0 * LiveFeed::kRate / stage.rate;
    if (place_ + step * SoundStage::kBlock > heard || place_ < heard - 3 * kBehind) place_ = heard - kBehind;
    const auto first = static_cast<int64_t>(std::floor(place_));
    stage.live().read(first, static_cast<int64_t>(step * SoundStage::kBlock) + 3, taken_);
    for (int index = 0; index < SoundStage::kBlock; ++index, place_ += step) {
      const auto whole = static_cast<size_t>(place_ - static_cast<double>(first));
      const auto share = static_cast<float>(place_ - std::floor(place_));
      for (size_t channel = 0; channel < block.size(); ++channel)
        block[channel][index] = channel < 2 ? std::lerp(taken_[channel][whole], taken_[channel][whole + 1], share) : 0;
    }
  }

 private:
  double place_ = -1e18;
  Samples taken_;
};

const RegisteredSound kLiveSound{
    "live", {[](SoundStage& stage, Range wanted, Samples& into) { stage.stream<LiveListener>(0, wanted, into); }}};

}  // namespace

}  // namespace cutty
