#pragma once

#include <memory>
#include <mutex>
#include <string>

#include "media/byte_source.h"

namespace cutty {

// A camera's raw still, developed by LibRaw with the camera's white balance to 16-bit RGB.
class CameraRaw {
 public:
  static bool isNamed(const std::string& file);

  // As a PPM image. It is developed again only once nothing reads it.
  std::unique_ptr<ByteSource> open(const std::string& file);

 private:
  // Guards `developed_`.
  std::mutex lock_;
  std::weak_ptr<const std::string> developed_;
};

}  // namespace cutty
