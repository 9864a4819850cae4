#pragma once

#include "compose/plan.h"
#include "media/media_library.h"

namespace cutty {

// A stretch of the timeline that is one stream of one file, untouched.
struct SourceClip {
  std::shared_ptr<const MediaFile> file;
  const StreamInfo* stream = nullptr;
  PlanClip clip;

  // Picture only: it runs from the frame on screen at the first of these source times to the one at the last.
  Flicks firstLookup = 0;
  Flicks lastLookup = 0;

  // Where the frame with that source time starts on the timeline.
  Flicks place(Flicks frame) const;
};

// The parts of `clips` that their sources can really supply. With `exactCuts`, a picture's clips start and end at their
// sources' own frames, and are not moved to the plan's.
std::vector<SourceClip> sourceClipsOf(MediaLibrary& library, const Plan& plan, const std::vector<PlanClip>& clips,
                                      StreamKind kind, bool exactCuts, Task& task);

// The one whose stream lasts longest in all; there must be some.
const SourceClip& mainClipOf(const std::vector<SourceClip>& sourceClips);

}  // namespace cutty
