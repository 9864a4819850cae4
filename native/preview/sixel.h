#pragma once

#include "compose/geometry.h"
#include "compose/scaler.h"
#include "palette/palette.h"

namespace cutty {

class SixelEncoder {
 public:
  static constexpr int kBandHeight = 6;

  // Everything between the sixel introducer and its terminator, for one part of a picture that is `stride` wide.
  std::string encode(const std::vector<Rgb>& colours, const std::vector<uint8_t>& indices, int stride, Rectangle part);

 private:
  // Columns of one band in which a colour appears, with only short holes.
  struct Stroke {
    int start;
    int end;
    int colour;
  };

  void findStrokes(const uint8_t* band, int stride, int width, int rows);
  void writeBand(int width, std::string& out);

  // For each colour, its six-pixel pattern in each column of the band.
  std::vector<uint8_t> patterns_;
  std::vector<Stroke> strokes_;
  std::array<uint8_t, 256> registerOf_{};
};

}  // namespace cutty
