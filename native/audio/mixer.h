#pragma once

#include "audio/sound_readers.h"
#include "effects/sound/context.h"

namespace cutty {

// Mixes the tracks of a plan into the channels of `format`, at its rate. `plan` must outlive the mixer.
class Mixer {
 public:
  Mixer(SoundReaders& readers, const Plan& plan, SoundFormat format);

  // Samples are numbered from the start of the timeline.
  void mix(int64_t first, int64_t count, Samples& into, Task& task);
  // Gives access to the sound at any point in the tracks' effect chains. The result must not outlive the mixer.
  SoundEffectRunner effectRunner(Task& task);
  // The peak level of each track in the last mix.
  const std::vector<float>& trackPeaks() const { return peaks_; }

 private:
  // A speaker's position: from -1 at the left or the back to 1 at the right or the front.
  struct Speaker {
    float side = 0;
    float front = 0;
    bool isCentre = false;
  };

  void sum(int64_t first, int64_t count, Samples& into, Task& task);
  void addClips(const PlanTrack& track, Range block, Samples& into, Task& task);
  void addClip(const PlanTrack& track, const PlanClip& clip, Range block, Samples& into, Task& task);
  void readClip(const PlanTrack& track, const PlanClip& clip, Range samples, Task& task);
  void readRetimed(const PlanTrack& track, const PlanClip& clip, Range samples, Task& task);
  void readSource(const PlanSource& source, int64_t first, int64_t count, Samples& into, Task& task);
  void route(const PlanSource& source, int64_t offset, Samples& into);
  void addTrack(const PlanTrack& track, Range block, Samples& into);

  SoundReaders& readers_;
  const Plan& plan_;
  const SoundFormat format_;
  const AVRational rate_;
  std::vector<Speaker> speakers_;
  std::vector<float> peaks_;
  // Scratch buffers: one clip in its own channels, its source before a change of speed, and one track in the output's
  // channels.
  Samples clip_;
  Samples unwarped_;
  Samples track_;
  std::vector<double> positions_;
  std::vector<float> gains_;
};

}  // namespace cutty
