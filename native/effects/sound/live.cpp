#include "effects/sound/context.h"

namespace cutty {

namespace {

// Plays the captured sound with a short delay, and jumps to catch up if the two clocks drift apart.
class LiveSound {
 public:
  LiveSound(SoundEffectContext& /*context*/, int64_t /*first*/) {}

  void next(SoundEffectContext& context, int64_t at, Samples& block) {
    constexpr double kBehind = 0.4 * LiveFeed::kRate;
    const auto heard = static_cast<double>(context.live().heard());
    context.input({at, at + SoundEffectContext::kBlock}, block);
    if (heard == 0) return;
    const double step = 1.0 * LiveFeed::kRate / context.rate;
    if (place_ + step * SoundEffectContext::kBlock > heard || place_ < heard - 3 * kBehind) place_ = heard - kBehind;
    const auto first = static_cast<int64_t>(std::floor(place_));
    context.live().read(first, static_cast<int64_t>(step * SoundEffectContext::kBlock) + 3, taken_);
    for (int index = 0; index < SoundEffectContext::kBlock; ++index, place_ += step) {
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

const SoundRegistration kLiveSound{"live", {[](SoundEffectContext& context, Range wanted, Samples& into) {
                                     context.stream<LiveSound>(0, wanted, into);
                                   }}};

}  // namespace

}  // namespace cutty
