#pragma once

#include "encode/muxer.h"
#include "media/media_library.h"
#include "play/transport.h"

namespace cutty {

struct BroadcastJob {
  Destination destination;
  Encoding video;
  Encoding audio;
  int width = 0;
  int height = 0;
  AVRational frameRate{25, 1};
};

// Encodes what the editor is playing, in real time, until the task is cancelled or the reader goes away.
void broadcast(MediaLibrary& library, size_t cacheBytes, const SharedTransport& board, const BroadcastJob& job,
               Task& task);

}  // namespace cutty
