// Setting up FFmpeg's encoders.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "compose/plan.h"
#include "media/description.h"

namespace cutty {

struct Encoding {
  std::string codec;
  Options options;
  // The pixel or sample format; when empty, the encoder's nearest to the source's.
  std::string format;
  // src/engine/types.ts describes the rest.
  std::optional<double> quality;
  std::string device;
  std::string bitstreamFilter;
  int streamId = 0;
  int sampleRate = 0;
  int channels = 0;
  int pass = 0;
  std::string statistics;
  std::string alphaFormat;
};

Codec makeVideoEncoder(const Encoding& encoding, const PlanFormat& format, AVPixelFormat source);
// The rate and layout are the wanted ones where the codec has them, else its nearest.
Codec makeSoundEncoder(const Encoding& encoding, const SoundFormat& supplied);
// The pixel or sample formats that an encoder takes, as the option that chooses one.
ParameterDescription describeFormats(const std::string& codec);
// An option that the encoder does not know is an error.
void startEncoder(AVCodecContext& encoder, const Options& options);
PictureShape shapeOf(const AVCodecContext& encoder);
CodecParameters parametersOf(const AVCodecContext& encoder);
// Strips what a decoder said about a frame, apart from captions, and tags it as `encoder` expects.
Frame frameFor(const AVCodecContext& encoder, const AVFrame& frame);
// A null `frame` flushes the encoder.
void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& take);

}  // namespace cutty
