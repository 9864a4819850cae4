#pragma once

#include <vector>

#include "compose/scaler.h"
#include "palette/rgb.h"

namespace cutty {

// A picture as half-block cells.
class BlockEncoder {
 public:
  // Returns two 32-bit 0xRRGGBB values a cell, upper then lower, in reading order. `picture` is planar RGB of even
  // height. A draft reuses close colours from the last picture and from neighbouring cells, which saves sending them.
  std::string encode(const AVFrame& picture, Quality quality, float coarseness);

 private:
  std::vector<uint32_t> cells_;
  int width_ = 0;
};

}  // namespace cutty
