#pragma once

#include "media/hardware.h"
#include "media/packet_reader.h"
#include "media/picture_memory.h"
#include "media/stream_filter.h"

namespace cutty {

// A frame is shown until the next one starts. A stream's first and last frames hold for ever.
struct TimedFrame {
  SharedFrame frame;
  Range shown;
};

// Decodes one stream in order, from any point. `file` and `hardware` must outlive it.
class VideoDecoder {
 public:
  // With 0 `threads`, FFmpeg chooses.
  VideoDecoder(const MediaFile& file, const StreamInfo& stream, int threads, Task& task,
               HardwareDevice* hardware = nullptr, std::shared_ptr<PictureAllocator> allocator = nullptr);

  // Null when nothing can be decoded. Only for a new decoder.
  SharedFrame firstFrame();
  // One step toward the frame shown at `goal`: seeks if that is needed or quicker, and decodes a frame. Frames before
  // `wantedFrom` may be passed over, and then nothing is returned.
  std::optional<TimedFrame> stepToward(Flicks goal, Flicks wantedFrom);

 private:
  bool canReach(Flicks goal) const;
  bool endedTooSoon() const;
  void seek(Flicks goal, Flicks wantedFrom);
  SharedFrame decodeCleanStart(Flicks wantedFrom);
  SharedFrame decode(Flicks wantedFrom);
  void send(Flicks wantedFrom);

  const MediaFile& file_;
  const StreamInfo& stream_;
  HardwareDevice* hardware_;
  PacketReader packets_;
  // The decoder's threads use it, so it must outlive them.
  DecoderBuffers buffers_;
  Codec codec_;
  StreamFilter filter_;

  // Decoded, but its end is not known until the next frame is.
  SharedFrame held_;
  Flicks heldFrom_ = 0;
  // Keyframes after this have proved useless as starts.
  Flicks latestStart_ = kForever;
  // The last seek may have had to start before this keyframe, so another would gain nothing.
  Flicks keyframeTried_ = -kForever;
  Flicks firstSent_ = kNoTime;
  Flicks latestSent_ = -kForever;
  // The latest picture sent that starts no later than what is wanted: earlier ones cannot be the wanted frame.
  Flicks latestUnwanted_ = -kForever;
  // Before this, frames may have been passed over.
  Flicks completeFrom_ = -kForever;
  bool startedOnKey_ = false;
  bool draining_ = false;
};

}  // namespace cutty
