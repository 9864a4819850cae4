#pragma once

#include <mutex>

#include "audio/sound_readers.h"
#include "play/cue.h"

namespace cutty {

// Plays sound on a device, one run at a time. The device is open only while it does.
class Deck {
 public:
  explicit Deck(Library& library) : readers_(library, Quality::draft) {}

  // Its progress is the place on the timeline that is being heard, in flicks.
  void play(const CueBoard& board, Run run, const std::string& device, Task& task);

 private:
  // Guards the device and `readers_`.
  std::mutex lock_;
  SoundReaders readers_;
};

}  // namespace cutty
