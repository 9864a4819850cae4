// Decides which packets of sound are copied. Times here are samples from the start of the output.
#pragma once

#include "encode/container.h"
#include "encode/encoder.h"
#include "splice/sound_packet_reader.h"
#include "splice/source_clip.h"

namespace cutty {

// Unbroken sound of one source, moved by less than half a packet so that its packets fall on the output's.
struct SoundRun {
  const SourceClip* sourceClip = nullptr;
  Range placed;
  // Source sample minus output sample.
  int64_t offset = 0;
  // Where its source has packets.
  Range available;
};

// Copied from `run`, or encoded where there is none.
struct SoundPiece {
  Range placed;
  std::optional<SoundRun> run;
};

struct SoundSplice {
  CodecParameters parameters;
  int64_t packetLength = 0;
  // How much comes before time 0, only to bring the decoder up to speed.
  int64_t lead = 0;
  int64_t length = 0;
  std::vector<SoundRun> runs;
  std::vector<SoundPiece> pieces;
  // Encodes the packets around seams, and whatever is not a copy.
  std::optional<Encoding> bridge;
  // Why nothing can be copied, where there are no pieces.
  std::string reencodeReason;
};

SoundSplice planSoundSplice(const std::vector<SourceClip>& sourceClips, Range range, const Container& container,
                            Task& task);

}  // namespace cutty
