#pragma once

#include <vector>

#include "compose/geometry.h"
#include "palette/rgb.h"

namespace cutty {

// The colours that suit one picture best, and that picture as indices into them.
class Palette {
 public:
  // Takes at most 256 colours, each a whole percentage a component, as sixel states them.
  void chooseFor(const AVFrame& picture, int most);
  const std::vector<Rgb>& colours() const { return colours_; }

  // Keeps to a neighbour's colour where that is nearly as good, since long runs compress well. Within each
  // `band` of rows, the neighbour is the pixel above.
  void mapInRuns(const AVFrame& picture, int band, float coarseness, std::vector<uint8_t>& indices);
  // Floyd–Steinberg.
  void mapDithered(const AVFrame& picture, std::vector<uint8_t>& indices);

 private:
  uint8_t nearest(int32_t cube, Rgb colour);

  std::vector<Rgb> colours_;
  std::vector<int32_t> components_;
  // By cube, filled as they are met; -1 until then.
  std::vector<int16_t> nearestByCube_;
};

// A part of a picture of indices, whose rows are `stride` long.
Frame palettedFrame(const std::vector<Rgb>& colours, const std::vector<uint8_t>& indices, int stride, Rectangle part);

}  // namespace cutty
