// Whatever differs between the versions of FFmpeg from 5.1 on. No other file tests a version.
#pragma once

#include "media/av.h"

namespace cutty {

// Demuxers subtract the codec delay from Matroska's times, but only newer muxers add it.
constexpr bool kMatroskaMuxerAddsDelay = LIBAVFORMAT_VERSION_MAJOR >= 60;

// What an encoder accepts; an empty list means anything.
struct Capabilities {
  std::span<const AVPixelFormat> pixelFormats;
  std::span<const AVSampleFormat> sampleFormats;
  std::span<const int> sampleRates;
  std::span<const AVChannelLayout> layouts;
};

Capabilities capabilitiesOf(const AVCodec& codec);

std::span<const uint8_t> sideDataOf(const AVStream& stream, AVPacketSideDataType type);
void addSideData(AVStream& stream, AVPacketSideDataType type, std::span<const uint8_t> bytes);

bool isKeyFrame(const AVFrame& frame);
AVFieldOrder fieldOrderOf(const AVFrame& frame);
void setFieldOrder(AVFrame& frame, AVFieldOrder order);

// Without this, each thread of an older decoder would wait for the calling thread to fetch its picture.
void declareCallbacksThreadSafe(AVCodecContext& decoder);

}  // namespace cutty
