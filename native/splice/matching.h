// Encoder settings that reproduce a source's codec, profile and pixel format.
#pragma once

#include "encode/encoder.h"
#include "media/media_file.h"

namespace cutty {

struct MatchOptions {
  // Set if the encoded pictures will stand beside copied ones; clear if the whole stream is encoded.
  bool forEdges = true;
  int reorderDepth = 0;
  // The id for the H.264 encoder's SPS and PPS.
  int setId = 0;
};

// The format of the picture as it is stored, before rotation.
PlanFormat storedFormatOf(const StreamInfo& stream);

// Both return nothing if this FFmpeg has no suitable encoder.
std::optional<Encoding> matchingVideo(const MediaFile& file, const StreamInfo& stream, MatchOptions match, Task& task);
std::optional<Encoding> matchingSound(const StreamInfo& stream);

Codec startEdgeEncoder(const Encoding& encoding, const StreamInfo& stream);
Codec startSoundEncoder(const Encoding& encoding, const SoundFormat& format);

bool isLossless(AVCodecID codec);

}  // namespace cutty
