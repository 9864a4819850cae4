#pragma once

#include <chrono>
#include "compositor/compositor.h"
#include "splice/source_clip.h"

namespace cutty {

// Supplies the frames of an output. Within a source clip they are the source's own, at its own times; elsewhere they
// are composited at the plan's rate. `plan` and `sourceClips` must outlive the feed.
class PictureFeed {
 public:
  // `orientation` is the output's display rotation, so frames are supplied with its inverse applied.
  PictureFeed(MediaLibrary& library, const Plan& plan, std::span<const SourceClip> sourceClips,
              Orientation orientation);

  TimedFrame at(Flicks time, const PictureShape& shape, Task& task);
  // Starts decoding for a later call to `at`.
  void prepare(Flicks time, Task& task);

  // Keeps a small JPEG of a recent frame in this file from now on, unless the path is empty.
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
