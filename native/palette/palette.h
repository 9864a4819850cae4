#pragma once

#include <vector>

#include "compose/geometry.h"
#include "palette/rgb.h"

namespace cutty {

// Chooses a palette for one picture, and maps the picture to indices into it.
class Palette {
 public:
  // Chooses at most 256 colours. Their components are whole percentages, as sixel needs.
  void chooseFor(const AVFrame& picture, int most);
  const std::vector<Rgb>& colours() const { return colours_; }

  // Maps without dithering, and keeps a neighbour's colour if that is nearly as good, since long runs compress well.
  // Within each `band` of rows, the neighbour is the pixel above.
  void mapInRuns(const AVFrame& picture, int band, float coarseness, std::vector<uint8_t>& indices);
  // Maps with Floyd–Steinberg dithering.
  void mapDithered(const AVFrame& picture, std::vector<uint8_t>& indices);

 private:
  uint8_t nearest(int32_t cube, Rgb colour);

  std::vector<Rgb> colours_;
  std::vector<int32_t> components_;
  // The nearest colour for each cube, filled in on first use; -1 until then.
  std::vector<int16_t> nearestByCube_;
};

// Makes a PAL8 frame from part of a picture of indices, whose rows are `stride` long.
Frame palettedFrame(const std::vector<Rgb>& colours, const std::vector<uint8_t>& indices, int stride, Rectangle part);

}  // namespace cutty
