#pragma once

#include <string>

namespace cutty {

bool isCameraRaw(const std::string& file);
// Develops the still with LibRaw and the camera's white balance, to a 16-bit PPM image.
std::string developCameraRaw(const std::string& file);

}  // namespace cutty
