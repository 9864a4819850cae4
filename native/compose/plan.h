// The plan, as src/plan makes it: what to show and play at each time, with nothing left to decide.
#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "compose/clip_settings.h"
#include "compose/curve.h"
#include "compose/filter.h"
#include "compose/rows.h"
#include "media/flicks.h"
#include "media/picture_shape.h"

namespace cutty {

// The format in which pictures are blended. `automatic` is the output's own, or floats if a blend mode needs RGB.
enum class ColourModel { automatic, yuv, rgb, real };

struct PlanFormat {
  int width = 0;
  int height = 0;
  AVRational pixelAspect{1, 1};
  AVRational frameRate{25, 1};
  AVFieldOrder fieldOrder = AV_FIELD_PROGRESSIVE;
  Colour colour;
  SoundFormat sound;
  ColourModel model = ColourModel::automatic;
  Kernel kernel = Kernel::bicubic;

  double displayAspect() const { return av_q2d(pixelAspect) * width / height; }
};

struct Plan;

struct PlanSource {
  std::string path;
  int stream = 0;
  // For sound, the channel matrix as `gains[output][input]`.
  std::vector<std::vector<float>> gains;
  // If set, the source is this nested plan instead of a file.
  std::shared_ptr<const Plan> nested;
  // The rate at which the source's frames are shown, if that is not their own.
  AVRational rate{0, 1};
  // If the source is a proxy, the upright size and pixel aspect of the original footage.
  struct Original {
    int width = 0;
    int height = 0;
    AVRational pixelAspect{1, 1};
  };
  std::optional<Original> original;
};

// A transition runs from the start of its clip, while the previous clip plays on.
struct Transition {
  enum class Kind { dissolve, wipe, slide, bandSlide, bandWipe, iris, flash, zoom, shapeWipe, crossfade };
  // The direction in which the edge moves.
  enum class Direction { right, left, down, up };

  Kind kind = Kind::dissolve;
  Flicks length = 0;
  Direction direction = Direction::right;
  // Set if the old picture moves out, instead of the new one moving in.
  bool outward = false;
  int bands = 1;
  double magnification = 1;
  double feather = 0;
  // The index of the source that has a shape wipe's image.
  size_t source = 0;
  bool equalPower = false;
};

struct PlanClip {
  Range placed;
  size_t source = 0;
  Flicks sourceStart = 0;

  std::optional<Transition> transition;
  std::shared_ptr<const ClipSettings> settings;

  // The source time for a timeline time, at normal speed.
  Flicks sourceTime(Flicks time) const { return time - placed.start + sourceStart; }
  bool isRetimed() const { return settings && !settings->timePoints.empty(); }
  bool isReversed() const { return settings && settings->isReversed(); }
  // The index of the source that is seen or heard: the chain of the clip's effects, or else its footage.
  size_t playedSource() const { return settings && settings->chain ? *settings->chain : source; }
};

struct PanZoom {
  Curve x;
  Curve y;
  Curve zoom{1};
};

struct Mask {
  bool subtracts = false;
  // The mask's strength in percent.
  Curve value;
  Curve feather;
  // Each point has x and y in track pixels, then the offsets of the handles before and after it.
  std::vector<std::array<Curve, 6>> points;
};

// A place in a track's chain: what comes out of its first `effects` effects.
struct Tap {
  size_t track = 0;
  size_t effects = 0;
};

struct PlanEffect {
  std::string name;
  Range placed;
  std::map<std::string, Curve, std::less<>> curves;
  std::map<std::string, std::string, std::less<>> texts;
  // Paths that have been checked as media is.
  std::map<std::string, std::string, std::less<>> files;
  // The effect's inputs on the other tracks that share it.
  std::vector<Tap> sharers;
  // Set if the effect takes its settings from an effect on another track.
  bool isCopy = false;
  // Identifies the effect among all effects and tracks. It is the same in every plan with the same stamp.
  int64_t serial = 0;
  // When a video effect acts. A clip's effect goes on past `placed` during a transition.
  Range active;

