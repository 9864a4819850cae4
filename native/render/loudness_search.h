// Finds the levelling that gives a sound a loudness, by trial: the limiter and a lossy encoder both change the result.
#pragma once

#include "render/job.h"
#include "render/levelled_sound.h"

namespace cutty {

// Runs through the whole sound with a levelling, and measures it.
using LevelTrial = std::function<SoundLevel(Levelling levelling, Task& task)>;

struct LevelTrials {
  LevelTrial beforeEncoder;
  // Empty if the encoder loses nothing.
  LevelTrial afterEncoder;
  // The first guess at how many dB the encoder adds to the highest peak.
  double likelyOvershoot = 0;
};

// Silence is left as it is. If the target is out of reach, the peak limit comes first.
Levelling findLevelling(const SoundLevel& target, const LevelTrials& trials, Task& task);

}  // namespace cutty
