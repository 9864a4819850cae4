// Each stream of a render chooses how it is made: spliced, encoded like its source, or encoded by the preset.
#pragma once

#include "render/job.h"
#include "render/picture_feed.h"
#include "render/sound_feed.h"
#include "splice/spliced_sound.h"
#include "splice/spliced_video.h"

namespace cutty {

// What the streams of one render share.
struct Production {
  Library& library;
  const RenderJob& job;
  Muxer& muxer;
  RenderReport& report;
  int leastReorderDepth;
  InBandSets inBandSets;
  Task& task;
};

struct Output {
  std::unique_ptr<OutputStream> maker;
  AVStream* stream = nullptr;
  std::vector<Passage> passages;
  // The stream whose tags it takes; absent where the range is empty.
  std::optional<Passage> origin;
  // It is coded as its origin is, so what describes that describes it.
  bool likeOrigin = false;
  // No packet is encoded.
  bool whole = false;
  // At most this many are written; 0 where that is unknown.
  int64_t packets = 0;
  std::function<int64_t()> frames;

  std::optional<PictureFeed> pictures;
  std::optional<SoundFeed> sound;
};

// Each adds its stream to the muxer and its account to the report.
std::unique_ptr<Output> videoOutput(const Production& production, const StreamJob& job);
std::unique_ptr<Output> soundOutput(const Production& production, const StreamJob& job);

// A format with a fixed frame rate has no place for a cut between two of its frames.
bool cutsExactly(const Production& production, const StreamJob& job);
// With its passages and origin found.
std::unique_ptr<Output> startOutput(const Production& production, const StreamJob& job, StreamKind kind);
// Why the output cannot be coded as the lead is; empty if it can.
std::string codecObstacle(const Production& production, const StreamJob& job, const Passage& lead);

}  // namespace cutty
