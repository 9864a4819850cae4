// Each stream of a render chooses how it is made: spliced, encoded like its source, or encoded by the preset.
#pragma once

#include "render/job.h"
#include "render/picture_feed.h"
#include "render/sound_feed.h"
#include "splice/spliced_sound.h"
#include "splice/spliced_video.h"

namespace cutty {

// What the streams of one render share.
struct RenderRun {
  MediaLibrary& library;
  const RenderJob& job;
  Muxer& muxer;
  RenderReport& report;
  int minReorderDepth;
  InBandSets inBandSets;
  Task& task;
};

struct Output {
  std::unique_ptr<OutputStream> writer;
  AVStream* stream = nullptr;
  std::vector<SourceClip> sourceClips;
  // The stream whose tags it takes; absent where the range is empty.
  std::optional<SourceClip> origin;
  // It is coded as its origin is, so what describes that describes it.
  bool matchesOrigin = false;
  // No packet is encoded.
  bool whole = false;
  // At most this many are written; 0 where that is unknown.
  int64_t packets = 0;
  std::function<int64_t()> frames;

  std::optional<PictureFeed> pictures;
  std::optional<SoundFeed> sound;
};

// Each adds its stream to the muxer and its account to the report.
std::unique_ptr<Output> videoOutput(const RenderRun& run, const StreamJob& job);
std::unique_ptr<Output> soundOutput(const RenderRun& run, const StreamJob& job);

// A format with a fixed frame rate has no place for a cut between two of its frames.
bool cutsExactly(const RenderRun& run, const StreamJob& job);
// With its passages and origin found.
std::unique_ptr<Output> startOutput(const RenderRun& run, const StreamJob& job, StreamKind kind);
// Why the output cannot be coded as the lead is; empty if it can.
std::string whyCodecDiffers(const RenderRun& run, const StreamJob& job, const SourceClip& lead);

}  // namespace cutty
