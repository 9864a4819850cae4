// A render's request and its report. src/engine/types.ts describes the members.
#pragma once

#include "encode/muxer.h"
#include "media/media_file.h"

namespace cutty {

enum class CodingMode { convert, preset, match, alike, smart, copy };

struct SoundLevel {
  double loudness = 0;
  double truePeak = 0;
};

struct StreamJob {
  Plan plan;
  Encoding encoding;
  std::vector<PlanClip> untouched;
  std::vector<std::string> parts;
  bool reformats = false;
  bool exactCuts = false;
  std::optional<SoundLevel> level;

  const Plan& timeline() const { return reformats ? *plan.sources.at(0).nested : plan; }
};

struct SubtitleJob {
  AVCodecID codec = AV_CODEC_ID_SUBRIP;
  std::string header;
  std::string language;
  std::vector<std::pair<Range, std::string>> cues;
};

struct StreamLabel {
  AVMediaType type = AVMEDIA_TYPE_AUDIO;
  int index = 0;
  std::optional<std::string> title;
  std::optional<std::string> language;
  bool isDefault = false;
};

struct Finishing {
  Options tags;
  std::vector<StreamLabel> streams;
  std::string cover;
  std::vector<std::string> attachments;
  int quarterTurns = 0;
};

struct RenderJob {
  Range range;
  Destination destination;
  CodingMode treatment = CodingMode::convert;
  std::vector<StreamJob> video;
  std::vector<StreamJob> audio;
  std::vector<Chapter> chapters;
  bool metadata = true;
  bool dryRun = false;
  std::optional<Range> part;
  std::string glimpse;
  std::vector<SubtitleJob> subtitles;
  bool dropsSubtitles = false;
  std::vector<Flicks> entries;
  Finishing finishing;

  bool mayCopy() const { return treatment >= CodingMode::alike; }
};

struct StreamReport {
  StreamKind kind = StreamKind::video;
  std::string codec;
  std::vector<Range> copied;
  bool lossless = false;
  std::string reencodeReason;
  bool divisible = false;
  int64_t bitrate = 0;
  std::optional<SoundLevel> level;
};

struct RenderReport {
  int64_t frames = 0;
  std::vector<StreamReport> streams;
  std::vector<std::string> notices;
};

}  // namespace cutty
