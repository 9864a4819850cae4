#pragma once

#include <algorithm>
#include <cmath>

#include "compose/geometry.h"

namespace cutty {

// The largest part of a screen that a picture of that aspect fills, centred. Its edges lie on even pixels.
inline Rectangle letterbox(double aspect, int width, int height) {
  const auto margin = [](int whole, double wanted) {
    return 2 * static_cast<int>(std::lround((whole - std::clamp<double>(wanted, 4, whole)) / 4));
  };
  const int x = margin(width, height * aspect);
  const int y = margin(height, width / aspect);
  return {x, y, width - 2 * x, height - 2 * y};
}

}  // namespace cutty
