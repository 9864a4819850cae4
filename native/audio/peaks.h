#pragma once

#include "media/media_file.h"

namespace cutty {

constexpr int kPeaksPerSecond = 200;

// The loudest sample of any channel in each 1/200 s from media time 0, as 255 × its square root. Cached on disk.
std::string readPeaks(const std::shared_ptr<const MediaFile>& file, int streamIndex, Task& task);

}  // namespace cutty
