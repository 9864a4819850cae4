// The plan, as src/plan makes it: what to show and play at each time, with nothing left to decide.
#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "media/flicks.h"
#include "media/picture_shape.h"

namespace cutty {

struct PlanFormat {
  int width = 0;
  int height = 0;
  AVRational pixelAspect{1, 1};
  AVRational frameRate{25, 1};
  AVFieldOrder fieldOrder = AV_FIELD_PROGRESSIVE;
  Colour colour;
  SoundFormat sound;

  double displayAspect() const { return av_q2d(pixelAspect) * width / height; }
};

struct Plan;

struct PlanSource {
  std::string path;
  int stream = 0;
  // Sound only: `gains[output][input]`.
  std::vector<std::vector<float>> gains;
  // Its output stands in for a file.
  std::shared_ptr<const Plan> nested;
  // The rate at which its frames are shown, where that is not their own.
  AVRational rate{0, 1};
};

struct PlanClip {
  Range placed;
  size_t source = 0;
  Flicks sourceStart = 0;

  Flicks sourceTime(Flicks time) const { return time - placed.start + sourceStart; }
};

struct PlanTrack {
  // Opacity for picture, gain for sound.
  float level = 1;
  // In order, never overlapping.
  std::vector<PlanClip> clips;

  std::span<const PlanClip> clipsIn(Range range) const {
    const auto first =
        std::partition_point(clips.begin(), clips.end(), [&](auto& c) { return c.placed.end <= range.start; });
    const auto last = std::partition_point(first, clips.end(), [&](auto& c) { return c.placed.start < range.end; });
    return {first, last};
  }

  const PlanClip* clipAt(Flicks time) const {
    const auto found = clipsIn({time, time + 1});
    return found.empty() ? nullptr : found.data();
  }
};

struct Plan {
  PlanFormat format;
  std::vector<PlanSource> sources;
  // Top first.
  std::vector<PlanTrack> video;
  std::vector<PlanTrack> audio;
};

}  // namespace cutty
