#include "media/frame_rate.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

namespace cutty {
namespace {

constexpr std::array<AVRational, 17> kStandardRates{{{24000, 1001},
                                                     {24, 1},
                                                     {25, 1},
                                                     {30000, 1001},
                                                     {30, 1},
                                                     {48, 1},
                                                     {50, 1},
                                                     {60000, 1001},
                                                     {60, 1},
                                                     {100, 1},
                                                     {120000, 1001},
                                                     {120, 1},
                                                     {240, 1},
                                                     {15, 1},
                                                     {12, 1},
                                                     {10, 1},
                                                     {20, 1}}};
constexpr double kHighestRate = 1000;

bool isPlausible(AVRational rate) { return rate.num > 0 && rate.den > 0 && av_q2d(rate) <= kHighestRate; }

bool fits(const std::vector<Flicks>& times, Flicks tick, AVRational rate) {
  const Flicks slack = std::min(tick + 1, startOfUnit(1, rate) / 4);
  for (size_t index = 0; index < times.size(); ++index) {
    if (std::abs(times[index] - times[0] - startOfUnit(static_cast<int64_t>(index), rate)) > slack) return false;
  }
  return true;
}

std::optional<AVRational> standardNear(double rate, double tolerance) {
  const auto error = [rate](AVRational standard) { return std::abs(av_q2d(standard) / rate - 1); };
  const AVRational nearest = *std::min_element(kStandardRates.begin(), kStandardRates.end(),
                                               [&](AVRational a, AVRational b) { return error(a) < error(b); });
  return error(nearest) <= tolerance ? std::optional(nearest) : std::nullopt;
}

// The mean rate of the frames whose durations are within a factor of `spread` of the tenth percentile.
double rateOfQuickFrames(const std::vector<Flicks>& sortedIntervals, double spread) {
  const auto quick = static_cast<double>(sortedIntervals[sortedIntervals.size() / 10]);
  const auto first = std::lower_bound(sortedIntervals.begin(), sortedIntervals.end(), quick / spread);
  const auto last = std::upper_bound(sortedIntervals.begin(), sortedIntervals.end(), quick * spread);
  return static_cast<double>(last - first) * kSecond / std::accumulate(first, last, 0.0);
}

AVRational nominalRate(const std::vector<Flicks>& times) {
  std::vector<Flicks> intervals;
  for (size_t index = 1; index < times.size(); ++index) intervals.push_back(times[index] - times[index - 1]);
  std::sort(intervals.begin(), intervals.end());
  // The wide spread takes in pulldown, whose frames last two and three fields in turn.
  if (const auto rate = standardNear(rateOfQuickFrames(intervals, 1.6), 0.005)) return *rate;
  const double rate = rateOfQuickFrames(intervals, 1.25);
  return standardNear(rate, 0.03).value_or(AVRational{static_cast<int>(std::clamp(std::round(rate), 1.0, 240.0)), 1});
}

}  // namespace

FrameRate measureFrameRate(std::vector<Flicks> times, Flicks tick, const std::vector<AVRational>& claims) {
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());

  std::vector<AVRational> candidates;
  for (const AVRational claim : claims) {
    if (!isPlausible(claim)) continue;
    // Containers round 30000/1001 in many ways, and an average is put off by one late frame.
    if (const auto standard = standardNear(av_q2d(claim), 0.001)) candidates.push_back(*standard);
    candidates.push_back(claim);
  }
  if (times.size() < 2) return candidates.empty() ? FrameRate{} : FrameRate{candidates.front()};
  candidates.insert(candidates.end(), kStandardRates.begin(), kStandardRates.end());
  const double mean = static_cast<double>(times.size() - 1) * kSecond / static_cast<double>(times.back() - times[0]);
  candidates.push_back(av_d2q(mean, 1'000'000));

  for (const AVRational rate : candidates) {
    if (isPlausible(rate) && fits(times, tick, rate)) return {rate};
  }
  return {nominalRate(times), true};
}

}  // namespace cutty
