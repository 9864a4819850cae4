#include "encode/container.h"

namespace cutty {

Container::Container(const std::string& muxer) : format_(av_guess_format(muxer.c_str(), nullptr, nullptr)) {
  if (format_ == nullptr || ((format_->flags & AVFMT_NOFILE) != 0 && !isOneOf(muxer, {"image2", "null"}))) {
    throw Failure("This FFmpeg cannot write single files in the format " + muxer + ".");
  }
}

bool Container::hidesPrimingOf(AVCodecID codec) const {
  return isMp4() || name() == "mp3" || (codec == AV_CODEC_ID_OPUS && (isMatroska() || isOgg()));
}

bool Container::isReadBy(const std::string& demuxer) const {
  const std::string family = isMp4()                                         ? "mov"
                             : isMatroska()                                  ? "matroska"
                             : isProgramStream()                             ? "mpeg"
                             : isOgg()                                       ? "ogg"
                             : isOneOf(name(), {"mpeg1video", "mpeg2video"}) ? "mpegvideo"
                                                                             : name();
  return demuxer.substr(0, demuxer.find(',')) == family;
}

// Some formats have explicit lists, since their muxers accept any codec and write what no player can identify.
bool Container::holds(const AVCodecParameters& stream, const std::string& demuxer) const {
  const AVCodecID codec = stream.codec_id;
  if (name() == "mpegts") {
    return isOneOf(codec, {AV_CODEC_ID_H264, AV_CODEC_ID_HEVC, AV_CODEC_ID_MPEG1VIDEO, AV_CODEC_ID_MPEG2VIDEO,
                           AV_CODEC_ID_MPEG4, AV_CODEC_ID_AAC, AV_CODEC_ID_AAC_LATM, AV_CODEC_ID_AC3, AV_CODEC_ID_EAC3,
                           AV_CODEC_ID_MP2, AV_CODEC_ID_MP3, AV_CODEC_ID_OPUS, AV_CODEC_ID_DTS,
                           AV_CODEC_ID_DVB_SUBTITLE, AV_CODEC_ID_DVB_TELETEXT});
  }
  if (isProgramStream()) {
    return isOneOf(codec,
                   {AV_CODEC_ID_MPEG1VIDEO, AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_H264, AV_CODEC_ID_MP2, AV_CODEC_ID_MP3,
                    AV_CODEC_ID_AC3, AV_CODEC_ID_DTS, AV_CODEC_ID_PCM_DVD, AV_CODEC_ID_DVD_SUBTITLE});
  }
  if (name() == "mxf") {
    if (isOneOf(codec, {AV_CODEC_ID_PCM_S16LE, AV_CODEC_ID_PCM_S24LE})) return stream.sample_rate == 48'000;
    return isOneOf(
        codec, {AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_H264, AV_CODEC_ID_DNXHD, AV_CODEC_ID_DVVIDEO, AV_CODEC_ID_PRORES});
  }
  if (name() == "dv") return isOneOf(codec, {AV_CODEC_ID_DVVIDEO, AV_CODEC_ID_PCM_S16LE});
  if (isOneOf(name(), {"ogg", "oga", "ogv"})) {
    return isOneOf(codec, {AV_CODEC_ID_VORBIS, AV_CODEC_ID_OPUS, AV_CODEC_ID_FLAC, AV_CODEC_ID_SPEEX,
                           AV_CODEC_ID_THEORA, AV_CODEC_ID_VP8});
  }
  // Whoever converts a file to one of these expects plain samples.
  if (isOneOf(name(), {"wav", "w64", "aiff"}) && av_get_exact_bits_per_sample(codec) < 8 && !isReadBy(demuxer))
    return false;
  // ASF takes any codec that AVI does, but its players know only Microsoft's.
  if (name() == "asf" && !isReadBy(demuxer)) {
    return isOneOf(codec,
                   {AV_CODEC_ID_WMV1, AV_CODEC_ID_WMV2, AV_CODEC_ID_MSMPEG4V3, AV_CODEC_ID_WMAV1, AV_CODEC_ID_WMAV2});
  }
  if (codec == AV_CODEC_ID_MOV_TEXT) return isMp4();
  if (isOneOf(codec, {format_->video_codec, format_->audio_codec})) return true;
  // QuickTime also takes codecs by AVI's tags, such as CineForm, though FFmpeg does not list those.
  const bool isListed =
      avformat_query_codec(format_, codec, FF_COMPLIANCE_NORMAL) == 1 || (name() == "mov" && isReadBy(demuxer));
  return isListed && acceptsInHeader(stream);
}

bool Container::acceptsInHeader(const AVCodecParameters& parameters) const {
  AVFormatContext* trial = nullptr;
  if (avformat_alloc_output_context2(&trial, format_, nullptr, nullptr) < 0) throw std::bad_alloc();
  const std::unique_ptr<AVFormatContext, Release<avformat_free_context>> owner(trial);
  AVStream* stream = allocated(avformat_new_stream(trial, nullptr));
  if (avcodec_parameters_copy(stream->codecpar, &parameters) < 0 || avio_open_dyn_buf(&trial->pb) < 0)
    throw std::bad_alloc();
  stream->codecpar->codec_tag = tagFor(parameters);
  stream->time_base = {1, 25};
  const bool accepted = avformat_write_header(trial, nullptr) >= 0;
  uint8_t* written = nullptr;
  avio_close_dyn_buf(trial->pb, &written);
  av_free(written);
  trial->pb = nullptr;
  return accepted;
}

uint32_t Container::tagFor(const AVCodecParameters& stream) const {
  const bool known =
      format_->codec_tag != nullptr && av_codec_get_id(format_->codec_tag, stream.codec_tag) == stream.codec_id;
  return known && stream.codec_type == AVMEDIA_TYPE_VIDEO ? stream.codec_tag : 0;
}

std::optional<DefaultFormat> defaultFormatOf(const std::string& type) {
  const std::string file = "file." + type;
  const AVOutputFormat* format = av_guess_format(nullptr, file.c_str(), nullptr);
  if (format == nullptr) format = av_guess_format(type.c_str(), nullptr, nullptr);
  if (format == nullptr) return std::nullopt;
  const std::string muxer = format->name;
  const bool isChecksum = muxer.ends_with("crc") || muxer.ends_with("md5") || muxer.ends_with("hash");
  const bool isOneFile = (format->flags & AVFMT_NOFILE) == 0 && !muxer.starts_with("rtp");
  if (isChecksum || (!isOneFile && muxer != "image2")) return std::nullopt;
  const auto encoderFor = [&](AVMediaType kind) {
    const AVCodec* encoder = avcodec_find_encoder(av_guess_codec(format, nullptr, file.c_str(), nullptr, kind));
    return encoder != nullptr ? textOf(encoder->name) : "";
  };
  DefaultFormat usual{muxer, encoderFor(AVMEDIA_TYPE_VIDEO), encoderFor(AVMEDIA_TYPE_AUDIO)};
  // A format for sound names PNG for its cover art.
  if (usual.videoEncoder == "png" && format->audio_codec != AV_CODEC_ID_NONE) usual.videoEncoder.clear();
  if (usual.videoEncoder.empty() && usual.audioEncoder.empty()) return std::nullopt;
  return usual;
}

}  // namespace cutty
