#include "encode/encoder.h"

extern "C" {
#include <libavcodec/dv_profile.h>
}

#include <algorithm>
#include <array>
#include <cstdlib>

#include "compose/planes.h"
#include "encode/encoder_device.h"
#include "media/av_versions.h"
#include "media/coded_failure.h"

namespace cutty {
namespace {

Codec makeEncoder(const std::string& name, AVMediaType type) {
  const AVCodec* codec = avcodec_find_encoder_by_name(name.c_str());
  if (codec == nullptr || codec->type != type) {
    throw Failure("This FFmpeg has no " + textOf(av_get_media_type_string(type)) + " encoder named " + name +
                  "; cutty presets shows which work here.");
  }
  Codec encoder(allocated(avcodec_alloc_context3(codec)));
  encoder->thread_count = 0;
  return encoder;
}

AVPixelFormat choosePixels(const Encoding& encoding, const AVCodec& codec, AVPixelFormat source) {
  if (!encoding.format.empty()) {
    const AVPixelFormat named = av_get_pix_fmt(encoding.format.c_str());
    if (named == AV_PIX_FMT_NONE) throw Failure("FFmpeg has no pixel format named " + encoding.format + ".");
    return named;
  }
  if (!encoding.device.empty()) return AV_PIX_FMT_NV12;
  if (codec.id == AV_CODEC_ID_GIF) return AV_PIX_FMT_PAL8;
  // JPEG's encoder also lists formats of limited range, which it then refuses.
  constexpr std::array kJpegFormats{AV_PIX_FMT_YUVJ420P, AV_PIX_FMT_YUVJ422P, AV_PIX_FMT_YUVJ444P, AV_PIX_FMT_NONE};
  const auto accepted =
      codec.id == AV_CODEC_ID_MJPEG ? std::span<const AVPixelFormat>(kJpegFormats) : capabilitiesOf(codec).pixelFormats;
  if (accepted.empty()) return isRgb(source) ? AV_PIX_FMT_YUV444P : workingFormat(source);
  return avcodec_find_best_pix_fmt_of_list(accepted.data(), source, hasAlpha(source) ? 1 : 0, nullptr);
}

// Each of DV's sizes allows only some pixel formats.
AVPixelFormat dvPixelsFor(const PlanFormat& format, AVPixelFormat nearest) {
  for (const AVPixelFormat pixels : {nearest, AV_PIX_FMT_YUV411P, AV_PIX_FMT_YUV422P}) {
    if (av_dv_codec_profile(format.width, format.height, pixels) != nullptr) return pixels;
  }
  throw Failure(
      "DV has only fixed sizes, such as 720×576 at 25 fps and 720×480 at 29.97; choose one with cutty render --size.");
}

bool signalsFullRange(AVCodecID codec) {
  return codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC || codec == AV_CODEC_ID_VP9 ||
         codec == AV_CODEC_ID_AV1 || codec == AV_CODEC_ID_FFV1 || codec == AV_CODEC_ID_WRAPPED_AVFRAME;
}

Colour colourFor(AVCodecID codec, AVPixelFormat pixels, Colour colour) {
  if (!signalsFullRange(codec)) colour.range = AVCOL_RANGE_MPEG;
  // Decoders of JPEG and WebP assume BT.601.
  if (codec == AV_CODEC_ID_MJPEG || codec == AV_CODEC_ID_WEBP) colour.matrix = AVCOL_SPC_BT470BG;
  return shapeWith(0, 0, pixels, colour).colour;
}

AVSampleFormat chooseSamples(const Encoding& encoding, std::span<const AVSampleFormat> accepted) {
  if (!encoding.format.empty()) {
    const AVSampleFormat named = av_get_sample_fmt(encoding.format.c_str());
    if (named == AV_SAMPLE_FMT_NONE) throw Failure("FFmpeg has no sample format named " + encoding.format + ".");
    return named;
  }
  if (accepted.empty() || std::find(accepted.begin(), accepted.end(), AV_SAMPLE_FMT_FLTP) != accepted.end()) {
    return AV_SAMPLE_FMT_FLTP;
  }
  return *std::max_element(accepted.begin(), accepted.end(), [](AVSampleFormat a, AVSampleFormat b) {
    return av_get_bytes_per_sample(a) < av_get_bytes_per_sample(b);
  });
}

// The nearest of `accepted`, counting any shortfall as worse than any excess.
template <typename T, typename Measure>
const T& nearestAtLeast(std::span<const T> accepted, int wanted, Measure measure) {
  const auto cost = [&](const T& each) { return std::pair(measure(each) < wanted, std::abs(measure(each) - wanted)); };
  return *std::min_element(accepted.begin(), accepted.end(), [&](const T& a, const T& b) { return cost(a) < cost(b); });
}

ChannelLayout chooseLayout(const AVCodec& codec, const ChannelLayout& wanted) {
  const auto accepted = capabilitiesOf(codec).layouts;
  const auto isWanted = [&](const AVChannelLayout& each) { return ChannelLayout(each) == wanted; };
  if (!accepted.empty() && std::none_of(accepted.begin(), accepted.end(), isWanted)) {
    return ChannelLayout(nearestAtLeast(accepted, wanted.count(), [](auto& each) { return each.nb_channels; }));
  }
  // These codecs know one 5.1, with the surrounds at the back.
  const bool oneSurround =
      codec.id == AV_CODEC_ID_AAC || codec.id == AV_CODEC_ID_OPUS || codec.id == AV_CODEC_ID_VORBIS;
  return oneSurround && wanted.describe() == "5.1(side)" ? ChannelLayout("5.1") : wanted;
}

}  // namespace

Codec makeVideoEncoder(const Encoding& encoding, const PlanFormat& format, AVPixelFormat source) {
  Codec encoder = makeEncoder(encoding.codec, AVMEDIA_TYPE_VIDEO);
  encoder->pix_fmt = choosePixels(encoding, *encoder->codec, source);
  encoder->width = format.width;
  encoder->height = format.height;
  if (encoder->codec_id == AV_CODEC_ID_H264 || encoder->codec_id == AV_CODEC_ID_HEVC) {
    // These cannot code half a chroma sample.
    const AVPixFmtDescriptor& pixels = *av_pix_fmt_desc_get(encoder->pix_fmt);
    encoder->width = FFALIGN(format.width, 1 << pixels.log2_chroma_w);
    encoder->height = FFALIGN(format.height, 1 << pixels.log2_chroma_h);
  }
  if (encoder->codec_id == AV_CODEC_ID_DVVIDEO && encoding.format.empty())
    encoder->pix_fmt = dvPixelsFor(format, encoder->pix_fmt);
  encoder->sample_aspect_ratio = format.pixelAspect;
  encoder->framerate = format.frameRate;
  encoder->time_base = av_inv_q(format.frameRate);
  encoder->field_order = format.fieldOrder;
  const bool codesFields = encoder->codec_id == AV_CODEC_ID_MPEG2VIDEO || encoder->codec_id == AV_CODEC_ID_MPEG4 ||
                           (encoder->codec_id == AV_CODEC_ID_H264 && encoder->height % 4 == 0);
  if (format.fieldOrder != AV_FIELD_PROGRESSIVE && codesFields) {
    encoder->flags |= AV_CODEC_FLAG_INTERLACED_DCT | AV_CODEC_FLAG_INTERLACED_ME;
  }
  const Colour colour = colourFor(encoder->codec_id, encoder->pix_fmt, format.colour);
  encoder->colorspace = colour.matrix;
  encoder->color_range = colour.range;
  encoder->color_primaries = colour.primaries;
  encoder->color_trc = colour.transfer;
  if (!encoding.device.empty()) attachDevice(*encoder, encoding.device);
  return encoder;
}

Codec makeSoundEncoder(const Encoding& encoding, const SoundFormat& supplied) {
  SoundFormat wanted = supplied;
  if (encoding.sampleRate > 0) wanted.rate = encoding.sampleRate;
  if (encoding.channels > 0) wanted.layout = ChannelLayout(AVChannelLayout{AV_CHANNEL_ORDER_UNSPEC, encoding.channels});
  Codec encoder = makeEncoder(encoding.codec, AVMEDIA_TYPE_AUDIO);
  // WMA's encoders have these limits, but do not list them.
  if (isOneOf(encoder->codec_id, {AV_CODEC_ID_WMAV1, AV_CODEC_ID_WMAV2})) {
    wanted.rate = std::min(wanted.rate, 48'000);
    if (wanted.layout.count() > 2) wanted.layout = ChannelLayout("stereo");
  }
  const Capabilities capabilities = capabilitiesOf(*encoder->codec);
  encoder->sample_fmt = chooseSamples(encoding, capabilities.sampleFormats);
  encoder->sample_rate = capabilities.sampleRates.empty()
                             ? wanted.rate
                             : nearestAtLeast(capabilities.sampleRates, wanted.rate, [](int rate) { return rate; });
  encoder->time_base = {1, encoder->sample_rate};
  av_channel_layout_copy(&encoder->ch_layout, chooseLayout(*encoder->codec, wanted.layout).get());
  return encoder;
}

ParameterDescription describeFormats(const std::string& codec) {
  const AVCodec& encoder = *avcodec_find_encoder_by_name(codec.c_str());
  const bool isSound = encoder.type == AVMEDIA_TYPE_AUDIO;
  ParameterDescription parameter{isSound ? "cin_sample_fmt" : "cin_pix_fmt", isSound ? "sample format" : "pixel format",
                                 "choice"};
  const Capabilities capabilities = capabilitiesOf(encoder);
  for (const AVPixelFormat each : capabilities.pixelFormats)
    parameter.choices.push_back(textOf(av_get_pix_fmt_name(each)));
  for (const AVSampleFormat each : capabilities.sampleFormats)
    parameter.choices.push_back(textOf(av_get_sample_fmt_name(each)));
  return parameter;
}

void startEncoder(AVCodecContext& encoder, const Options& options) {
  const std::string name = encoder.codec->name;
  Dictionary given(options);
  clearLoggedError();
  const std::string action = "The " + name + " encoder cannot start";
  checkStart(avcodec_open2(&encoder, nullptr, given.address()), action);
  // Some encoders start in spite of a wrong parameter, and say so only in the text of their log.
  if (const std::string logged = explain(AVERROR(EINVAL)); logged.starts_with("Error parsing") ||
                                                           logged.starts_with("Unknown option") ||
                                                           logged.starts_with("Invalid value"))
    failToStart(action, logged, ErrorCode::failed);
  if (!given.firstKey().empty())
    throw Failure("The " + name + " encoder has no option named " + given.firstKey() + ".");
}

PictureShape shapeOf(const AVCodecContext& encoder) {
  return shapeWith(encoder.width, encoder.height, pixelsFedTo(encoder),
                   {encoder.colorspace, encoder.color_range, encoder.color_primaries, encoder.color_trc});
}

CodecParameters parametersOf(const AVCodecContext& encoder) {
  CodecParameters parameters(allocated(avcodec_parameters_alloc()));
  if (avcodec_parameters_from_context(parameters.get(), &encoder) < 0) throw std::bad_alloc();
  return parameters;
}

Frame frameFor(const AVCodecContext& encoder, const AVFrame& frame) {
  Frame copy = encoder.hw_frames_ctx != nullptr ? uploaded(encoder, frame) : cloneFrame(frame);
  for (int index = copy->nb_side_data; index-- > 0;) {
    const bool captions = index >= copy->nb_side_data || copy->side_data[index]->type == AV_FRAME_DATA_A53_CC;
    if (!captions) av_frame_remove_side_data(copy.get(), copy->side_data[index]->type);
  }
  copy->format = encoder.pix_fmt;
  copy->pict_type = AV_PICTURE_TYPE_NONE;
  copy->repeat_pict = 0;
  copy->quality = encoder.global_quality;
  copy->sample_aspect_ratio = encoder.sample_aspect_ratio;
  tagColour(*copy, shapeOf(encoder).colour);
  setFieldOrder(*copy, encoder.field_order);
  return copy;
}

void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& take) {
  const auto fail = [&](int result) { check(result, "The " + textOf(encoder.codec->name) + " encoder failed"); };
  if (const int result = avcodec_send_frame(&encoder, frame); result < 0) fail(result);
  const Packet packet = makePacket();
  while (true) {
    const int result = avcodec_receive_packet(&encoder, packet.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return;
    if (result < 0) fail(result);
    take(*packet);
    av_packet_unref(packet.get());
  }
}

}  // namespace cutty
