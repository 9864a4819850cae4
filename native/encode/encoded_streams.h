// Output streams that encode whatever they are supplied with.
#pragma once

#include "compose/planes.h"
#include "encode/muxer.h"
#include "media/samples.h"

namespace cutty {

class EncodedVideo : public OutputStream {
 public:
  // Gives frame `index` of the output in the shape asked for.
  using Supplier = std::function<SharedFrame(int64_t index, const PictureShape& shape, Task& task)>;

  EncodedVideo(Muxer& muxer, const Encoding& encoding, const PlanFormat& format, AVPixelFormat source, int64_t frames,
               Supplier supplier);

  const AVCodecContext& encoder() const { return *encoder_; }
  Flicks position() const override { return startOfUnit(next_, encoder_->framerate); }
  bool advance(Task& task) override;

 private:
  Muxer& muxer_;
  Codec encoder_;
  const int stream_;
  PictureShape shape_;
  const int64_t frames_;
  const Supplier supplier_;
  FramePool padded_;
  int64_t next_ = 0;
};

class EncodedSound : public OutputStream {
 public:
  // Gives `count` samples from sample `first` of the output, in `suppliedFormat()`.
  using Supplier = std::function<void(int64_t first, int64_t count, Samples& into, Task& task)>;

  EncodedSound(Muxer& muxer, const Encoding& encoding, const SoundFormat& wanted, Flicks length, Supplier supplier);

  const AVCodecContext& encoder() const { return *encoder_; }
  // The wanted layout, at the rate that the encoder takes.
  const SoundFormat& suppliedFormat() const { return supplied_; }
  Flicks position() const override { return startOfUnit(next_, {supplied_.rate, 1}); }
  bool advance(Task& task) override;

 private:
  Muxer& muxer_;
  Codec encoder_;
  const int stream_;
  const SoundFormat supplied_;
  const int64_t samples_;
  const Supplier supplier_;
  Resampler converter_;
  Samples block_;
  int64_t next_ = 0;
};

}  // namespace cutty
