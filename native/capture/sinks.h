#pragma once

#include "capture/source.h"
#include "encode/muxer.h"
#include "media/samples.h"

namespace cutty {

// A packet of a stream that is copied, or a frame of one that is encoded.
struct CapturedUnit {
  Range time;
  Packet packet;
  SharedFrame frame;

  bool canStart() const { return !packet || isKey(*packet); }
};

// The stretch of the capture that is being kept, and how far it moves to its place in the file.
struct Gate {
  Range kept{kForever, kForever};
  Flicks shift = 0;
};

// One stream of a recording.
class CaptureSink {
 public:
  CaptureSink() = default;
  CaptureSink(const CaptureSink&) = delete;
  CaptureSink& operator=(const CaptureSink&) = delete;
  virtual ~CaptureSink() = default;

  // Gives the end of what it has written, in the file's time.
  virtual Flicks write(CapturedUnit& unit, const Gate& gate) = 0;
  virtual void finish(Flicks length) = 0;

  AVStream* stream = nullptr;
};

std::unique_ptr<CaptureSink> copyingSink(Muxer& muxer, const CaptureSources::Stream& source);
std::unique_ptr<CaptureSink> encodingSink(Muxer& muxer, const CaptureSources::Stream& source, const Encoding& encoding);

// The rate of a picture, where a device may claim anything.
AVRational rateOfCapture(const CaptureSources::Stream& source);

// Appends a decoded frame's sound in another format, whatever its own has become.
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
