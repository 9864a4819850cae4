#pragma once

#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "media/av.h"

namespace cutty {

// A device that decodes pictures. What it cannot take is decoded in software, which is worth a notice.
class HardwareDevice {
 public:
  // `kind` is one of FFmpeg's device types, such as vaapi.
  explicit HardwareDevice(std::string kind);

  const std::string& kind() const { return kind_; }
  AVBufferRef* device() const { return device_.get(); }
  // The decoder's frame, in ordinary memory.
  Frame fetch(Frame frame, const std::string& path);
  // The files that have been decoded in software since the last call. Each is named once.
  std::vector<std::string> takeFallbacks();

 private:
  const std::string kind_;
  std::unique_ptr<AVBufferRef, Release<av_buffer_unref>> device_;
  // Guards `fallbacks_`, which says of each file whether it has been named.
  std::mutex lock_;
  std::map<std::string, bool> fallbacks_;
};

}  // namespace cutty
