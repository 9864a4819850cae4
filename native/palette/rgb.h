#pragma once

#include "compose/planes.h"

namespace cutty {

struct Rgb {
  int red = 0;
  int green = 0;
  int blue = 0;

  uint32_t packed() const { return static_cast<uint32_t>(red << 16 | green << 8 | blue); }
  static Rgb unpack(uint32_t bits) {
    return {static_cast<int>(bits >> 16 & 255), static_cast<int>(bits >> 8 & 255), static_cast<int>(bits & 255)};
  }
};

// The squared distance between two colours.
inline int distance(Rgb a, Rgb b) {
  return (a.red - b.red) * (a.red - b.red) + (a.green - b.green) * (a.green - b.green) +
         (a.blue - b.blue) * (a.blue - b.blue);
}

// One row of a frame in planar RGB, which FFmpeg stores green first.
struct RgbRow {
  RgbRow(const AVFrame& frame, int y)
      : red(frame.data[2] + static_cast<ptrdiff_t>(y) * frame.linesize[2]),
        green(frame.data[0] + static_cast<ptrdiff_t>(y) * frame.linesize[0]),
        blue(frame.data[1] + static_cast<ptrdiff_t>(y) * frame.linesize[1]) {}

  Rgb operator[](int x) const { return {red[x], green[x], blue[x]}; }

  uint8_t* red;
  uint8_t* green;
  uint8_t* blue;
};

inline PictureShape planarRgb(int width, int height) { return shapeWith(width, height, AV_PIX_FMT_GBRP, {}); }

}  // namespace cutty
