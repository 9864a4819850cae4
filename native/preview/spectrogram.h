#pragma once

#include "audio/mixer.h"

namespace cutty {

// Draws the sound around `time`, which is in the middle, with pitch rising upward. It takes the input of the plan's
// first spectrogram effect at that time, or else the mix. The chart is planar RGB.
void drawSpectrogram(SoundReaders& readers, const Plan& plan, Flicks time, AVFrame& chart, Task& task);

}  // namespace cutty
