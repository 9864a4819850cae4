#pragma once

#include <deque>

#include "compose/footage.h"
#include "compose/scaler.h"

namespace cutty {

// Makes the output's picture by pulling from the plan's tracks, top first, until one hides the rest.
class Compositor {
 public:
  Compositor(Library& library, size_t cacheBytes) : footage_(library, cacheBytes) {}

  // The whole picture, stretched to `shape`. A source's frame that needs no change is returned as it is.
  SharedFrame render(const Plan& plan, Moment moment, const PictureShape& shape, Quality quality, Task& task);
  Footage& footage() { return footage_; }
  size_t cachedBytes() const { return footage_.cachedBytes(); }

 private:
  struct Layer {
    SourcePicture picture;
    Rectangle area;
    float opacity;
  };

  struct Workspace {
    std::deque<Turner> benches;
    FramePool canvases;
    Scaler finisher;
  };

  SharedFrame compose(const Plan& plan, Moment moment, const PictureShape& shape, Quality quality, size_t depth,
                      Task& task);
  std::optional<Layer> pull(const Plan& plan, const PlanTrack& track, Moment moment, const PictureShape& canvas,
                            Quality quality, size_t depth, Task& task);
  void prepareNextClip(const Plan& plan, const PlanTrack& track, Moment moment, Task& task);
  static SharedFrame shapeLayer(const Layer& layer, const PictureShape& canvas, Quality quality, Turner& bench);

  Footage footage_;
  // One for each depth of nesting.
  std::deque<Workspace> workspaces_;
};

}  // namespace cutty
