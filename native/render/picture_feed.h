#pragma once

#include "compose/compositor.h"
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

 private:
  const Passage* passageAt(Flicks time) const;
  SharedFrame composed(Moment moment, const PictureShape& shape, Task& task);

  const Plan& plan_;
  const std::span<const Passage> passages_;
  const Orientation orientation_;
  Compositor compositor_;
};

}  // namespace cutty
