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

  // The first frame, or null if nothing can be decoded. Call this only on a new decoder.
  SharedFrame firstFrame();
  // Takes one step toward the frame shown at `goal`: seeks if that is needed or quicker, and decodes a frame. Frames
  // before `wantedFrom` may be skipped, and then nothing is returned.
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
  // The decoder's threads use these buffers, so they are declared before `codec_` to outlive it.
  DecoderBuffers buffers_;
  Codec codec_;
  StreamFilter filter_;

  // The last decoded frame, which is held until the next one shows when it ends.
  SharedFrame held_;
  Flicks heldFrom_ = 0;
  // Keyframes after this time have proved useless as starting points.
  Flicks latestStart_ = kForever;
  // The keyframe that the last seek aimed for. The seek may have had to start earlier, so repeating it gains nothing.
  Flicks keyframeTried_ = -kForever;
  Flicks firstSent_ = kNoTime;
  Flicks latestSent_ = -kForever;
  // The latest picture sent that starts no later than the wanted time. Earlier pictures cannot be the wanted frame.
  Flicks latestUnwanted_ = -kForever;
  // Frames before this time may have been skipped.
  Flicks completeFrom_ = -kForever;
  bool startedOnKey_ = false;
  bool draining_ = false;
};

}  // namespace cutty
