#pragma once

#include "compose/plan.h"
#include "media/media_library.h"

namespace cutty {

// Thumbnail defines the units.
struct FrameMeasures {
  // From the frame before, and from the one before that.
  float change = 0;
  float changeOverTwo = 0;
  // With the frame before.
  float correlation = 0;
  float litShare = 0;
  float detail = 0;
  // Of the likeliest dissolve with this frame in its middle: how likely it is, with 0 for none, how many frames it
  // reaches each way, and the change from its start to its end.
  float dissolveScore = 0;
  float dissolveRadius = 0;
  float dissolveChange = 0;
};

// The members of FrameMeasures in their order, for each frame.
std::vector<float> measurePictures(MediaLibrary& library, const Plan& plan, Range range, Task& task);

// For each hundredth of a second, the RMS level of its loudest channel.
std::vector<float> measureSound(MediaLibrary& library, const Plan& plan, Range range, Task& task);

struct SoundMatch {
  // Where the other's time 0 lies in the reference.
  Flicks offset = 0;
  // How many deviations the match stands out by. Chance alone reaches about 6.
  double prominence = 0;
};

// Both plans have one channel, and last from time 0 for that long.
SoundMatch matchSound(MediaLibrary& library, const Plan& reference, Flicks referenceLength, const Plan& other,
                      Flicks otherLength, Task& task);

}  // namespace cutty
