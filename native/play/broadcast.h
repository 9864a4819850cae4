#pragma once

#include "encode/muxer.h"
#include "media/library.h"
#include "play/cue.h"

namespace cutty {

struct BroadcastJob {
  Destination destination;
  Encoding video;
  Encoding audio;
  int width = 0;
  int height = 0;
  AVRational frameRate{25, 1};
};

// Encodes what the cues ask for, at the pace of the clock, until it is cancelled or nobody reads.
void broadcast(Library& library, size_t cacheBytes, const CueBoard& board, const BroadcastJob& job, Task& task);

}  // namespace cutty
