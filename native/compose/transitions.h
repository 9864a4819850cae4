#pragma once

#include "compose/draw_context.h"

namespace cutty {

struct TransitionFrame {
  const Transition& transition;
  // The progress runs from 0 at the cut toward 1.
  double progress;
  const PlacedPicture& from;
  const PlacedPicture& to;
  // For a shape wipe, the shape's image, stretched over the track.
  const PlacedPicture& shape;
};

Image drawTransition(const TransitionFrame& step, const Surface& surface, DrawContext& drawing);

}  // namespace cutty
