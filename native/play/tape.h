#pragma once

#include "audio/sound_readers.h"
#include "play/cue.h"

namespace cutty {

// The sound of one run in stereo, at any speed and in either direction, with the pitch that a tape would give.
class Tape {
 public:
  Tape(SoundReaders& readers, Run run, int rate);

  // In samples of the output.
  int64_t length() const { return length_; }
  // Reads never go back. Past the end there is silence.
  void read(const Cue& cue, int64_t first, int64_t count, Samples& into, Task& task);

 private:
  void wind(const Cue& cue, Range needed, Task& task);

  SoundReaders& readers_;
  const Run run_;
  const int rate_;
  // In reverse the timeline's samples are mirrored about 0, so that these always count up.
  const int64_t start_;
  const int64_t length_;
  int64_t woundFrom_ = 0;
  Samples wound_;
  Samples mix_;
};

}  // namespace cutty
