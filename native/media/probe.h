// Measures a stream from its packets, since headers are rounded and sometimes wrong, and decides whether the
// container's index can be trusted. Both probes return false for a stream with nothing that can be decoded.
#pragma once

#include "media/media_file.h"

namespace cutty {

bool probeVideo(const MediaFile& file, AVFormatContext& input, StreamInfo& stream, Task& task);
// With `besidePicture`, the sound's ends need not be exact to the sample, which saves reading the whole file.
bool probeSound(const MediaFile& file, AVFormatContext& input, StreamInfo& stream, bool besidePicture, Task& task);

// True when an MP4's index points past the end of the file.
bool isCutOff(AVFormatContext& input);

}  // namespace cutty
