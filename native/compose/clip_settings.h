#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "compose/curve.h"

namespace cutty {

// What a clip does to its own picture or sound. src/project/clip-time.ts explains clip time and source time.
struct ClipSettings {
  struct TimePoint {
    double clipTime = 0;
    double sourceTime = 0;
  };

  // Empty if clip time is the source's own. Otherwise there are two or more, in the order of their clip times.
  std::vector<TimePoint> timePoints;
  // In clip time.
  std::optional<Range> fadeIn;
  std::optional<Range> fadeOut;
  bool keepsPitch = false;
  // The index of a source to read in place of the footage: a nested plan whose one track applies the clip's effects.
  std::optional<size_t> chain;

  // The curves are for video only, and in source time. Lengths are in the track's pixels.
  Curve x;
  Curve y;
  // In percent.
  Curve scale;
  Curve opacity;
  // In degrees, clockwise.
  Curve rotation;
  Curve cropLeft;
  Curve cropRight;
  Curve cropTop;
  Curve cropBottom;
  Curve mode;
  // 0 for the track's fit, and otherwise one more than a PlanTrack::Fit.
  Curve fit;

  bool isReversed() const { return timePoints.size() > 1 && timePoints[1].sourceTime < timePoints[0].sourceTime; }

  double sourceTime(double clipTime) const {
    if (timePoints.size() < 2) return clipTime;
    const auto after = std::partition_point(timePoints.begin() + 1, timePoints.end() - 1,
                                            [&](const TimePoint& point) { return point.clipTime <= clipTime; });
    const TimePoint before = *(after - 1);
    const double speed = (after->sourceTime - before.sourceTime) / (after->clipTime - before.clipTime);
    return before.sourceTime + (clipTime - before.clipTime) * speed;
  }

  // How much of the picture or the sound the fades leave, from 0 to 1.
  double fadeLevel(double clipTime) const {
    const auto progress = [&](Range fade) {
      return std::clamp((clipTime - static_cast<double>(fade.start)) / static_cast<double>(fade.length()), 0.0, 1.0);
    };
    return (fadeIn ? progress(*fadeIn) : 1) * (fadeOut ? 1 - progress(*fadeOut) : 1);
  }
};

}  // namespace cutty
