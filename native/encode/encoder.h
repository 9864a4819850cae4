// Setting up FFmpeg's encoders.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "compose/plan.h"

namespace cutty {

using Options = std::vector<std::pair<std::string, std::string>>;

struct Encoding {
  std::string codec;
  Options options;
  // The pixel or sample format; when empty, the encoder's nearest to the source's.
  std::string format;
};

Codec makeVideoEncoder(const Encoding& encoding, const PlanFormat& format, AVPixelFormat source);
// The rate and layout are the wanted ones where the codec has them, else its nearest.
Codec makeSoundEncoder(const Encoding& encoding, const SoundFormat& wanted);
// An option that the encoder does not know is an error.
void startEncoder(AVCodecContext& encoder, const Options& options);
PictureShape shapeOf(const AVCodecContext& encoder);
CodecParameters parametersOf(const AVCodecContext& encoder);
// Strips what a decoder said about a frame, apart from captions, and tags it as `encoder` expects.
Frame frameFor(const AVCodecContext& encoder, const AVFrame& frame);
// A null `frame` flushes the encoder.
void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& take);

}  // namespace cutty
