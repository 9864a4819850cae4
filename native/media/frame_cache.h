#pragma once

#include <list>
#include <map>
#include <mutex>

#include "media/video_decoder.h"

namespace cutty {

size_t bytesOf(const AVFrame& frame);

// Decoded frames of all sources, the least recently used dropped beyond a budget in bytes.
class FrameCache {
 public:
  explicit FrameCache(size_t budget) : budget_(budget), allocator_(std::make_shared<PictureAllocator>(budget / 2)) {}

  size_t budget() const { return budget_; }
  size_t bytes() const;
  const std::shared_ptr<PictureAllocator>& allocator() const { return allocator_; }
  // Copies a frame into the shared allocator once the cache is an eighth full. Some decoders and filters use their own
  // pools, which never shrink.
  SharedFrame fitToKeep(SharedFrame frame) const {
    return bytes() > budget_ / 8 ? allocator_->adopt(std::move(frame)) : frame;
  }
  std::optional<TimedFrame> find(const std::string& source, Flicks time);
  void add(const std::string& source, TimedFrame frame);
  // Drops one frame, the least recently used, if there are more than `count`.
  void dropOneBeyond(size_t count);
  // Drops the frame that ends at `time`.
  void dropBefore(const std::string& source, Flicks time);

 private:
  using Key = std::pair<std::string, Flicks>;
  struct Entry {
    TimedFrame frame;
    std::list<Key>::iterator use;
  };

  void drop(std::map<Key, Entry>::iterator entry);

  const size_t budget_;
  const std::shared_ptr<PictureAllocator> allocator_;
  // Guards everything below.
  mutable std::mutex lock_;
  std::map<Key, Entry> entries_;
  std::list<Key> oldestFirst_;
  size_t bytes_ = 0;
};

}  // namespace cutty
