#pragma once

#include "compose/plan.h"
#include "media/library.h"

namespace cutty {

// For each frame, from 0 to 1: how unlike the frame before it is, how unlike the one before that, and how much of it is
// brighter than a tenth of white.
std::vector<float> measurePictures(Library& library, const Plan& plan, Range range, Task& task);

// For each hundredth of a second, the RMS level of its loudest channel.
std::vector<float> measureSound(Library& library, const Plan& plan, Range range, Task& task);

struct SoundMatch {
  // Where the other's time 0 lies in the reference.
  Flicks offset = 0;
  // How many deviations the match stands out by. Chance alone reaches about 6.
  double prominence = 0;
};

// Both plans have one channel, and last from time 0 for that long.
SoundMatch matchSound(Library& library, const Plan& reference, Flicks referenceLength, const Plan& other,
                      Flicks otherLength, Task& task);

}  // namespace cutty
