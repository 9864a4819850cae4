#pragma once

#include "media/packet_reader.h"
#include "media/samples.h"
#include "media/stream_filter.h"

namespace cutty {

// Reads any range of one stream's samples at its own rate, numbered from media time 0. Gaps read as silence.
class AudioDecoder {
 public:
  AudioDecoder(std::shared_ptr<const MediaFile> file, const StreamInfo& stream, Task& task);

  const SoundFormat& format() const { return stream_.sound; }
  void read(int64_t first, int64_t count, Samples& into);

 private:
  void seek(int64_t sample);
  void decodeMore();
  void noteDamage() const;
  void place(const AVFrame& frame);
  int64_t windowEnd() const { return windowStart_ + lengthOf(window_); }

  const std::shared_ptr<const MediaFile> file_;
  const StreamInfo& stream_;
  const AVRational rate_;
  PacketReader packets_;
  Codec codec_;
  StreamFilter filter_;
  Frame frame_ = makeFrame();
  SoundFormat decodedFormat_;
  Resampler converter_;

  // The most recently decoded samples, without gaps.
  Samples window_;
  int64_t windowStart_ = 0;
  bool positioned_ = false;
  // The sample at which the next frame starts if it has no timestamp.
  int64_t nextSample_ = 0;
  // Set while `frame_` waits for the gap before it to be filled with silence.
  std::optional<int64_t> waitingAt_;
  bool finished_ = false;
};

}  // namespace cutty
