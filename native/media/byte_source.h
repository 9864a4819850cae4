#pragma once

#include <memory>
#include <span>

#include "media/av.h"

namespace cutty {

// A custom input for a demuxer, such as a DVD title or an image in memory.
class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  virtual int64_t size() const = 0;
  // Returns the number of bytes read, or an FFmpeg error code.
  virtual int read(int64_t position, std::span<uint8_t> into) noexcept = 0;

  // Wraps the source in an AVIOContext that owns it. Free the context with `release`.
  static AVIOContext* contextFor(std::unique_ptr<ByteSource> source);
  static void release(AVIOContext* context);

 private:
  int64_t position_ = 0;
};

}  // namespace cutty
