#include "media/input.h"

extern "C" {
#include <libavutil/intreadwrite.h>
}

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "media/camera_raw.h"
#include "media/coded_failure.h"
#include "media/dvd.h"
#include "media/flicks.h"
#include "media/heif.h"
#include "media/sequence.h"

namespace cutty {

namespace {

// FFmpeg takes any file for an MP4 by its extension alone.
bool startsAsMp4(const std::string& path) {
  std::string head(8, '\0');
  std::ifstream(path, std::ios::binary).read(head.data(), 8);
  return head.ends_with("ftyp") || head.ends_with("mdat") || head.ends_with("wide");
}

// The demuxer whitelist. It never includes devices, scripts, or descriptions of network streams.
std::string allowedFormats(bool withPlaylists) {
  std::string names;
  void* place = nullptr;
  while (const AVInputFormat* format = av_demuxer_iterate(&place)) {
    const std::string name = textOf(format->name);
    const bool isDevice = format->priv_class != nullptr && AV_IS_INPUT_DEVICE(format->priv_class->category);
    if (isDevice || isOneOf(name, {"avisynth", "vapoursynth", "sdp", "rtp", "rtsp", "sap", "dvdvideo"})) continue;
    if (withPlaylists || !isOneOf(name, {"concat", "hls", "dash", "imf", "vobsub", "mlv"}))
      names.append(name).append(",");
  }
  return names;
}

// The demuxer to force, if any, and the bytes for it to read instead of the file, if any.
struct Substitute {
  std::string format;
  std::unique_ptr<ByteSource> bytes;
};

Substitute convertedStill(const std::string& file, const InputOptions& reading) {
  if (isCameraRaw(file)) return {"ppm_pipe", reading.still->open(file, developCameraRaw)};
  const HeifKind kind = heifKindOf(file);
  if (kind == HeifKind::none) return {};
  try {
    return {"pam_pipe", reading.still->open(file, decodeHeif)};
  } catch (const Failure&) {
    // FFmpeg reads a plain AVIF by itself.
    if (kind == HeifKind::avif) return {};
    throw;
  }
}

}  // namespace

Input openInput(const std::string& path, Probing probing, const InputOptions& reading) {
  Dictionary options(reading.options);
  options.set("format_whitelist", allowedFormats(!reading.confined));
  // A name always means a local file. It is never a protocol, and a playlist in it cannot reach the network.
  options.set("protocol_whitelist", "file");
  const std::optional<Sequence> sequence = Sequence::named(path);
  options.set("pattern_type", sequence ? "sequence" : "none");
  if (sequence) {
    if (isOneOf(toUpper(std::filesystem::path(path).extension()), {".HEIC", ".HEIF"}))
      throw Failure(path +
                    " is a sequence of HEIF photos, which open only one by one; convert them to PNG or JPEG first.");
    options.set("start_number", std::to_string(sequence->firstNumber()));
    options.set("framerate", std::to_string(Sequence::kRate));
  }
  options.set("scan_all_pmts", "1");
  if (probing == Probing::deep) {
    options.set("probesize", "200M");
    options.set("analyzeduration", "120M");
  }
  const MediaName name(path);
  std::optional<DvdTitle> title;
  if (isDisc(name.file)) title = chooseTitle(name.file, name["title"]);
  if (!title && name.choices.contains("title"))
    throw Failure(name.file + " is not a DVD, so it has no titles; leave out --title.");
  Substitute substitute{sequence ? "image2" : reading.format};
  if (title) substitute = {"mpeg", bytesOfTitle(*title)};
  if (substitute.format.empty()) substitute = convertedStill(name.file, reading);
  const std::string& format = substitute.format;
  AVIOContext* bytes = substitute.bytes ? ByteSource::contextFor(std::move(substitute.bytes)) : nullptr;
  clearLoggedError();
  AVFormatContext* opened = allocated(avformat_alloc_context());
  opened->pb = bytes;
  const int result =
      avformat_open_input(&opened, ("file:" + (sequence ? sequence->pattern() : name.file)).c_str(),
                          format.empty() ? nullptr : av_find_input_format(format.c_str()), options.address());
  if (result < 0) ByteSource::release(bytes);
  if (result == AVERROR_INVALIDDATA || result == AVERROR_EOF || result == AVERROR(EINVAL)) {
    // FFmpeg returns the same few results for all of these causes, so only the text of its log tells them apart.
    const std::string cause = explain(result);
    if (cause.find("whitelist") != std::string::npos || cause.starts_with("Format not on"))
      throw Failure(path + " names other files or places, which may not be opened here.");
    if (cause == "moov atom not found" && startsAsMp4(path)) {
      throw CodedFailure(
          ErrorCode::unreadableMedia,
          path + " is not a complete MP4 or MOV file: it has no index, so it may still be being written.");
    }
    const bool mayBeBare =
        isOneOf(toUpper(std::filesystem::path(name.file).extension()), {".PCM", ".RAW", ".YUV", ".RGB"});
    throw CodedFailure(
        ErrorCode::unreadableMedia,
        path + (mayBeBare ? " has no header; give its layout, as in --raw s16le:48000:2 or --raw yuv420p:1920x1080:25."
                          : " is not a video, sound or image file that FFmpeg can read."));
  }
  check(result, "Cannot open " + path);
  Input input(opened);
  // FFmpeg would draw any text file as ANSI art.
  if (formatIs(*input, {"tty", "bin", "xbin", "adf", "idf"}))
    throw CodedFailure(ErrorCode::unreadableMedia, path + " is text, not video or sound.");
  // Streams that stay unknown are reported one by one later, so a failure here is not final.
  if (probing != Probing::headerOnly) avformat_find_stream_info(input.get(), nullptr);
  if (title) describeTitle(*title, *input);
  return input;
}

bool formatIs(const AVFormatContext& input, std::initializer_list<std::string_view> names) {
  const std::string_view all = input.iformat->name;
  return std::find(names.begin(), names.end(), all.substr(0, all.find(','))) != names.end();
}

bool isMp4(const AVFormatContext& input) { return formatIs(input, {"mov"}); }

bool isMatroska(const AVFormatContext& input) { return formatIs(input, {"matroska"}); }

bool isImage(const AVFormatContext& input) {
  return formatIs(input, {"image2", "gif", "ico"}) || std::string_view(input.iformat->name).ends_with("_pipe");
}

bool isSequence(const AVFormatContext& input) { return formatIs(input, {"image2"}) && input.streams[0]->duration > 1; }

Codec openDecoder(const AVCodecParameters& parameters, int threads, const InputOptions& reading, AVBufferRef* device) {
  const std::string name = avcodec_get_name(parameters.codec_id);
  const AVCodec* decoder = reading.decoderFor(parameters);
  if (decoder == nullptr) throw Failure("This FFmpeg has no decoder for " + name + ".");
  Codec codec(allocated(avcodec_alloc_context3(decoder)));
  check(avcodec_parameters_to_context(codec.get(), &parameters), "Cannot set up the " + name + " decoder");
  codec->pkt_timebase = kFlickBase;
  codec->thread_count = threads;
  // FFmpeg goes back to software by itself where the device cannot take the stream.
  if (device != nullptr) codec->hw_device_ctx = allocated(av_buffer_ref(device));
  codec->flags2 |= AV_CODEC_FLAG2_SKIP_MANUAL;
  Dictionary options;
  for (const auto& [key, value] : reading.options) {
    // These describe raw input to its demuxer, which has passed them on already.
    if (!isOneOf(key, {"video_size", "pixel_format", "ch_layout", "channel_layout"})) options.set(key, value);
  }
  check(avcodec_open2(codec.get(), decoder, options.address()), "Cannot start the " + name + " decoder");
  return codec;
}

SkipSamples skipSamplesOf(const AVPacket& packet) {
  size_t size = 0;
  const uint8_t* data = av_packet_get_side_data(&packet, AV_PKT_DATA_SKIP_SAMPLES, &size);
  if (data == nullptr || size < 8) return {};
  return {AV_RL32(data), AV_RL32(data + 4)};
}

bool durationsIncludePadding(const AVFormatContext& input) { return !isMp4(input); }

int64_t wmaFrameLength(AVCodecID codec, int sampleRate) {
  if (!isOneOf(codec, {AV_CODEC_ID_WMAV1, AV_CODEC_ID_WMAV2})) return 0;
  return sampleRate <= 16'000 ? 512 : sampleRate <= (codec == AV_CODEC_ID_WMAV1 ? 32'000 : 22'050) ? 1024 : 2048;
}

int64_t primingOf(const AVCodecParameters& parameters, const AVPacket& first) {
  const int64_t asked =
      std::max(skipSamplesOf(first).head, 2 * wmaFrameLength(parameters.codec_id, parameters.sample_rate));
  return asked == 0 && parameters.codec_id == AV_CODEC_ID_OPUS ? parameters.initial_padding : asked;
}

}  // namespace cutty
