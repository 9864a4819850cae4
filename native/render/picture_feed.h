#pragma once

#include <chrono>
#include "compositor/compositor.h"
#include "splice/passage.h"

namespace cutty {

// The frames of an output. In a passage they are the source's own, at its own times; elsewhere the compositor's, at
// the plan's rate. `plan` and `passages` must outlive it.
class PictureFeed {
 public:
  // The output is stored so that `orientation` stands it upright.
  PictureFeed(Library& library, const Plan& plan, std::span<const Passage> passages, Orientation orientation);

  TimedFrame at(Flicks time, const PictureShape& shape, Task& task);
  // Starts decoding for a later call.
  void prepare(Flicks time, Task& task);

  // From now on, a small JPEG of a recent frame is kept in that file, unless the path is empty.
  void showIn(std::string path) { glimpse_ = std::move(path); }

 private:
  TimedFrame frameAt(Flicks time, const PictureShape& shape, Task& task);
  void writeGlimpse(const SharedFrame& frame);
  const Passage* passageAt(Flicks time) const;
  SharedFrame composed(Moment moment, const PictureShape& shape, Task& task);

  const Plan& plan_;
  const std::span<const Passage> passages_;
  const Orientation orientation_;
  Compositor compositor_;
  std::string glimpse_;
  std::chrono::steady_clock::time_point nextGlimpse_;
};

}  // namespace cutty
