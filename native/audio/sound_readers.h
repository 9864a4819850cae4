#pragma once

#include "audio/sound_reader.h"
#include "compose/plan.h"
#include "compose/scaler.h"
#include "effects/registry.h"
#include "media/media_library.h"

namespace cutty {

// Reads the samples of any source, through a small pool of decoders that follow the positions being read.
class SoundReaders {
 public:
  explicit SoundReaders(MediaLibrary& library, Quality quality = Quality::best)
      : quality(quality), live(library.live), library_(library) {}

  // At draft quality, effects that depend on earlier sound get only a short preroll.
  const Quality quality;
  const LiveFeed& live;
  EffectStateCache effectStates;

  // Call this before the reads for each block of output. It closes idle decoders.
  void nextBlock();
  void read(const PlanSource& source, int rate, int64_t first, int64_t count, Samples& into, Task& task);

 private:
  struct Cursor {
    int stream;
    int rate;
    std::shared_ptr<const MediaFile> file;
    std::unique_ptr<SoundReader> reader;
    int64_t next = 0;
    int64_t lastUse = 0;
  };

  MediaLibrary& library_;
  std::vector<Cursor> cursors_;
  int64_t blocks_ = 0;
};

}  // namespace cutty
