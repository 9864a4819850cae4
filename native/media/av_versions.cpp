#include "media/av_versions.h"

namespace cutty {

#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(61, 13, 100)

namespace {

template <typename T>
std::span<const T> supported(const AVCodec& codec, AVCodecConfig what) {
  const void* list = nullptr;
  int count = 0;
  if (avcodec_get_supported_config(nullptr, &codec, what, 0, &list, &count) < 0) return {};
  return {static_cast<const T*>(list), static_cast<size_t>(count)};
}

}  // namespace

Capabilities capabilitiesOf(const AVCodec& codec) {
  return {supported<AVPixelFormat>(codec, AV_CODEC_CONFIG_PIX_FORMAT),
          supported<AVSampleFormat>(codec, AV_CODEC_CONFIG_SAMPLE_FORMAT),
          supported<int>(codec, AV_CODEC_CONFIG_SAMPLE_RATE),
          supported<AVChannelLayout>(codec, AV_CODEC_CONFIG_CHANNEL_LAYOUT)};
}

#else

namespace {

template <typename T, typename IsEnd>
std::span<const T> listUntil(const T* list, IsEnd isEnd) {
  size_t count = 0;
  while (list != nullptr && !isEnd(list[count])) ++count;
  return {list, count};
}

}  // namespace

Capabilities capabilitiesOf(const AVCodec& codec) {
  return {listUntil(codec.pix_fmts, [](AVPixelFormat each) { return each == AV_PIX_FMT_NONE; }),
          listUntil(codec.sample_fmts, [](AVSampleFormat each) { return each == AV_SAMPLE_FMT_NONE; }),
          listUntil(codec.supported_samplerates, [](int each) { return each == 0; }),
          listUntil(codec.ch_layouts, [](const AVChannelLayout& each) { return each.nb_channels == 0; })};
}

#endif

std::span<const uint8_t> sideDataOf(const AVStream& stream, AVPacketSideDataType type) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
  const std::span<const AVPacketSideData> all(stream.codecpar->coded_side_data, stream.codecpar->nb_coded_side_data);
#else
  const std::span<const AVPacketSideData> all(stream.side_data, stream.nb_side_data);
#endif
  for (const AVPacketSideData& data : all) {
    if (data.type == type) return {data.data, data.size};
  }
  return {};
}

void addSideData(AVStream& stream, AVPacketSideDataType type, std::span<const uint8_t> bytes) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
  AVCodecParameters& parameters = *stream.codecpar;
  uint8_t* data = allocated(av_packet_side_data_new(&parameters.coded_side_data, &parameters.nb_coded_side_data, type,
                                                    bytes.size(), 0))
                      ->data;
#else
  uint8_t* data = allocated(av_stream_new_side_data(&stream, type, bytes.size()));
#endif
  std::copy(bytes.begin(), bytes.end(), data);
}

void dropSideData([[maybe_unused]] AVCodecParameters& parameters) {
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100)
  av_packet_side_data_free(&parameters.coded_side_data, &parameters.nb_coded_side_data);
#endif
}

#ifdef AV_FRAME_FLAG_KEY

bool isKeyFrame(const AVFrame& frame) { return (frame.flags & AV_FRAME_FLAG_KEY) != 0; }

AVFieldOrder fieldOrderOf(const AVFrame& frame) {
  if ((frame.flags & AV_FRAME_FLAG_INTERLACED) == 0) return AV_FIELD_PROGRESSIVE;
  return (frame.flags & AV_FRAME_FLAG_TOP_FIELD_FIRST) != 0 ? AV_FIELD_TT : AV_FIELD_BB;
}

void setFieldOrder(AVFrame& frame, AVFieldOrder order) {
  frame.flags &= ~(AV_FRAME_FLAG_INTERLACED | AV_FRAME_FLAG_TOP_FIELD_FIRST);
  if (order != AV_FIELD_PROGRESSIVE) frame.flags |= AV_FRAME_FLAG_INTERLACED;
  if (order == AV_FIELD_TT) frame.flags |= AV_FRAME_FLAG_TOP_FIELD_FIRST;
}

#else

bool isKeyFrame(const AVFrame& frame) { return frame.key_frame != 0; }

AVFieldOrder fieldOrderOf(const AVFrame& frame) {
  if (frame.interlaced_frame == 0) return AV_FIELD_PROGRESSIVE;
  return frame.top_field_first != 0 ? AV_FIELD_TT : AV_FIELD_BB;
}

void setFieldOrder(AVFrame& frame, AVFieldOrder order) {
  frame.interlaced_frame = order != AV_FIELD_PROGRESSIVE ? 1 : 0;
  frame.top_field_first = order == AV_FIELD_TT ? 1 : 0;
}

#endif

void setDuration([[maybe_unused]] AVFrame& frame, [[maybe_unused]] int64_t duration) {
#if LIBAVUTIL_VERSION_MAJOR >= 58
  frame.duration = duration;
#endif
}

bool gavePrimingFrame([[maybe_unused]] const AVCodecContext& decoder) {
#if LIBAVCODEC_VERSION_MAJOR >= 60
  return decoder.frame_num == 1 && textOf(decoder.codec->name) == "vorbis";
#else
  return false;
#endif
}

bool isList([[maybe_unused]] const AVOption& option) {
#if LIBAVUTIL_VERSION_MAJOR >= 59
  return (option.type & AV_OPT_TYPE_FLAG_ARRAY) != 0;
#else
  return false;
#endif
}

void declareCallbacksThreadSafe([[maybe_unused]] AVCodecContext& decoder) {
#if LIBAVCODEC_VERSION_MAJOR < 60
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
  decoder.thread_safe_callbacks = 1;
#pragma GCC diagnostic pop
#endif
}

}  // namespace cutty
