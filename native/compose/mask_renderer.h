#pragma once

#include <list>

#include "compose/blend.h"
#include "compose/plan.h"

namespace cutty {

// Makes the alpha that a track's masks give it, and keeps the last few for as long as they do not move.
class MaskRenderer {
 public:
  explicit MaskRenderer(ThreadPool& workers) : workers_(workers) {}

  // `mapping` leads from the track to the surface.
  Image of(const std::vector<Mask>& masks, Flicks time, Mapping mapping, Rectangle bounds);
  // With no values yet.
  Image blank(Rectangle bounds);

 private:
  struct Outline {
    bool subtracts;
    double value;
    // Of the feather's Gaussian, across and down.
    std::array<double, 2> deviation;
    // The curves as straight pieces, on the surface.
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
  // The latest first.
  std::list<CachedMatte> cache_;
};

}  // namespace cutty
