// Encoders set up to give what a source has.
#pragma once

#include "encode/encoder.h"
#include "media/media_file.h"

namespace cutty {

struct MatchOptions {
  // Beside copied pictures, as opposed to encoding them all.
  bool forEdges = true;
  int reorderDepth = 0;
  // H.264's parameter sets take this id.
  int setId = 0;
};

// The picture as it is stored, before any turn.
PlanFormat storedFormatOf(const StreamInfo& stream);

// Each gives nothing where this FFmpeg has no such encoder.
std::optional<Encoding> matchingVideo(const MediaFile& file, const StreamInfo& stream, MatchOptions match, Task& task);
std::optional<Encoding> matchingSound(const StreamInfo& stream);

Codec startEdgeEncoder(const Encoding& encoding, const StreamInfo& stream);
Codec startSoundEncoder(const Encoding& encoding, const SoundFormat& format);

bool isLossless(AVCodecID codec);

}  // namespace cutty
