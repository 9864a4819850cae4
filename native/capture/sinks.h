#pragma once

#include "capture/source.h"
#include "encode/muxer.h"
#include "media/samples.h"

namespace cutty {

// A packet of a stream that is copied, or a decoded frame of a stream that is encoded.
struct CapturedUnit {
  Range time;
  Packet packet;
  SharedFrame frame;

  bool canStart() const { return !packet || isKey(*packet); }
};

// The range of capture time that is being recorded, and the offset from capture time to the file's time.
struct RecordedRange {
  Range kept{kForever, kForever};
  Flicks shift = 0;
};

// Writes one stream of a recording.
class CaptureSink {
 public:
  CaptureSink() = default;
  CaptureSink(const CaptureSink&) = delete;
  CaptureSink& operator=(const CaptureSink&) = delete;
  virtual ~CaptureSink() = default;

  // Returns the end of what has been written, in the file's time.
  virtual Flicks write(CapturedUnit& unit, const RecordedRange& range) = 0;
  virtual void finish(Flicks length) = 0;

  AVStream* stream = nullptr;
};

std::unique_ptr<CaptureSink> copyingSink(Muxer& muxer, const CaptureSources::Stream& source);
std::unique_ptr<CaptureSink> encodingSink(Muxer& muxer, const CaptureSources::Stream& source, const Encoding& encoding);

// The frame rate of a video stream, or 30 if the device reports an implausible one.
AVRational rateOfCapture(const CaptureSources::Stream& source);

// Converts decoded sound to a fixed format, even if the input's format changes between frames.
class SoundAdapter {
 public:
  explicit SoundAdapter(SoundFormat to) : to_(std::move(to)) {}
  void append(const AVFrame& frame, Samples& into);

 private:
  SoundFormat from_;
  SoundFormat to_;
  Resampler resampler_;
};

}  // namespace cutty
