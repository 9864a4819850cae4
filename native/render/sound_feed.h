#pragma once

#include "audio/mixer.h"
#include "splice/sound_splice.h"

namespace cutty {

// The samples of an output, numbered from its start. `plan` must outlive it.
class SoundFeed {
 public:
  SoundFeed(MediaLibrary& library, const Plan& plan, Range range, const SoundFormat& format);

  // Where the sound steps at a cut, it then dips for a moment in place of clicking.
  void smoothSeams(const std::vector<SourceClip>& sourceClips);
  // These then come from their sources, as they were moved.
  void follow(std::vector<SoundRun> runs, int64_t length);

  void read(int64_t first, int64_t count, Samples& into, Task& task);

 private:
  void readUnsmoothed(int64_t first, int64_t count, Samples& into, Task& task);
  bool clicksAt(int64_t seam, Task& task);

  const Plan& plan_;
  const Range range_;
  const AVRational rate_;
  const int64_t origin_;
  const int64_t reach_;
  SoundReaders readers_;
  Mixer mixer_;
  // Whether each clicks, once that is known.
  std::map<int64_t, std::optional<bool>> seams_;
  std::vector<SoundRun> runs_;
  std::unique_ptr<SoundReader> reader_;
  const StreamInfo* readerStream_ = nullptr;
  Samples scratch_;
};

}  // namespace cutty
