#pragma once

#include <optional>

#include "media/vpx.h"

namespace cutty {

// QuickTime's tags for AVC-Intra, such as ai15. Such a stream has no header, since its tag says it all.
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
  bool hasVariableTiming() const {
    return isMp4() || isMatroska() || isProgramStream() || isOneOf(name(), {"mpegts", "flv", "asf", "nut", "ivf"});
  }
  // Its specification or its muxer wants the picture as the first stream.
  bool needsPictureFirst() const { return name().starts_with("mxf") || isOneOf(name(), {"gxf", "ogg", "ogv", "dv"}); }
  // It stores no times, only the order of each stream.
  bool lacksTimestamps() const { return name() == "avi"; }
  // Whether sound can start before time 0, with that part left unheard.
  bool hidesPrimingOf(AVCodecID codec) const;

  // Whether that demuxer is the one that reads this format.
  bool isReadBy(const std::string& demuxer) const;
  // `demuxer` is the one that read the stream.
  bool holds(const AVCodecParameters& stream, const std::string& demuxer = "") const;
  // Whether a stream of that codec keeps the alpha that its encoder takes.
  bool holdsAlphaOf(AVCodecID codec) const { return !isVpx(codec) || isMatroska(); }
  // The source's tag where it means the same here, else 0 for the muxer to choose.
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

// By a file's extension or a muxer's name. Nothing unless that makes one file of picture or sound, or a row of images.
std::optional<DefaultFormat> defaultFormatOf(const std::string& type);

}  // namespace cutty
