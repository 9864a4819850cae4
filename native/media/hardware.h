#pragma once

#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "media/av.h"

namespace cutty {

// A hardware device for decoding. Files that it cannot decode fall back to software, and are remembered for a notice.
class HardwareDevice {
 public:
  // `kind` is one of FFmpeg's device types, such as vaapi.
  explicit HardwareDevice(std::string kind);

  const std::string& kind() const { return kind_; }
  AVBufferRef* device() const { return device_.get(); }
  // Returns the decoder's frame in main memory, downloading it from the device if necessary.
  Frame fetch(Frame frame, const std::string& path);
  // The files that have fallen back to software since the last call. Each is returned only once.
  std::vector<std::string> takeFallbacks();

 private:
  const std::string kind_;
  std::unique_ptr<AVBufferRef, Release<av_buffer_unref>> device_;
  // Guards `fallbacks_`, which says of each file whether it has been reported.
  std::mutex lock_;
  std::map<std::string, bool> fallbacks_;
};

}  // namespace cutty
