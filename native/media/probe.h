// Measures a stream from its packets, since headers round and sometimes lie, and decides whether the container's own
// index can be trusted with it. Both surveys return false for a stream with nothing in it that can be decoded.
#pragma once

#include "media/media_file.h"

namespace cutty {

bool probeVideo(const MediaFile& file, AVFormatContext& input, StreamInfo& stream, Task& task);
// Beside a picture, the ends of sound need not be known to the sample, which saves reading the whole file.
bool probeSound(const MediaFile& file, AVFormatContext& input, StreamInfo& stream, bool besidePicture, Task& task);

// True when an MP4's index points past the end of the file.
bool isCutOff(AVFormatContext& input);

}  // namespace cutty
