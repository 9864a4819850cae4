#pragma once

#include <algorithm>
#include <array>

#include "compose/draw_context.h"

namespace cutty {

// A pixel with levels from 0 to 1 and straight (not premultiplied) alpha.
struct Pixel {
  float red = 0;
  float green = 0;
  float blue = 0;
  float alpha = 1;

  // Luma and chroma by ITU-R BT.709. Chroma lies between -0.5 and 0.5.
  float luma() const { return 0.2126F * red + 0.7152F * green + 0.0722F * blue; }
  float cb() const { return (blue - luma()) / 1.8556F; }
  float cr() const { return (red - luma()) / 1.5748F; }
  static Pixel fromLuma(float luma, float cb, float cr, float alpha) {
    return {luma + 1.5748F * cr, luma - 0.187324F * cb - 0.468124F * cr, luma + 1.8556F * cb, alpha};
  }

  // Applies `change` to red, green and blue.
  template <typename Change>
  Pixel each(Change change) const {
    return {change(red), change(green), change(blue), alpha};
  }
};

inline float unitRange(float value) { return std::min(std::max(value, 0.0F), 1.0F); }

// The picture of a whole track as float planes: red, green, blue and perhaps alpha. The colours are premultiplied.
class Canvas {
 public:
  Canvas() = default;
  Canvas(SharedFrame frame, Area track)
      : width(frame->width),
        height(frame->height),
        channels(planeCount(*frame)),
        frame_(std::move(frame)),
        track_(track) {
    for (int channel = 0; channel < channels; ++channel) planes_[channel] = planeOf(*frame_, channel);
  }

  bool hasAlpha() const { return channels > kColourPlanes; }
  float* row(int channel, int y) const { return planes_[channel].row<float>(y); }
  const Plane& plane(int channel) const { return planes_[channel]; }
  const SharedFrame& frame() const { return frame_; }

  Pixel at(int x, int y) const {
    const float alpha = hasAlpha() ? row(kAlphaPlane, y)[x] : 1;
    const float factor = hasAlpha() ? 1 / std::max(alpha, 1e-6F) : 1;
    return {row(0, y)[x] * factor, row(1, y)[x] * factor, row(2, y)[x] * factor, alpha};
  }

  operator PlacedPicture() const {
    return {frame_, {}, Mapping::between(Area::sized(width, height), track_), track_, true};
  }

  int width = 0;
  int height = 0;
  int channels = 0;

 private:
  SharedFrame frame_;
  Area track_;
  std::array<Plane, 4> planes_{};
};

}  // namespace cutty
