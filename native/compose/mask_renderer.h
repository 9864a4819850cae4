#pragma once

#include <list>

#include "compose/blend.h"
#include "compose/plan.h"

namespace cutty {

// Renders a track's masks to a matte, and caches the last few for as long as the masks do not move.
class MaskRenderer {
 public:
  explicit MaskRenderer(ThreadPool& workers) : workers_(workers) {}

  // `mapping` maps the track's pixels to the surface's.
  Image of(const std::vector<Mask>& masks, Flicks time, Mapping mapping, Rectangle bounds);
  // A matte whose values are uninitialised.
  Image blank(Rectangle bounds);

 private:
  struct Outline {
    bool subtracts;
    double value;
    // The standard deviation of the feather's Gaussian, horizontally and vertically.
    std::array<double, 2> deviation;
    // The outline flattened to a polygon, in the surface's pixels.
    std::vector<std::array<double, 2>> corners;

    bool operator==(const Outline&) const = default;
  };
  struct CachedMatte {
    std::vector<Outline> outlines;
    Image matte;
  };

  static Outline outlineOf(const Mask& mask, Flicks time, Mapping mapping);
  void add(const Outline& outline, const Image& strongest);

  ThreadPool& workers_;
  Filters filters_;
  FramePool pool_;
  // The most recently used matte is first.
  std::list<CachedMatte> cache_;
};

}  // namespace cutty
