#pragma once

#include "compose/plan.h"
#include "media/media_library.h"

namespace cutty {

// A range of the timeline that plays one stream of one file unaltered, and so might be copied.
struct SourceClip {
  std::shared_ptr<const MediaFile> file;
  const StreamInfo* stream = nullptr;
  PlanClip clip;

  // For video, the clip runs from the frame on screen at the first of these source times to the one at the last.
  Flicks firstLookup = 0;
  Flicks lastLookup = 0;

  // The timeline position of the frame that starts at this source time.
  Flicks place(Flicks frame) const;
};

// Opens the sources of `clips`, and trims the clips to what those sources hold. With `exactCuts`, video clips start and
// end at their sources' own frames instead of on the plan's grid.
std::vector<SourceClip> sourceClipsOf(MediaLibrary& library, const Plan& plan, const std::vector<PlanClip>& clips,
                                      StreamKind kind, bool exactCuts, Task& task);

// A clip of the stream that is used for longest, whose codec the output takes. There must be at least one clip.
const SourceClip& mainClipOf(const std::vector<SourceClip>& sourceClips);

}  // namespace cutty
