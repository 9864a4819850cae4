#pragma once

#include <array>

#include "media/av.h"

namespace cutty {

// A frame reduced to the smallest size at which scenes can still be told apart. Differences are fractions of one
// plane's full range, summed over all three planes, since two scenes may be alike in brightness.
class Thumbnail {
 public:
  static constexpr int kWidth = 64;
  static constexpr int kHeight = 36;
  // With less detail than this, a frame is one flat colour.
  static constexpr float kFlat = 2;

  // `frame` must be 8-bit YUV 4:4:4 of exactly this size.
  explicit Thumbnail(const AVFrame& frame);

  // The mean square of the steps between neighbouring pixels, in levels.
  float detail() const { return detail_; }
  // The fraction of pixels that are brighter than a tenth of white.
  float litShare() const;
  float differenceFrom(const Thumbnail& other) const { return differenceFromBlend(other, other, 0); }
  // The difference from a mix of two frames, in which `second` has the weight `share`.
  float differenceFromBlend(const Thumbnail& first, const Thumbnail& second, float share) const;
  // The median difference of a pixel, once a change of exposure is taken out. A moving object leaves it small.
  float typicalDifferenceFrom(const Thumbnail& other) const;
  // The correlation coefficient, from -1 to 1.
  float correlationWith(const Thumbnail& other) const;

 private:
  static constexpr int kPixels = kWidth * kHeight;

  std::array<std::array<uint8_t, kPixels>, 3> planes_{};
  std::array<float, 3> means_{};
  float detail_ = 0;
};

}  // namespace cutty
