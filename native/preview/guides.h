#pragma once

#include <array>
#include <vector>

#include "palette/rgb.h"

namespace cutty {

// A line through points, which are fractions of the picture.
struct Guide {
  std::vector<std::array<double, 2>> points;
  Rgb colour;
};

// Draws on a planar RGB picture.
void drawGuides(const std::vector<Guide>& guides, AVFrame& picture);

}  // namespace cutty
