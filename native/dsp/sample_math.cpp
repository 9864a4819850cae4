// SIMD loops over samples. Highway compiles this file once for each instruction set.
#include "dsp/sample_math.h"

#include <algorithm>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/sample_math.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cutty::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// No fused multiply-add: a sample must come out the same wherever it falls in a block, on any processor.
void addScaledKernel(const float* from, float gain, float* to, size_t count) {
  const hn::ScalableTag<float> lanes;
  size_t index = 0;
  for (; index + hn::Lanes(lanes) <= count; index += hn::Lanes(lanes)) {
    const auto scaled = hn::Mul(hn::LoadU(lanes, from + index), hn::Set(lanes, gain));
    hn::StoreU(hn::Add(hn::LoadU(lanes, to + index), scaled), lanes, to + index);
  }
  for (; index < count; ++index) to[index] += from[index] * gain;
}

float peakKernel(const float* samples, size_t count) {
  const hn::ScalableTag<float> lanes;
  auto peaks = hn::Zero(lanes);
  size_t index = 0;
  for (; index + hn::Lanes(lanes) <= count; index += hn::Lanes(lanes)) {
    peaks = hn::Max(peaks, hn::Abs(hn::LoadU(lanes, samples + index)));
  }
  float peak = hn::GetLane(hn::MaxOfLanes(lanes, peaks));
  for (; index < count; ++index) peak = std::max(peak, std::abs(samples[index]));
  return peak;
}

}  // namespace cutty::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cutty {

HWY_EXPORT(addScaledKernel);
HWY_EXPORT(peakKernel);

void addScaled(const float* from, float gain, float* to, size_t count) {
  HWY_DYNAMIC_DISPATCH(addScaledKernel)(from, gain, to, count);
}

float peakOf(const float* samples, size_t count) { return HWY_DYNAMIC_DISPATCH(peakKernel)(samples, count); }

}  // namespace cutty
#endif
