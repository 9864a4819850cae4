// Time, as in src/time: whole flicks, with frames and samples ("units") counted from the origin.
#pragma once

#include <cstdint>

#include "media/av.h"

namespace cutty {

using Flicks = int64_t;

constexpr int kFlicksPerSecond = 705'600'000;
constexpr Flicks kSecond = kFlicksPerSecond;
constexpr Flicks kMillisecond = kSecond / 1000;
constexpr AVRational kFlickBase{1, kFlicksPerSecond};
constexpr Flicks kNoTime = AV_NOPTS_VALUE;
// Times this close count as equal. It absorbs the rounding of rates that do not divide a second.
constexpr Flicks kTimeEpsilon = 500;
// Far beyond any media, yet safe to add to and subtract from.
constexpr Flicks kForever = INT64_MAX / 4;

inline Flicks toFlicks(int64_t stamp, AVRational timeBase) {
  return stamp == AV_NOPTS_VALUE ? kNoTime : av_rescale_q(stamp, timeBase, kFlickBase);
}

inline Flicks startOfUnit(int64_t unit, AVRational rate) { return av_rescale(unit, kSecond * rate.den, rate.num); }

inline int64_t nearestUnit(Flicks time, AVRational rate) { return av_rescale(time, rate.num, kSecond * rate.den); }

// The number of units that start before `time`.
inline int64_t unitsBefore(Flicks time, AVRational rate) {
  const int64_t nearest = nearestUnit(time, rate);
  return startOfUnit(nearest, rate) < time ? nearest + 1 : nearest;
}

// Includes `start`, excludes `end`.
struct Range {
  Flicks start = 0;
  Flicks end = 0;

  Flicks length() const { return end - start; }
  bool contains(Flicks time) const { return start <= time && time < end; }
};

}  // namespace cutty
