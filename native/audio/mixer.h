#pragma once

#include "audio/sound_reader.h"
#include "compose/plan.h"
#include "media/library.h"

namespace cutty {

// Sums tracks of a plan into the channels of `format`, at its rate. `plan` and `tracks` must outlive it.
class Mixer {
 public:
  Mixer(Library& library, const Plan& plan, std::span<const PlanTrack> tracks, SoundFormat format)
      : library_(library), plan_(plan), tracks_(tracks), format_(std::move(format)), cursors_(tracks.size()) {}

  // Samples are numbered from the start of the timeline.
  void mix(int64_t first, int64_t count, Samples& into, Task& task);

 private:
  struct Cursor {
    size_t source = 0;
    std::unique_ptr<SoundReader> reader;
    std::unique_ptr<Mixer> nested;
  };

  // Into `scratch_`.
  void read(Cursor& cursor, size_t source, int64_t first, int64_t count, Task& task);

  Library& library_;
  const Plan& plan_;
  const std::span<const PlanTrack> tracks_;
  const SoundFormat format_;
  // One a track.
  std::vector<Cursor> cursors_;
  Samples scratch_;
};

}  // namespace cutty
