#include "media/hardware.h"

extern "C" {
#include <libavutil/hwcontext.h>
}

namespace cutty {

HardwareDevice::HardwareDevice(std::string kind) : kind_(std::move(kind)) {
  const AVHWDeviceType type = av_hwdevice_find_type_by_name(kind_.c_str());
  if (type == AV_HWDEVICE_TYPE_NONE) throw Failure("This FFmpeg was built without " + kind_ + ".");
  AVBufferRef* device = nullptr;
  clearLoggedError();
  check(av_hwdevice_ctx_create(&device, type, nullptr, nullptr, 0), "Cannot open a " + kind_ + " device");
  device_.reset(device);
}

Frame HardwareDevice::fetch(Frame frame, const std::string& path) {
  if (frame->hw_frames_ctx == nullptr) {
    const std::lock_guard lock(lock_);
    fallbacks_.emplace(path, false);
    return frame;
  }
  Frame fetched = makeFrame();
  check(av_hwframe_transfer_data(fetched.get(), frame.get(), 0), "Cannot fetch a frame of " + path + " from " + kind_);
  if (av_frame_copy_props(fetched.get(), frame.get()) < 0) throw std::bad_alloc();
  return fetched;
}

std::vector<std::string> HardwareDevice::takeFallbacks() {
  const std::lock_guard lock(lock_);
  std::vector<std::string> paths;
  for (auto& [path, named] : fallbacks_) {
    if (!std::exchange(named, true)) paths.push_back(path);
  }
  return paths;
}

}  // namespace cutty
