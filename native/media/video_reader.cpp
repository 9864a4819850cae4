#include "media/video_reader.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <utility>

namespace cutty {

VideoReader::VideoReader(std::shared_ptr<const MediaFile> file, const StreamInfo& stream, FrameCache& cache,
                         std::shared_ptr<HardwareDevice> hardware)
    : file_(std::move(file)),
      stream_(stream),
      source_(sourceName(*file_, stream)),
      cache_(cache),
      hardware_(stream.video.still ? nullptr : std::move(hardware)),
      thread_([this] { work(); }) {}

VideoReader::~VideoReader() {
  {
    const std::lock_guard lock(lock_);
    stopping_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

std::string VideoReader::sourceName(const MediaFile& file, const StreamInfo& stream) {
  return file.identity() + ":" + std::to_string(stream.index);
}

void VideoReader::aim(Flicks time, Direction direction) {
  const Range decoded{std::min(wanted_, frontier_), std::max(wanted_, frontier_) + 1};
  if (!active_ || direction != direction_ || !decoded.contains(time)) frontier_ = time;
  wanted_ = time;
  direction_ = direction;
  active_ = true;
  changed_.notify_all();
}

void VideoReader::prepare(Flicks time, Direction direction) {
  const std::lock_guard lock(lock_);
  aim(time, direction);
}

TimedFrame VideoReader::frameAt(Flicks time, Direction direction) {
  std::unique_lock lock(lock_);
  failure_ = nullptr;
  aim(time, direction);
  delivered_ = cache_.find(source_, time);
  if (!delivered_) {
    frontier_ = time;
    awaited_ = true;
    changed_.wait(lock, [this] { return delivered_ || failure_; });
    awaited_ = false;
    if (!delivered_) std::rethrow_exception(failure_);
  }
  return *std::exchange(delivered_, std::nullopt);
}

// The duration of this source's frames that fills 1/`divisor` of the cache.
Flicks VideoReader::spanOfCacheShare(size_t divisor) const {
  const PictureShape& shape = stream_.video.shape;
  const size_t frameBytes = std::max(av_image_get_buffer_size(shape.pixels, shape.width, shape.height, 64), 1);
  return static_cast<Flicks>(cache_.budget() / divisor / frameBytes) * stream_.video.frameLength();
}

std::optional<VideoReader::DecodeTarget> VideoReader::nextTarget() {
  if (!active_) return std::nullopt;
  const bool backward = direction_ == Direction::backward;
  // Going backward, a whole stretch is decoded at once, and the one before it while that is shown.
  const Flicks stretch = std::min(spanOfCacheShare(3), 4 * kSecond);
  const int framesAhead = direction_ == Direction::forward ? 8 : 1;
  const Flicks reach = backward ? stretch : std::min(spanOfCacheShare(4), framesAhead * stream_.video.frameLength());
  while (std::abs(frontier_ - wanted_) <= reach) {
    const std::optional<TimedFrame> cached = cache_.find(source_, frontier_);
    if (!cached) return DecodeTarget{frontier_, backward ? frontier_ - stretch : frontier_};
    if (awaited_ && !delivered_ && cached->shown.contains(wanted_)) {
      delivered_ = cached;
      changed_.notify_all();
    }
    frontier_ = backward ? cached->shown.start - 1 : cached->shown.end;
  }
  return std::nullopt;
}

void VideoReader::work() {
  std::optional<VideoDecoder> decoder;
  std::unique_lock lock(lock_);
  while (true) {
    std::optional<DecodeTarget> target;
    changed_.wait(lock, [&] { return stopping_ || (target = nextTarget()); });
    if (stopping_) return;
    lock.unlock();
    try {
      Task unwatched;
      if (!decoder)
        decoder.emplace(*file_, stream_, stream_.video.still ? 1 : 0, unwatched, hardware_.get(), cache_.allocator());
      std::optional<TimedFrame> decoded = decoder->stepToward(target->goal, target->keepFrom);
      const bool keeps = decoded && decoded->shown.end > target->keepFrom;
      if (keeps && !stream_.video.still) decoded->frame = cache_.fitToKeep(decoded->frame);
      lock.lock();
      if (!decoded) continue;
      if (keeps) cache_.add(source_, *decoded);
      if (awaited_ && decoded->shown.contains(wanted_)) {
        delivered_ = decoded;
        changed_.notify_all();
      }
      if (decoded->shown.contains(frontier_)) {
        frontier_ = direction_ == Direction::backward ? decoded->shown.start - 1 : decoded->shown.end;
      }
    } catch (...) {
      decoder.reset();
      if (!lock.owns_lock()) lock.lock();
      failure_ = std::current_exception();
      active_ = false;
      changed_.notify_all();
    }
  }
}

}  // namespace cutty
