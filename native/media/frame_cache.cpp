#include "media/frame_cache.h"

namespace cutty {

size_t bytesOf(const AVFrame& frame) {
  size_t bytes = sizeof frame;
  for (const AVBufferRef* buffer : frame.buf) bytes += buffer != nullptr ? buffer->size : 0;
  return bytes;
}

size_t FrameCache::bytes() const {
  const std::lock_guard lock(lock_);
  return bytes_;
}

std::optional<TimedFrame> FrameCache::find(const std::string& source, Flicks time) {
  const std::lock_guard lock(lock_);
  auto entry = entries_.upper_bound({source, time});
  if (entry == entries_.begin()) return std::nullopt;
  --entry;
  if (entry->first.first != source || !entry->second.frame.shown.contains(time)) return std::nullopt;
  oldestFirst_.splice(oldestFirst_.end(), oldestFirst_, entry->second.use);
  return entry->second.frame;
}

void FrameCache::add(const std::string& source, TimedFrame frame) {
  const std::lock_guard lock(lock_);
  const Key key{source, frame.shown.start};
  if (const auto old = entries_.find(key); old != entries_.end()) drop(old);
  bytes_ += bytesOf(*frame.frame);
  entries_[key] = {std::move(frame), oldestFirst_.insert(oldestFirst_.end(), key)};
  while (bytes_ > budget_ && entries_.size() > 1) drop(entries_.find(oldestFirst_.front()));
}

void FrameCache::dropOneBeyond(size_t count) {
  const std::lock_guard lock(lock_);
  if (entries_.size() > count) drop(entries_.find(oldestFirst_.front()));
}

void FrameCache::dropBefore(const std::string& source, Flicks time) {
  const std::lock_guard lock(lock_);
  const auto next = entries_.lower_bound({source, time});
  if (next != entries_.begin() && std::prev(next)->first.first == source &&
      std::prev(next)->second.frame.shown.end == time)
    drop(std::prev(next));
}

void FrameCache::drop(std::map<Key, Entry>::iterator entry) {
  bytes_ -= bytesOf(*entry->second.frame.frame);
  oldestFirst_.erase(entry->second.use);
  entries_.erase(entry);
}

}  // namespace cutty
