// Large pictures are kept in huge pages, which saves a tenth of the decoding time in page faults and TLB misses.
#pragma once

#include <deque>
#include <mutex>
#include <unordered_map>

#include "media/av.h"

namespace cutty {

using BufferPool = std::unique_ptr<AVBufferPool, Release<av_buffer_pool_uninit>>;

BufferPool makePicturePool(size_t bytes);

// Allocates pictures for all the decoders that share a cache. FFmpeg's pools never shrink, so with a pool each, every
// decoder would come to hold as much as the whole cache.
class PictureAllocator : public std::enable_shared_from_this<PictureAllocator> {
 public:
  explicit PictureAllocator(size_t spareBytes = SIZE_MAX) : maxSpareBytes_(spareBytes) {}

  // Allocates the planes of a frame whose format is set, with room for `width`×`height`. Returns an FFmpeg error code.
  int allocatePlanes(AVFrame& frame, int width, int height);
  // Returns the same picture in this allocator's memory, copying it if necessary.
  SharedFrame adopt(SharedFrame frame);

 private:
  using Block = std::unique_ptr<AVBufferRef, Release<av_buffer_unref>>;
  struct Loan {
    Block block;
    // Keeps the allocator alive, since a picture may outlast both its decoder and the cache.
    std::shared_ptr<PictureAllocator> lender;
  };

  AVBufferRef* lend(size_t bytes);
  static void takeBack(void* allocator, uint8_t* start);

  const size_t maxSpareBytes_;
  // Guards everything below.
  std::mutex lock_;
  std::unordered_map<const uint8_t*, Loan> loans_;
  // Free blocks, with the most recently returned first.
  std::deque<Block> spares_;
  size_t spareBytes_ = 0;
};

// Makes a decoder get its large pictures from a PictureAllocator. This object must outlive the decoder.
class DecoderBuffers : public DecoderErrorFlag {
 public:
  void attach(AVCodecContext& decoder, std::shared_ptr<PictureAllocator> allocator);

 private:
  static int getBuffer(AVCodecContext* decoder, AVFrame* frame, int flags);

  std::shared_ptr<PictureAllocator> allocator_;
};

}  // namespace cutty
