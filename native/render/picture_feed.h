#pragma once

#include <chrono>
#include "compositor/compositor.h"
#include "splice/source_clip.h"

namespace cutty {

// The frames of an output. In a passage they are the source's own, at its own times; elsewhere the compositor's, at
// the plan's rate. `plan` and `sourceClips` must outlive it.
class PictureFeed {
 public:
  // The output is stored so that `orientation` stands it upright.
  PictureFeed(MediaLibrary& library, const Plan& plan, std::span<const SourceClip> sourceClips,
              Orientation orientation);

  TimedFrame at(Flicks time, const PictureShape& shape, Task& task);
  // Starts decoding for a later call.
  void prepare(Flicks time, Task& task);

  // From now on, a small JPEG of a recent frame is kept in that file, unless the path is empty.
  void setThumbnailPath(std::string path) { thumbnailPath_ = std::move(path); }

 private:
  TimedFrame frameAt(Flicks time, const PictureShape& shape, Task& task);
  void writeThumbnail(const SharedFrame& frame);
  const SourceClip* sourceClipAt(Flicks time) const;
  SharedFrame composed(Moment moment, const PictureShape& shape, Task& task);

  const Plan& plan_;
  const std::span<const SourceClip> sourceClips_;
  const Orientation orientation_;
  Compositor compositor_;
  std::string thumbnailPath_;
  std::chrono::steady_clock::time_point nextThumbnail_;
};

}  // namespace cutty
