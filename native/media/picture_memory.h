// Large pictures lie in huge pages, which saves a tenth of the time to decode them in faults and address lookups.
#pragma once

#include <deque>
#include <mutex>
#include <unordered_map>

#include "media/av.h"

namespace cutty {

using BufferPool = std::unique_ptr<AVBufferPool, Release<av_buffer_pool_uninit>>;

BufferPool makePicturePool(size_t bytes);

// The memory of all decoders that share a cache. FFmpeg's pools keep all that they ever lent, so with a pool each,
// every decoder would come to hold as much as the whole cache.
class PictureAllocator : public std::enable_shared_from_this<PictureAllocator> {
 public:
  explicit PictureAllocator(size_t spareBytes = SIZE_MAX) : maxSpareBytes_(spareBytes) {}

  // Gives a frame of known format its planes, with room for `width`×`height`. Returns FFmpeg's error codes.
  int allocatePlanes(AVFrame& frame, int width, int height);
  // The same picture in this stock's memory.
  SharedFrame adopt(SharedFrame frame);

 private:
  using Block = std::unique_ptr<AVBufferRef, Release<av_buffer_unref>>;
  struct Loan {
    Block block;
    // A picture may outlast both its decoder and the cache.
    std::shared_ptr<PictureAllocator> lender;
  };

  AVBufferRef* lend(size_t bytes);
  static void takeBack(void* allocator, uint8_t* start);

  const size_t maxSpareBytes_;
  // Guards everything below.
  std::mutex lock_;
  std::unordered_map<const uint8_t*, Loan> loans_;
  // The latest returned first.
  std::deque<Block> spares_;
  size_t spareBytes_ = 0;
};

// Gives a decoder its large pictures from a stock. It must outlive the decoder.
class DecoderBuffers : public DecoderErrorFlag {
 public:
  void attach(AVCodecContext& decoder, std::shared_ptr<PictureAllocator> allocator);

 private:
  static int getBuffer(AVCodecContext* decoder, AVFrame* frame, int flags);

  std::shared_ptr<PictureAllocator> allocator_;
};

}  // namespace cutty
