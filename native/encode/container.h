#pragma once

#include <optional>

#include "media/vpx.h"

namespace cutty {

// Whether this is one of QuickTime's tags for AVC-Intra, such as ai15. Such a tag implies the parameter sets.
inline bool isAvcIntraTag(uint32_t tag) {
  return (tag & 0xffff) == MKTAG('a', 'i', 0, 0) || tag == MKTAG('A', 'V', 'i', 'n');
}

// What an output format can hold.
class Container {
 public:
  explicit Container(const std::string& muxer);

  const AVOutputFormat& format() const { return *format_; }
  std::string name() const { return format_->name; }

  bool isMp4() const { return isOneOf(name(), {"mp4", "mov", "ipod", "3gp", "3g2", "f4v", "psp", "ismv"}); }
  bool isMatroska() const { return isOneOf(name(), {"matroska", "webm"}); }
  bool isProgramStream() const { return isOneOf(name(), {"mpeg", "vob", "dvd", "vcd", "svcd"}); }
  bool isOgg() const { return isOneOf(name(), {"ogg", "oga", "ogv", "opus", "spx"}); }
  // Whether the format holds only a picture, with no sound, subtitles or tags.
  bool isBare() const { return format_->audio_codec == AV_CODEC_ID_NONE; }
  bool hasVariableTiming() const {
    return isMp4() || isMatroska() || isProgramStream() || isOneOf(name(), {"mpegts", "flv", "asf", "nut", "ivf"});
  }
  // Whether the format's specification or muxer needs video as the first stream.
  bool needsPictureFirst() const { return name().starts_with("mxf") || isOneOf(name(), {"gxf", "ogg", "ogv", "dv"}); }
  // Whether the format stores only the order of each stream's packets, with no times.
  bool lacksTimestamps() const { return name() == "avi"; }
  // Whether sound can start before time 0, with that part left unplayed.
  bool hidesPrimingOf(AVCodecID codec) const;

  // Whether this format is the one that `demuxer` reads.
  bool isReadBy(const std::string& demuxer) const;
  // Whether the format can hold the stream. `demuxer` is the one that read the stream from its source.
  bool holds(const AVCodecParameters& stream, const std::string& demuxer = "") const;
  // Whether this format keeps the alpha that the codec's encoder writes.
  bool holdsAlphaOf(AVCodecID codec) const { return !isVpx(codec) || isMatroska(); }
  // The source's codec tag if it means the same in this format, or else 0 to let the muxer choose.
  uint32_t tagFor(const AVCodecParameters& stream) const;

 private:
  bool acceptsInHeader(const AVCodecParameters& stream) const;

  const AVOutputFormat* format_;
};

// How FFmpeg would write a file. An encoder is empty where the format has no such stream.
struct DefaultFormat {
  std::string muxer;
  std::string videoEncoder;
  std::string audioEncoder;
};

// Looks up a file extension or a muxer's name. Returns nothing unless the format writes picture or sound to a single
// file or to an image sequence.
std::optional<DefaultFormat> defaultFormatOf(const std::string& type);

}  // namespace cutty
