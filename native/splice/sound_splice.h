// Decides which packets of sound are copied. Times here are samples from the start of the output.
#pragma once

#include "encode/container.h"
#include "encode/encoder.h"
#include "splice/sound_packet_reader.h"
#include "splice/source_clip.h"

namespace cutty {

// Unbroken sound from one source, shifted by less than half a packet so that its packets line up with the output's.
struct SoundRun {
  const SourceClip* sourceClip = nullptr;
  Range placed;
  // The source's sample number minus the output's.
  int64_t offset = 0;
  // The range of source samples for which there are packets.
  Range available;
};

// A range of the output. It is copied from `run`, or encoded if there is no run.
struct SoundPiece {
  Range placed;
  std::optional<SoundRun> run;
};

struct SoundSplice {
  CodecParameters parameters;
  int64_t packetLength = 0;
  // The priming: how many samples come before time 0, only to warm up the decoder.
  int64_t priming = 0;
  int64_t length = 0;
  std::vector<SoundRun> runs;
  std::vector<SoundPiece> pieces;
  // The encoder for the packets around seams, and for whatever else cannot be copied.
  std::optional<Encoding> bridge;
  // If there are no pieces, this says why nothing can be copied.
  std::string reencodeReason;
};

SoundSplice planSoundSplice(const std::vector<SourceClip>& sourceClips, Range range, const Container& container,
                            Task& task);

}  // namespace cutty
