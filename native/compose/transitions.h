#pragma once

#include "compose/studio.h"

namespace cutty {

struct Crossing {
  const Transition& transition;
  // From 0 at the cut toward 1.
  double progress;
  const Shot& from;
  const Shot& to;
  // For a shape wipe, stretched over the track.
  const Shot& shape;
};

Image drawTransition(const Crossing& crossing, const Surface& surface, Studio& studio);

}  // namespace cutty
