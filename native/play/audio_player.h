#pragma once

#include <mutex>

#include "audio/sound_readers.h"
#include "play/transport.h"

namespace cutty {

// Plays the timeline's sound on a device, one range at a time. The device is open only while it plays.
class AudioPlayer {
 public:
  explicit AudioPlayer(MediaLibrary& library) : readers_(library, Quality::draft) {}

  // Plays `run`. The task's progress is the timeline position that is being heard, in flicks.
  void play(const SharedTransport& board, PlayRange run, const std::string& device, Task& task);

 private:
  // Guards the device and `readers_`.
  std::mutex lock_;
  SoundReaders readers_;
};

}  // namespace cutty
