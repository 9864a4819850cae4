#pragma once

#include <memory>
#include <span>

#include "media/av.h"

namespace cutty {

// Bytes for a demuxer that are not simply those of one file.
class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  virtual ~ByteSource() = default;

  virtual int64_t size() const = 0;
  // How many were read, or FFmpeg's error. It must not throw.
  virtual int read(int64_t position, std::span<uint8_t> into) noexcept = 0;

  // The context then owns the source, and is freed by `release`.
  static AVIOContext* contextFor(std::unique_ptr<ByteSource> source);
  static void release(AVIOContext* context);

 private:
  int64_t position_ = 0;
};

}  // namespace cutty
