#pragma once

#include "audio/mixer.h"
#include "splice/sound_splice.h"

namespace cutty {

// Supplies the samples of an output, numbered from its start. `plan` must outlive the feed.
class SoundFeed {
 public:
  SoundFeed(MediaLibrary& library, const Plan& plan, Range range, const SoundFormat& format);

  // Registers the cuts. At any that would click, the sound is faded out and in over a few milliseconds.
  void smoothSeams(const std::vector<SourceClip>& sourceClips);
  // Takes the sound of these runs straight from their sources, shifted as their copied packets are.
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
  // Whether the seam at each sample clicks, once that has been measured.
  std::map<int64_t, std::optional<bool>> seams_;
  std::vector<SoundRun> runs_;
  std::unique_ptr<SoundReader> reader_;
  const StreamInfo* readerStream_ = nullptr;
  Samples scratch_;
};

}  // namespace cutty
