#pragma once

#include "audio/mixer.h"

namespace cutty {

// The sound around `time`, which is in the middle, with pitch rising upward. It listens at the first spectrogram effect
// of the plan there, and otherwise to the mix. The chart is planar RGB.
void drawSpectrogram(SoundReaders& readers, const Plan& plan, Flicks time, AVFrame& chart, Task& task);

}  // namespace cutty
