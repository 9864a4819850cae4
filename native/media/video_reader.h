#pragma once

#include <condition_variable>
#include <exception>
#include <thread>

#include "media/frame_cache.h"

namespace cutty {

enum class Direction { backward = -1, none = 0, forward = 1 };

// One decoder on its own thread. It fills the cache with the frame asked for and with those likely to be asked next.
class VideoReader {
 public:
  VideoReader(std::shared_ptr<const MediaFile> file, const StreamInfo& stream, FrameCache& cache,
              std::shared_ptr<HardwareDevice> hardware);
  VideoReader(const VideoReader&) = delete;
  VideoReader& operator=(const VideoReader&) = delete;
  ~VideoReader();

  static std::string sourceName(const MediaFile& file, const StreamInfo& stream);

  const std::string& source() const { return source_; }
  // Starts on the frame at `time` without waiting for it.
  void prepare(Flicks time, Direction direction);
  TimedFrame frameAt(Flicks time, Direction direction);

 private:
  // The frame at `goal` is missing; frames from `keepFrom` on are worth keeping on the way to it.
  struct DecodeTarget {
    Flicks goal;
    Flicks keepFrom;
  };

  void aim(Flicks time, Direction direction);
  std::optional<DecodeTarget> nextTarget();
  void work();
  Flicks spanOfCacheShare(size_t divisor) const;

  const std::shared_ptr<const MediaFile> file_;
  const StreamInfo& stream_;
  const std::string source_;
  FrameCache& cache_;
  const std::shared_ptr<HardwareDevice> hardware_;

  // Guards everything below; never held while decoding.
  std::mutex lock_;
  std::condition_variable changed_;
  Flicks wanted_ = 0;
  Direction direction_ = Direction::none;
  // Every frame from `wanted_` to this time has been decoded. It never moves back, so a small cache cannot cause a
  // loop.
  Flicks frontier_ = 0;
  bool active_ = false;
  bool awaited_ = false;
  std::optional<TimedFrame> delivered_;
  std::exception_ptr failure_;
  bool stopping_ = false;

  std::thread thread_;
};

}  // namespace cutty