  const Curve& curve(std::string_view key) const { return find(curves, key); }
  const std::string& text(std::string_view key) const { return find(texts, key); }
  // The range between the curve's keyframes around `time`, limited to the effect's own range.
  Range regionAt(std::string_view key, Flicks time) const {
    const Range between = curve(key).keysAround(time);
    return {std::max(between.start, placed.start), std::min(between.end, placed.end)};
  }

 private:
  template <typename Value>
  const Value& find(const std::map<std::string, Value, std::less<>>& values, std::string_view key) const {
    const auto found = values.find(key);
    if (found == values.end()) throw std::out_of_range("The effect " + name + " has no " + std::string(key) + ".");
    return found->second;
  }
};

struct PlanTrack {
  enum class Fit { fit, fill, stretch, none };

  // Opacity in percent, or gain in dB.
  Curve fade;
  Curve mute;
  Curve speed{1};
  // For sound, these run from -1 at the left or the back to 1 at the right or the front.
  Curve pan;
  Curve depth;
  // The members from here to `masks` are for video only.
  int width = 0;
  int height = 0;
  Fit fit = Fit::fit;
  Curve mode;
  PanZoom camera;
  PanZoom projector;
  std::vector<Mask> masks;
  // The clips are in order, and never overlap.
  std::vector<PlanClip> clips;
  // The effects are in the order in which they apply.
  std::vector<PlanEffect> effects;
  int64_t serial = 0;

  bool hasEffectIn(Range range) const {
    return std::any_of(effects.begin(), effects.end(),
                       [&](auto& each) { return each.active.start < range.end && each.active.end > range.start; });
  }

  std::span<const PlanClip> clipsIn(Range range) const {
    const auto first =
        std::partition_point(clips.begin(), clips.end(), [&](auto& c) { return c.placed.end <= range.start; });
    const auto last = std::partition_point(first, clips.end(), [&](auto& c) { return c.placed.start < range.end; });
    return {first, last};
  }

  // The clip that ends where `clip` starts.
  const PlanClip* before(const PlanClip& clip) const {
    return &clip != clips.data() && (&clip - 1)->placed.end >= clip.placed.start - kTimeEpsilon ? &clip - 1 : nullptr;
  }
  bool isStillIn(Range range) const {
    const auto curves = {&fade, &camera.x, &camera.y, &camera.zoom, &projector.x, &projector.y, &projector.zoom};
    return runsNormally(range) &&
           std::all_of(curves.begin(), curves.end(), [&](const Curve* curve) { return curve->isConstantIn(range); });
  }
  bool runsNormally(Range range) const { return speed.isConstantIn(range) && speed.at(range.start) == 1; }
  // The clip time for a timeline time, following the track's speed curve, in fractional flicks.
  double clipTime(const PlanClip& clip, Flicks time) const {
    if (runsNormally({std::min(clip.placed.start, time), time})) return static_cast<double>(clip.sourceTime(time));
    return static_cast<double>(clip.sourceStart) + speed.integralTo(time) - speed.integralTo(clip.placed.start);
  }
  // The source time for a timeline time, following the clip's own speed and direction too.
  double sourceTime(const PlanClip& clip, Flicks time) const {
    return clip.settings ? clip.settings->sourceTime(clipTime(clip, time)) : clipTime(clip, time);
  }
  const PlanClip* clipAt(Flicks time) const {
    const auto found = clipsIn({time, time + 1});
    return found.empty() ? nullptr : found.data();
  }
};

struct Plan {
  PlanFormat format;
  std::vector<PlanSource> sources;
  // The top track is first.
  std::vector<PlanTrack> video;
  std::vector<PlanTrack> audio;
  // Plans with the same stamp are windows on the same timeline, so effects may keep their state between them.
  int64_t stamp = 0;
};

}  // namespace cutty
