// Large pictures lie in huge pages, which saves a tenth of the time to decode them in faults and address lookups.
#pragma once

#include <mutex>

#include "media/av.h"

namespace cutty {

using BufferPool = std::unique_ptr<AVBufferPool, Release<av_buffer_pool_uninit>>;

BufferPool makePicturePool(size_t bytes);

// Gives a decoder its pictures from such a pool. It must outlive the decoder.
class PictureSupply : public DecoderWatch {
 public:
  void serve(AVCodecContext& decoder);

 private:
  static int supply(AVCodecContext* decoder, AVFrame* frame, int flags);
  AVBufferRef* take(size_t bytes);

  std::mutex lock_;
  size_t bytes_ = 0;
  BufferPool pool_;
};

}  // namespace cutty
