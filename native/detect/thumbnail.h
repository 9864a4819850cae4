#pragma once

#include <array>

#include "media/av.h"

namespace cutty {

// A frame as small as scenes can still be told apart in. Differences are fractions of the full range of one plane,
// summed over all three, since two scenes may be alike in brightness.
class Thumbnail {
 public:
  static constexpr int kWidth = 64;
  static constexpr int kHeight = 36;
  // With less detail than this, a frame is one flat colour.
  static constexpr float kFlat = 2;

  // `frame` is 8-bit YUV 4:4:4 of that size.
  explicit Thumbnail(const AVFrame& frame);

  // The mean square of the steps between neighbouring pixels, in levels.
  float detail() const { return detail_; }
  // How much of it is brighter than a tenth of white.
  float litShare() const;
  float differenceFrom(const Thumbnail& other) const { return differenceFromBlend(other, other, 0); }
  // `share` is that of `second`.
  float differenceFromBlend(const Thumbnail& first, const Thumbnail& second, float share) const;
  // The median difference of a pixel, once a change of exposure is taken out. A moving object leaves it small.
  float typicalDifferenceFrom(const Thumbnail& other) const;
  // From -1 to 1.
  float correlationWith(const Thumbnail& other) const;

 private:
  static constexpr int kPixels = kWidth * kHeight;

  std::array<std::array<uint8_t, kPixels>, 3> planes_{};
  std::array<float, 3> means_{};
  float detail_ = 0;
};

}  // namespace cutty
