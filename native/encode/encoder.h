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
  // src/engine/types.ts describes the remaining members.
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
// Uses the wanted rate and layout if the codec supports them, or else the nearest that it does.
Codec makeSoundEncoder(const Encoding& encoding, const SoundFormat& supplied);
// Describes the option that chooses among an encoder's pixel or sample formats.
ParameterDescription describeFormats(const std::string& codec);
// Opens the encoder. Throws for an option that the encoder does not know.
void startEncoder(AVCodecContext& encoder, const Options& options);
PictureShape shapeOf(const AVCodecContext& encoder);
CodecParameters parametersOf(const AVCodecContext& encoder);
// A copy of `frame` that is tagged for `encoder`, without the decoder's side data except captions.
Frame frameFor(const AVCodecContext& encoder, const AVFrame& frame);
// A null `frame` flushes the encoder.
void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& take);

}  // namespace cutty
