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

// Kinds of side data that older versions lack. No stream has data of the kind AV_PKT_DATA_NB.
#if LIBAVCODEC_VERSION_MAJOR >= 61
constexpr AVPacketSideDataType kAmbientLightData = AV_PKT_DATA_AMBIENT_VIEWING_ENVIRONMENT;
#else
constexpr AVPacketSideDataType kAmbientLightData = AV_PKT_DATA_NB;
#endif
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 19, 100)
constexpr AVPacketSideDataType kCroppingData = AV_PKT_DATA_FRAME_CROPPING;
#else
constexpr AVPacketSideDataType kCroppingData = AV_PKT_DATA_NB;
#endif
#if LIBAVCODEC_VERSION_MAJOR >= 63
constexpr AVPacketSideDataType kEnhancementLayerData = AV_PKT_DATA_HEVC_CONF;
#else
constexpr AVPacketSideDataType kEnhancementLayerData = AV_PKT_DATA_NB;
#endif

std::span<const uint8_t> sideDataOf(const AVStream& stream, AVPacketSideDataType type);
void addSideData(AVStream& stream, AVPacketSideDataType type, std::span<const uint8_t> bytes);
// From 6.1 on, a stream's side data is part of its parameters, and so is copied with them.
void dropSideData(AVCodecParameters& parameters);

bool isKeyFrame(const AVFrame& frame);
AVFieldOrder fieldOrderOf(const AVFrame& frame);
void setFieldOrder(AVFrame& frame, AVFieldOrder order);
// `duration` is in the time base of the frame's `pts`. Older frames have no duration that filters read.
void setDuration(AVFrame& frame, int64_t duration);

// Whether the frame that the decoder has just given is no part of the sound. By the Vorbis I specification, a stream's
// first packet only primes the decoder, but from 6.0 on FFmpeg gives a frame for it.
bool gavePrimingFrame(const AVCodecContext& decoder);

// Whether an option holds a list. Lists were plain text before 8.0, and are still set from text.
bool isList(const AVOption& option);

// Without this, each thread of an older decoder would wait for the calling thread to fetch its picture.
void declareCallbacksThreadSafe(AVCodecContext& decoder);

}  // namespace cutty
