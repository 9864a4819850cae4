#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace cutty {

// An ALSA device, open for stereo. No call blocks.
class Speaker {
 public:
  Speaker(const std::string& device, int rate);
  Speaker(const Speaker&) = delete;
  Speaker& operator=(const Speaker&) = delete;
  // Drops what has not been heard.
  ~Speaker();

  // Takes what it has room for of `pairs` samples of left and right in turn, and says how many.
  int64_t write(const int16_t* samples, int64_t pairs);
  // What it has taken and not yet played. A device without a clock, such as a file, always says 0.
  int64_t queued();

 private:
  struct Device;
  std::unique_ptr<Device> device_;
};

}  // namespace cutty
