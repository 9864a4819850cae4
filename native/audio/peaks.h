#pragma once

#include "media/media_file.h"

namespace cutty {

constexpr int kPeaksPerSecond = 200;

// Waveform data: one byte for each 1/200 s from media time 0, which is 255 × the square root of the peak of all
// channels. The result is cached on disk.
std::string readPeaks(const std::shared_ptr<const MediaFile>& file, int streamIndex, Task& task);

}  // namespace cutty
