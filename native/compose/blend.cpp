#include "compose/blend.h"

#include <algorithm>
#include <cmath>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "compose/blend.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cutty::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Weights run from 0 to 1 << 15, the most at which a 16-bit difference still fits 32 bits.
template <typename Sample>
void mixRow(const Sample* over, const int32_t* weights, Sample* under, size_t count) {
  const hn::ScalableTag<int32_t> wide;
  const hn::Rebind<Sample, decltype(wide)> narrow;
  const auto half = hn::Set(wide, 1 << 14);
  size_t x = 0;
  for (; x + hn::Lanes(wide) <= count; x += hn::Lanes(wide)) {
    const auto base = hn::PromoteTo(wide, hn::LoadU(narrow, under + x));
    const auto difference = hn::Sub(hn::PromoteTo(wide, hn::LoadU(narrow, over + x)), base);
    const auto step = hn::ShiftRight<15>(hn::Add(hn::Mul(difference, hn::LoadU(wide, weights + x)), half));
    hn::StoreU(hn::DemoteTo(narrow, hn::Add(base, step)), narrow, under + x);
  }
  for (; x < count; ++x) under[x] += ((over[x] - under[x]) * weights[x] + (1 << 14)) >> 15;
}

void mixRow8(const uint8_t* over, const int32_t* weights, uint8_t* under, size_t count) {
  mixRow(over, weights, under, count);
}

void mixRow16(const uint16_t* over, const int32_t* weights, uint16_t* under, size_t count) {
  mixRow(over, weights, under, count);
}

}  // namespace cutty::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cutty {
namespace {

HWY_EXPORT(mixRow8);
HWY_EXPORT(mixRow16);

constexpr float kFullWeight = 1 << 15;

// A chroma sample takes the mean alpha of the pixels that it covers.
template <typename Sample>
void weighByAlpha(const Plane& alpha, const Plane& plane, int y, float scale, std::vector<int32_t>& weights) {
  const auto* upper = alpha.row<Sample>(y << plane.shiftY);
  const auto* lower = alpha.row<Sample>(std::min(((y + 1) << plane.shiftY) - 1, alpha.height - 1));
  for (int x = 0; x < plane.width; ++x) {
    const int left = x << plane.shiftX;
    const int right = std::min(((x + 1) << plane.shiftX) - 1, alpha.width - 1);
    const auto sum = static_cast<float>(upper[left] + upper[right] + lower[left] + lower[right]);
    weights[x] = static_cast<int32_t>(std::lrint(sum * scale / 4));
  }
}

}  // namespace

void blend(const AVFrame& layer, float opacity, int x, int y, AVFrame& canvas) {
  const auto pixels = static_cast<AVPixelFormat>(layer.format);
  const bool translucent = hasAlpha(pixels);
  const float alphaScale = opacity * kFullWeight / static_cast<float>((1 << depthOf(pixels)) - 1);
  std::vector<int32_t> weights(layer.width, static_cast<int32_t>(std::lround(opacity * kFullWeight)));
  withSampleType(layer, [&]<typename Sample>(Sample) {
    for (int index = 0; index < kColourPlanes; ++index) {
      const Plane over = planeOf(layer, index);
      const Plane under = planeOf(canvas, index);
      for (int row = 0; row < over.height; ++row) {
        const auto* from = over.row<Sample>(row);
        auto* to = under.row<Sample>(row + (y >> under.shiftY)) + (x >> under.shiftX);
        if (translucent) weighByAlpha<Sample>(planeOf(layer, kAlphaPlane), over, row, alphaScale, weights);
        if (!translucent && opacity >= 1) {
          std::copy_n(from, over.width, to);
        } else if constexpr (sizeof(Sample) == 1) {
          HWY_DYNAMIC_DISPATCH(mixRow8)(from, weights.data(), to, over.width);
        } else {
          HWY_DYNAMIC_DISPATCH(mixRow16)(from, weights.data(), to, over.width);
        }
      }
    }
  });
}

}  // namespace cutty
#endif
