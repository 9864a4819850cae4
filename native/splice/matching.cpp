#include "splice/matching.h"

extern "C" {
#include <libavutil/intreadwrite.h>
#include <libavutil/mastering_display_metadata.h>
}

#include <cmath>

#include "compose/planes.h"
#include "media/packet_reader.h"
#include "splice/standards.h"
#include "splice/syntax.h"

namespace cutty {
namespace {

using std::to_string;

// A cap on the quantiser keeps even pure noise above 40 dB PSNR. CRF spends fewer bits where it can.
constexpr int kEdgeQuantiser = 19;

std::string orderParameters(int depth) {
  return depth == 0 ? "bframes=0" : depth == 1 ? "bframes=2:b-pyramid=0" : "bframes=3";
}

Options h264Options(const StreamInfo& stream, MatchOptions match) {
  const AVCodecParameters& source = *stream.parameters;
  Options options{{"preset", match.forEdges ? "ultrafast" : "fast"}, {"crf", match.forEdges ? "17" : "18"}};
  if (!match.forEdges) return options;
  // At this quality a slower preset saves few bytes, but CABAC, the 8×8 transform and deblocking do. Frame threads
  // would cost more to start than they gain.
  options.insert(options.end(), {{"coder", "cabac"}, {"8x8dct", "1"}, {"deblock", "0:0"}, {"thread_type", "slice"}});
  const int cap = kEdgeQuantiser + 6 * (depthOf(stream.video.shape.pixels) - 8);
  options.emplace_back("x264-params", orderParameters(match.reorderDepth) +
                                          ":subme=1:sync-lookahead=0:psy=0:stitchable=1:qpmax=" + to_string(cap) +
                                          ":sps-id=" + to_string(match.setId));
  const int profile = source.profile & 0xff;
  if (profile == h264::kBaseline || profile == h264::kMain)
    options.emplace_back(
        "profile", profile == h264::kBaseline && stream.video.fieldOrder == AV_FIELD_PROGRESSIVE ? "baseline" : "main");
  if (source.level > 0) options.emplace_back("level", to_string(source.level));
  return options;
}

// x265 counts chromaticity in 1/50000 and luminance in 1/10000.
std::string masteringParameters(const AVFrame& sideData) {
  std::string text;
  const auto pair = [](AVRational a, AVRational b, double unit) {
    return std::string("(").append(to_string(std::llround(av_q2d(a) * unit))) + "," +
           to_string(std::llround(av_q2d(b) * unit)) + ")";
  };
  if (const AVFrameSideData* data = av_frame_get_side_data(&sideData, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA)) {
    const auto& display = *reinterpret_cast<const AVMasteringDisplayMetadata*>(data->data);
    const auto point = [&](const AVRational* xy) { return pair(xy[0], xy[1], 50'000); };
    if (display.has_primaries != 0 && display.has_luminance != 0) {
      text += ":master-display=G" + point(display.display_primaries[1]) + "B" + point(display.display_primaries[2]) +
              "R" + point(display.display_primaries[0]) + "WP" + point(display.white_point) + "L" +
              pair(display.max_luminance, display.min_luminance, 10'000);
    }
  }
  if (const AVFrameSideData* data = av_frame_get_side_data(&sideData, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL)) {
    const auto& light = *reinterpret_cast<const AVContentLightMetadata*>(data->data);
    text += ":max-cll=" + to_string(light.MaxCLL) + "," + to_string(light.MaxFALL);
  }
  return text;
}

Options hevcOptions(const StreamInfo& stream, MatchOptions match) {
  std::string parameters = "log-level=none:info=0:open-gop=0" + masteringParameters(*stream.video.sideData);
  if (match.forEdges)
    parameters = parameters + ":" + orderParameters(match.reorderDepth) +
                 ":rc-lookahead=5:cutree=0:psy-rd=0:qpmax=" + to_string(kEdgeQuantiser);
  return {{"preset", "superfast"}, {"crf", match.forEdges ? "14" : "19"}, {"x265-params", parameters}};
}

Options mpegOptions(const StreamInfo& stream, MatchOptions match) {
  // Without bitexact, the MPEG-4 encoder writes its name, and decoders would apply its workarounds to the copied
  // pictures too.
  std::string flags = "+qscale+bitexact";
  Options options{{"global_quality", to_string((match.forEdges ? 1 : 2) * FF_QP2LAMBDA)},
                  {"qmin", "1"},
                  {"bf", match.reorderDepth > 0 ? "2" : "0"}};
  if (stream.parameters->codec_id == AV_CODEC_ID_MPEG2VIDEO && isInterlacedSequence(extradataOf(*stream.parameters)))
    flags += "+ildct+ilme";
  options.emplace_back("flags", flags);
  return options;
}

Options proresOptions(const AVCodecParameters& source) {
  const std::array<uint32_t, 6> tags{MKTAG('a', 'p', 'c', 'o'), MKTAG('a', 'p', 'c', 's'), MKTAG('a', 'p', 'c', 'n'),
                                     MKTAG('a', 'p', 'c', 'h'), MKTAG('a', 'p', '4', 'h'), MKTAG('a', 'p', '4', 'x')};
  const auto profile = std::find(tags.begin(), tags.end(), source.codec_tag) - tags.begin();
  return {{"profile", profile < std::ssize(tags) ? to_string(profile) : "auto"}};
}

// The encoder picks a DNxHD variant by its bit rate; a frame names its variant by a compression id.
Options dnxOptions(const MediaFile& file, const StreamInfo& stream, Task& task) {
  if (stream.parameters->profile > 0) return {{"profile", to_string(stream.parameters->profile)}};
  const std::map<uint32_t, int> megabits{{1235, 175}, {1237, 115}, {1238, 175}, {1241, 185}, {1242, 120},
                                         {1243, 185}, {1244, 120}, {1250, 90},  {1251, 90},  {1252, 60},
                                         {1253, 36},  {1256, 350}, {1258, 42},  {1259, 63},  {1260, 80}};
  const Packet first = PacketReader(file, stream, task).read();
  const auto found = megabits.find(first && first->size > 44 ? AV_RB32(first->data + 40) : 0);
  return {{"b", to_string(found != megabits.end() ? found->second : 0) + "M"}};
}

// FFV1 keeps its settings in the file's header, so edges need exactly the same ones. Each of these is tried in turn.
std::vector<Options> ffv1Choices(const AVCodecParameters& source) {
  if (source.extradata_size == 0) return {{{"level", "1"}}};
  std::vector<Options> choices;
  for (const char* slices : {"0", "16", "24", "6", "9", "12", "30"}) {
    for (const char* coder : {"rice", "range_tab", "range_def"}) {
      for (int bits = 0; bits < 8; ++bits) {
        choices.push_back({{"level", "3"},
                           {"slices", slices},
                           {"coder", coder},
                           {"context", to_string(bits & 1)},
                           {"g", (bits & 2) != 0 ? "1" : "12"},
                           {"slicecrc", (bits & 4) != 0 ? "0" : "1"}});
      }
    }
  }
  return choices;
}

std::vector<Encoding> videoChoices(const MediaFile& file, const StreamInfo& stream, MatchOptions match, Task& task) {
  const AVCodecParameters& source = *stream.parameters;
  const auto named = [&](const char* codec, Options options, bool samePixels = true) {
    return Encoding{codec, std::move(options), samePixels ? av_get_pix_fmt_name(stream.video.shape.pixels) : ""};
  };
  const Options googleQuality{{"b", "0"},
                              {"crf", match.forEdges ? "8" : "20"},
                              {"qmax", match.forEdges ? "10" : "63"},
                              {"row-mt", "1"},
                              {"lag-in-frames", "0"}};
  const auto with = [](Options options, const Options& more) {
    options.insert(options.end(), more.begin(), more.end());
    return options;
  };
  const Options fields{{"flags", stream.video.fieldOrder != AV_FIELD_PROGRESSIVE ? "+ildct" : "-ildct"}};
  switch (source.codec_id) {
    case AV_CODEC_ID_H264:
      return {named(isRgb(stream.video.shape.pixels) ? "libx264rgb" : "libx264", h264Options(stream, match),
                    !isRgb(stream.video.shape.pixels))};
    case AV_CODEC_ID_HEVC:
      return {named("libx265", hevcOptions(stream, match))};
    case AV_CODEC_ID_VP9:
      return {named("libvpx-vp9", with(googleQuality, {{"deadline", "good"}, {"cpu-used", "5"}}))};
    case AV_CODEC_ID_VP8:
      // VP8 takes the bit rate as a ceiling, even at a constant quality.
      return {named("libvpx", {{"b", "200M"}, {"crf", "6"}, {"qmax", "16"}, {"cpu-used", "3"}, {"auto-alt-ref", "0"}})};
    case AV_CODEC_ID_THEORA:
      return {named("libtheora", {{"flags", "+qscale"}, {"global_quality", to_string(9 * FF_QP2LAMBDA)}})};
    case AV_CODEC_ID_AV1:
      return {named("libaom-av1", with(googleQuality, {{"usage", "realtime"}, {"cpu-used", "7"}})),
              named("librav1e", {{"qp", "40"}, {"speed", "10"}})};
    case AV_CODEC_ID_MPEG2VIDEO:
    case AV_CODEC_ID_MPEG4:
      return {named(avcodec_get_name(source.codec_id), mpegOptions(stream, match))};
    case AV_CODEC_ID_PRORES:
      return {named("prores_ks", with(proresOptions(source), fields), false)};
    case AV_CODEC_ID_DNXHD:
      return {named("dnxhd", with(dnxOptions(file, stream, task), fields))};
    case AV_CODEC_ID_MJPEG:
      return {{"mjpeg",
               {{"qmin", "1"}, {"qmax", "2"}, {"strict", "unofficial"}},
               textOf(av_get_pix_fmt_name(static_cast<AVPixelFormat>(source.format)))}};
    case AV_CODEC_ID_DVVIDEO:
      return {named("dvvideo", {})};
    case AV_CODEC_ID_FFV1: {
      if (!match.forEdges) return {named("ffv1", {{"level", "3"}})};
      std::vector<Encoding> choices;
      for (Options& options : ffv1Choices(source)) choices.push_back(named("ffv1", std::move(options)));
      return choices;
    }
    default: {
      const AVCodec* encoder = avcodec_find_encoder(source.codec_id);
      if (encoder == nullptr) return {};
      const Options quality{{"flags", "+qscale"}, {"global_quality", to_string(2 * FF_QP2LAMBDA)}};
      const bool hasQuantiser = (avcodec_descriptor_get(source.codec_id)->props & AV_CODEC_PROP_LOSSLESS) == 0;
      const Options options = hasQuantiser ? quality : Options{};
      const bool hasPalette = stream.video.shape.pixels == AV_PIX_FMT_PAL8;
      return {named(encoder->name, options, !hasPalette), named(encoder->name, options, false)};
    }
  }
}

}  // namespace

PlanFormat storedFormatOf(const StreamInfo& stream) {
  const VideoInfo& video = stream.video;
  return {video.shape.width, video.shape.height, video.pixelAspect,
          video.timing.rate, video.fieldOrder,   video.shape.colour};
}

Codec startEdgeEncoder(const Encoding& encoding, const StreamInfo& stream) {
  PlanFormat format = storedFormatOf(stream);
  format.pixelAspect = stream.video.codedAspect;
  Codec encoder = makeVideoEncoder(encoding, format, stream.video.shape.pixels);
  encoder->chroma_sample_location = stream.parameters->chroma_location;
  if (hasNalUnits(encoder->codec_id)) encoder->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  startEncoder(*encoder, encoding.options);
  return encoder;
}

std::optional<Encoding> matchingVideo(const MediaFile& file, const StreamInfo& stream, MatchOptions match, Task& task) {
  const bool sharesHeader = match.forEdges && stream.parameters->codec_id == AV_CODEC_ID_FFV1;
  for (const Encoding& encoding : videoChoices(file, stream, match, task)) {
    try {
      const CodecParameters made = parametersOf(*startEdgeEncoder(encoding, stream));
      if (!sharesHeader || std::ranges::equal(extradataOf(*made), extradataOf(*stream.parameters))) return encoding;
    } catch (const Failure&) {
      // Try the next choice.
    }
  }
  return std::nullopt;
}

bool isLossless(AVCodecID codec) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
  // WavPack has a lossy mode too, which FFmpeg never writes.
  return av_get_exact_bits_per_sample(codec) >= 8 || codec == AV_CODEC_ID_WAVPACK ||
         (descriptor != nullptr &&
          (descriptor->props & (AV_CODEC_PROP_LOSSY | AV_CODEC_PROP_LOSSLESS)) == AV_CODEC_PROP_LOSSLESS);
}

Codec startSoundEncoder(const Encoding& encoding, const SoundFormat& format) {
  Codec encoder = makeSoundEncoder(encoding, format);
  startEncoder(*encoder, encoding.options);
  return encoder;
}

std::optional<Encoding> matchingSound(const StreamInfo& stream) {
  const AVCodecParameters& source = *stream.parameters;
  const int64_t perChannel = std::min(96'000, 2 * source.sample_rate);
  const std::string ample = to_string(std::max(source.bit_rate, perChannel * stream.sound.layout.count()));
  const std::string same = source.bit_rate > 0 ? to_string(source.bit_rate) : ample;
  const std::map<AVCodecID, Encoding> lossy{
      {AV_CODEC_ID_AAC, {"aac", {{"b", ample}, {"flags", "+bitexact"}, {"aac_coder", "fast"}}}},
      {AV_CODEC_ID_AC3, {"ac3", {{"b", same}}}},
      {AV_CODEC_ID_EAC3, {"eac3", {{"b", same}}}},
      {AV_CODEC_ID_MP2, {"mp2", {{"b", same}}}},
      {AV_CODEC_ID_MP3, {"libmp3lame", {{"b", ample}}}},
      {AV_CODEC_ID_OPUS, {"libopus", {{"b", ample}}}},
      {AV_CODEC_ID_WMAV1, {"wmav1", {{"b", ample}}}},
      {AV_CODEC_ID_WMAV2, {"wmav2", {{"b", ample}}}},
      {AV_CODEC_ID_VORBIS, {"libvorbis", {{"flags", "+qscale"}, {"global_quality", to_string(7 * FF_QP2LAMBDA)}}}},
  };
  Encoding encoding;
  if (const auto found = lossy.find(source.codec_id); found != lossy.end()) {
    encoding = found->second;
  } else if (const AVCodec* codec = avcodec_find_encoder(source.codec_id); codec != nullptr) {
    encoding = {codec->name};
    if (isLossless(source.codec_id))
      encoding.format = textOf(av_get_sample_fmt_name(static_cast<AVSampleFormat>(source.format)));
  }
  try {
    const Codec encoder = startSoundEncoder(encoding, stream.sound);
    if (encoder->sample_rate == stream.sound.rate && encoder->ch_layout.nb_channels == stream.sound.layout.count())
      return encoding;
  } catch (const Failure&) {
    // There is no such encoder.
  }
  return std::nullopt;
}

}  // namespace cutty
