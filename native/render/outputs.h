// Each stream of a render chooses how it is made: spliced, encoded like its source, or encoded by the preset.
#pragma once

#include "render/job.h"
#include "render/levelled_sound.h"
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
  // The source stream whose tags the output takes; absent if the range has no clips.
  std::optional<SourceClip> origin;
  // Set if the output is coded like its origin, so that the origin's side data applies to it.
  bool matchesOrigin = false;
  // Set if every packet is copied.
  bool whole = false;
  // An upper bound on the number of packets; 0 if unknown.
  int64_t packets = 0;
  std::function<int64_t()> frames;
  // If set, this is long work that must come before the first packet is encoded.
  std::function<void(Task&)> prepare;
  // If set, this adds to the report what is known only after the last packet.
  std::function<void()> conclude;

  std::optional<PictureFeed> pictures;
  std::optional<SoundFeed> sound;
  std::optional<LevelledSound> levelled;
};

// Both add their stream to the muxer and to the report.
std::unique_ptr<Output> videoOutput(const RenderRun& run, const StreamJob& job);
std::unique_ptr<Output> soundOutput(const RenderRun& run, const StreamJob& job);

// Whether cuts may fall between the plan's frames. A format with a fixed frame rate does not allow that.
bool cutsExactly(const RenderRun& run, const StreamJob& job);
// Creates an Output, and finds its source clips and its origin.
std::unique_ptr<Output> startOutput(const RenderRun& run, const StreamJob& job, StreamKind kind);
// Why the output cannot use the main clip's codec; empty if it can.
std::string whyCodecDiffers(const RenderRun& run, const StreamJob& job, const SourceClip& mainClip);

}  // namespace cutty
