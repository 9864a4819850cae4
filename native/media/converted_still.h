#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "media/byte_source.h"

namespace cutty {

// A still that another library decodes, held in memory as an image that FFmpeg reads.
class ConvertedStill {
 public:
  using Convert = std::string (*)(const std::string& file);

  // Converts the file, or reuses the last result if a reader still holds it.
  std::unique_ptr<ByteSource> open(const std::string& file, Convert convert);

 private:
  // Guards `image_`.
  std::mutex lock_;
  std::weak_ptr<const std::string> image_;
};

}  // namespace cutty
