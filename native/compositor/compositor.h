#pragma once

#include "compose/draw_context.h"
#include "compose/footage_reader.h"
#include "compositor/placement.h"
#include "effects/picture/context.h"

namespace cutty {

// Makes the output's picture by pulling from the plan's tracks, top first, until one hides the rest.
class Compositor {
 public:
  Compositor(MediaLibrary& library, size_t cacheBytes) : footage_(library, cacheBytes), drawing_(library.live) {}

  // Renders the part of the picture in `window`, which is in fractions of the picture, stretched to `shape`. A source
  // frame that needs no change is returned as it is.
  SharedFrame render(const Plan& plan, Moment moment, const PictureShape& shape, Quality quality, Task& task,
                     Area window = Area::sized(1, 1));

  // Runs the analysis of the effect that comes after `tap`.
  AnalysisResult analyse(const Plan& plan, Tap tap, Task& task);

  FootageReader& footage() { return footage_; }
  Scaler& scaler() { return drawing_.scaler; }
  size_t cachedBytes() const { return footage_.cachedBytes(); }

 private:
  // The state for making one frame or field.
  struct Pass {
    const Plan& plan;
    Moment moment;
    // The surface for the whole output, whose `track` is the output's area.
    Surface canvas;
    // Set to keep interlaced sources as whole frames, in case one can pass through untouched.
    bool woven;
    Quality quality;
    Task& task;
    // Set if this pass makes one field of an interlaced output.
    bool isField = false;
  };
  struct Layer {
    const PlanTrack* track;
    Surface surface;
    BlendOptions blending;
    PlacedPicture shot;
    const Transition* transition = nullptr;
    double progress = 0;
    PlacedPicture outgoing;
    PlacedPicture shape;
    // The clip's own opacity, if `shot` does not have it yet.
    float clipOpacity = 1;
  };

  static bool hidesTheRest(const Layer& layer, const Surface& canvas);
  std::vector<Layer> pullLayers(const Pass& pass);
  std::optional<Layer> pull(const Pass& pass, const PlanTrack& track);
  void placeFootage(const Pass& pass, const PlanClip& clip, Layer& layer);
  PictureEffectRunner effectRunnerFor(const Pass& pass, double scale);
  // The number of pixels that effects draw for each of the output's, which is below 1 in a small preview.
  static double shownScale(const Pass& pass);
  PlacedPicture applyEffects(const Pass& pass, const PlanTrack& track, double scale);
  PlacedPicture applyChain(const Pass& pass, const PlanSource& chain, Moment moment, Mapping toSurface);
  PlacedPicture footageFor(const Pass& pass, const PlanTrack& track, const FrameRequest& request,
                           const Surface& surface);
  PlacedPicture oneFieldOf(const PlacedPicture& shot, bool later);
  PlacedPicture placeSource(const Pass& pass, const PlanSource& source, Moment moment, const Surface& surface,
                            const Placement& placement, bool isChain = false);
  PlacedPicture drawNested(Pass inner, Mapping mapping);
  PlacedPicture placeClip(const Pass& pass, const PlanTrack& track, const PlanClip& clip, const Surface& surface);
  void prepareNextClip(const Pass& pass, const PlanTrack& track);
  Image compose(const Pass& pass, std::vector<Layer>& layers, bool withAlpha);
  SharedFrame finish(const Pass& pass, std::vector<Layer>& layers, const PictureShape& shape);

  FootageReader footage_;
  DrawContext drawing_;
  FramePool woven_;
  EffectStateCache effectStates_;
};

}  // namespace cutty
