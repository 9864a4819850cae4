#pragma once

#include "compose/plan.h"
#include "media/media_library.h"

namespace cutty {

// What is measured of each frame. Thumbnail defines the units.
struct FrameMeasures {
  // The difference from the previous frame, and from the one before that.
  float change = 0;
  float changeOverTwo = 0;
  // The correlation with the previous frame.
  float correlation = 0;
  float litShare = 0;
  float detail = 0;
  // The likeliest dissolve that is centred on this frame: its score, with 0 for none, how many frames it reaches each
  // way, and the change from its start to its end.
  float dissolveScore = 0;
  float dissolveRadius = 0;
  float dissolveChange = 0;
};

// Returns the members of FrameMeasures in their order, for each frame.
std::vector<float> measurePictures(MediaLibrary& library, const Plan& plan, Range range, Task& task);

// For each hundredth of a second, the RMS level of its loudest channel.
std::vector<float> measureSound(MediaLibrary& library, const Plan& plan, Range range, Task& task);

struct SoundMatch {
  // Where the other's time 0 lies in the reference.
  Flicks offset = 0;
  // How many standard deviations the match stands out by. Unrelated sounds reach about 6 by chance.
  double prominence = 0;
};

// Finds where one sound lies in another. Both plans have one channel, and start at time 0.
SoundMatch matchSound(MediaLibrary& library, const Plan& reference, Flicks referenceLength, const Plan& other,
                      Flicks otherLength, Task& task);

}  // namespace cutty
