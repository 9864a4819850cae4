#pragma once

#include "compose/scaler.h"
#include "preview/palette.h"

namespace cutty {

class SixelEncoder {
 public:
  // Everything between the sixel introducer and its terminator, for a planar RGB picture.
  std::string encode(const AVFrame& picture, int registers, Quality quality);

 private:
  // Columns of one band in which a colour appears, with only short holes.
  struct Stroke {
    int start;
    int end;
    int colour;
  };

  void findStrokes(const uint8_t* band, int width, int rows);
  void writeBand(int width, std::string& out);

  Palette palette_;
  std::vector<uint8_t> indices_;
  // For each colour, its six-pixel pattern in each column of the band.
  std::vector<uint8_t> patterns_;
  std::vector<Stroke> strokes_;
};

}  // namespace cutty
