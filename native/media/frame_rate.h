#pragma once

#include <vector>

#include "media/flicks.h"

namespace cutty {

struct FrameRate {
  // For variable timing, the rate at which a timeline keeps nearly every frame.
  AVRational rate{25, 1};
  bool variable = false;
};

// `times` are the starts of consecutive frames, exact to one `tick`. `claims` are the rates that the headers state.
FrameRate measureFrameRate(std::vector<Flicks> times, Flicks tick, const std::vector<AVRational>& claims);

}  // namespace cutty
