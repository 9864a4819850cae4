// Output streams that encode whatever they are supplied with.
#pragma once

#include "compose/planes.h"
#include "encode/muxer.h"
#include "encode/rate_control.h"
#include "media/samples.h"
#include "media/video_decoder.h"

namespace cutty {

// Returns the frame that starts at `time`, in the given shape. The frame's end says when the next one starts.
using PictureSupplier = std::function<TimedFrame(Flicks time, const PictureShape& shape, Task& task)>;

// Encodes the frames of one range. The encoder sees a constant rate, which some encoders need, and its packets then get
// their true times back, in flicks.
class FrameEncoder {
 public:
  FrameEncoder(Codec started, const PlanFormat& format, Range range, PictureSupplier supplier);

  FrameEncoder(const FrameEncoder&) = delete;
  FrameEncoder& operator=(const FrameEncoder&) = delete;
  ~FrameEncoder();

  const AVCodecContext& encoder() const { return *encoder_; }
  Flicks position() const { return starts_.back(); }
  int64_t frames() const { return static_cast<int64_t>(starts_.size()) - 1; }
  // Forces I-frames at these times, so that a player can jump to them.
  void forceKeyframesAt(std::vector<Flicks> times) { forcedKeyframes_ = std::move(times); }
  // Reserves a transparent colour in a palette format. Call this before the first frame.
  void keepTransparency() {
    if (encoder_->pix_fmt == AV_PIX_FMT_PAL8) shape_.pixels = withAlpha(shape_.pixels);
  }
  // Encodes only `part` of the range. Call this before the first frame.
  void narrow(Range part) {
    starts_ = {part.start};
    end_ = part.end;
  }

  // Encodes one frame, and passes any packets to `take`. Returns false once the encoder has been flushed.
  bool advance(Task& task, const std::function<void(AVPacket&)>& take);

 private:
  Flicks timeOf(int64_t frame) const;

  Codec encoder_;
  PictureShape shape_;
  Flicks end_;
  const PictureSupplier supplier_;
  FramePool padded_;
  std::vector<Flicks> forcedKeyframes_;
  // The start time of each frame sent, and of the next one.
  std::vector<Flicks> starts_;
};

class EncodedVideo : public OutputStream {
 public:
  // `range` is in the supplier's time; the output starts at 0.
  EncodedVideo(Muxer& muxer, const Encoding& encoding, const PlanFormat& format, AVPixelFormat source, Range range,
               PictureSupplier supplier);

  AVStream& stream() { return *stream_; }
  FrameEncoder& frames() { return *frames_; }
  Flicks position() const override { return frames_->position() - origin_; }
  bool advance(Task& task) override;

 private:
  Muxer& muxer_;
  const Flicks origin_;
  AVStream* stream_;
  std::optional<PassStatistics> statistics_;
  std::optional<FrameEncoder> frames_;
};

// Supplies `count` samples, starting at sample `first` of the output.
using SoundSupplier = std::function<void(int64_t first, int64_t count, Samples& into, Task& task)>;

// Encodes the samples from `first` to before `end`. Packets are stamped in samples.
class SampleEncoder {
 public:
  SampleEncoder(Codec started, const ChannelLayout& supplied, int64_t first, int64_t end, SoundSupplier supplier);

  const AVCodecContext& encoder() const { return *encoder_; }
  int64_t position() const { return next_; }
  // Sets the end, for sound whose length was not known at the start.
  void endAt(int64_t end) { end_ = end; }
  // Encodes one block, and passes any packets to `take`. Returns false once the encoder has been flushed.
  bool advance(Task& task, const std::function<void(AVPacket&)>& take);

 private:
  Codec encoder_;
  int64_t end_;
  const SoundSupplier supplier_;
  Resampler converter_;
  Samples block_;
  int64_t next_;
};

class EncodedSound : public OutputStream {
 public:
  // The supplier gives the wanted layout, at the rate that the encoder takes.
  EncodedSound(Muxer& muxer, const Encoding& encoding, const SoundFormat& wanted, Flicks length,
               SoundSupplier supplier);

  AVStream& stream() { return *stream_; }
  const AVCodecContext& encoder() const { return samples_->encoder(); }
  Flicks position() const override { return toFlicks(samples_->position(), encoder().time_base); }
  bool advance(Task& task) override;

 private:
  Muxer& muxer_;
  AVStream* stream_;
  std::optional<SampleEncoder> samples_;
};

}  // namespace cutty
