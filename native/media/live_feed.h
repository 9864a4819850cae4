#pragma once

#include <mutex>

#include "media/av.h"
#include "media/samples.h"

namespace cutty {

// The latest picture and sound of a capture, for the monitor and for the timeline's live sources.
class LiveFeed {
 public:
  static constexpr int kRate = 48'000;

  // Returns null while nothing is being captured.
  SharedFrame picture() const {
    const std::lock_guard lock(lock_);
    return picture_;
  }

  void show(SharedFrame picture) {
    const std::lock_guard lock(lock_);
    picture_ = std::move(picture);
  }

  // Appends stereo sound.
  void add(const Samples& sound) {
    const std::lock_guard lock(lock_);
    for (int64_t index = 0; index < lengthOf(sound); ++index, ++heard_) {
      for (size_t side = 0; side < 2; ++side) ring_[side][heard_ % kKept] = sound[side][index];
    }
  }

  // The number of samples added so far.
  int64_t heard() const {
    const std::lock_guard lock(lock_);
    return heard_;
  }

  // Samples that are no longer kept, or have not come yet, read as silence.
  void read(int64_t first, int64_t count, Samples& into) const {
    makeSilent(into, 2, count);
    const std::lock_guard lock(lock_);
    for (int64_t sample = std::max({first, heard_ - kKept, int64_t{0}}); sample < std::min(first + count, heard_);
         ++sample) {
      for (size_t side = 0; side < 2; ++side) into[side][sample - first] = ring_[side][sample % kKept];
    }
  }

  void clear() {
    const std::lock_guard lock(lock_);
    picture_.reset();
    heard_ = 0;
  }

 private:
  static constexpr int64_t kKept = 2 * kRate;

  // Guards everything below.
  mutable std::mutex lock_;
  SharedFrame picture_;
  Samples ring_ = Samples(2, std::vector<float>(kKept));
  int64_t heard_ = 0;
};

}  // namespace cutty
