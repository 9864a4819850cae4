#include "render/loudness_search.h"

#include <cmath>

#include "dsp/loudness.h"

namespace cutty {
namespace {

// All levels here are in dB.
constexpr double kCloseBeforeEncoder = 0.1;
constexpr double kCloseAfterEncoder = 0.25;
// Meters interpolate differently, so peaks stay a little under the limit.
constexpr double kPeakMargin = 0.1;
// The most gain that is added to make up for what the limiter takes.
constexpr double kMaxMakeUp = 30;
// If even that does not reach the target, this much is used where the rest adds distortion and little loudness.
constexpr double kMakeUpOutOfReach = 9;
constexpr double kLittleLoudness = 1.5;
constexpr double kOutOfReach = 0.4;
constexpr int kMaxTrials = 6;

class LevellingSearch {
 public:
  LevellingSearch(const SoundLevel& target, const LevelTrials& trials, Task& task)
      : target_(target), trials_(trials), task_(task), original_(measure(trials.beforeEncoder, {})) {}

  Levelling run() {
    if (original_.loudness <= kSilentLoudness) return {};
    const double limit = target_.truePeak - kPeakMargin;
    double ceiling = trials_.afterEncoder ? limit - trials_.likelyOvershoot : limit;
    double aim = target_.loudness;
    std::optional<std::pair<double, Levelling>> best;
    for (int trial = 1;; ++trial) {
      const auto [levelling, before] = reach(aim, ceiling);
      if (!trials_.afterEncoder) return levelling;
      const SoundLevel after = measure(trials_.afterEncoder, levelling);
      const double excess = std::max(0.0, after.truePeak - limit);
      const double miss = std::abs(after.loudness - target_.loudness);
      const bool isOutOfReach = levelling.gain >= mostGain() && after.loudness < target_.loudness;
      if (excess == 0 && (miss <= kCloseAfterEncoder || isOutOfReach)) return levelling;
      const double fault = 10 * excess + miss;
      if (!best || fault < best->first) best = {fault, levelling};
      if (trial == kMaxTrials || after.loudness <= kSilentLoudness) return best->second;
      aim = target_.loudness + before.loudness - after.loudness;
      // The overshoot differs from one encoding to the next, so each failure leaves more room.
      if (excess > 0) ceiling = std::min(ceiling, before.truePeak) - excess - 0.15 * trial;
    }
  }

 private:
  double mostGain() const { return target_.loudness - original_.loudness + maxMakeUp_; }

  // The number of trials is unknown, so each takes a share of the progress that is left.
  SoundLevel measure(const LevelTrial& trial, Levelling levelling) {
    const double share = 0.3 * (1 - done_);
    Task part(nullptr, [&](double fraction) { task_.report(done_ + share * fraction); });
    const SoundLevel level = trial(levelling, part);
    task_.report(done_ += share);
    return level;
  }

  // Finds the gain that gives the loudness `aim` after the limiter, by the secant method.
  std::pair<Levelling, SoundLevel> reach(double aim, double ceiling) {
    Levelling levelling{std::min(aim - original_.loudness + makeUp_, mostGain()), ceiling};
    SoundLevel level = measure(trials_.beforeEncoder, levelling);
    double slope = original_.truePeak + levelling.gain > ceiling ? 0.7 : 1;
    for (int trial = 1; trial < 2 * kMaxTrials && std::abs(aim - level.loudness) > kCloseBeforeEncoder; ++trial) {
      const double step = std::min((aim - level.loudness) / slope, mostGain() - levelling.gain);
      if (std::abs(step) < 0.01) break;
      levelling.gain = std::min(levelling.gain + step, mostGain());
      const double before = std::exchange(level, measure(trials_.beforeEncoder, levelling)).loudness;
      slope = std::clamp((level.loudness - before) / step, 0.02, 1.0);
    }
    makeUp_ = levelling.gain - (aim - original_.loudness);
    if (aim - level.loudness > kOutOfReach && levelling.gain >= mostGain() && maxMakeUp_ > kMakeUpOutOfReach) {
      const Levelling gentler{levelling.gain - maxMakeUp_ + kMakeUpOutOfReach, ceiling};
      const SoundLevel quieter = measure(trials_.beforeEncoder, gentler);
      if (level.loudness - quieter.loudness < kLittleLoudness) {
        maxMakeUp_ = kMakeUpOutOfReach;
        return {{mostGain(), ceiling}, quieter};
      }
    }
    return {levelling, level};
  }

  const SoundLevel target_;
  const LevelTrials& trials_;
  Task& task_;
  double done_ = 0;
  double makeUp_ = 0;
  double maxMakeUp_ = kMaxMakeUp;
  const SoundLevel original_;
};

}  // namespace

Levelling findLevelling(const SoundLevel& target, const LevelTrials& trials, Task& task) {
  return LevellingSearch(target, trials, task).run();
}

}  // namespace cutty
