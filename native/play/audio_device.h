#pragma once

#include <cstdint>
#include <memory>
#include <string>

namespace cutty {

// An ALSA device, open for stereo. No call blocks.
class AudioDevice {
 public:
  AudioDevice(const std::string& device, int rate);
  AudioDevice(const AudioDevice&) = delete;
  AudioDevice& operator=(const AudioDevice&) = delete;
  // Closes the device, dropping any samples that have not been played.
  ~AudioDevice();

  // Writes as many of the `pairs` interleaved stereo samples as there is room for, and returns that number.
  int64_t write(const int16_t* samples, int64_t pairs);
  // The number of samples written but not yet played. A device without a clock, such as a file, always returns 0.
  int64_t queued();

 private:
  struct Device;
  std::unique_ptr<Device> device_;
};

}  // namespace cutty
