#include "effects/picture/sampling.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/picture/sampling.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cutty::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// With 2 taps on each axis this is bilinear interpolation, and with 4 it is Catmull-Rom.
template <int kTaps>
HWY_INLINE void addSamples(const Canvas& from, const Sampling& how, int count) {
  const hn::ScalableTag<float> tag;
  const hn::RebindToSigned<decltype(tag)> whole;
  const auto stride = static_cast<int32_t>(from.plane(0).stride / sizeof(float));
  const auto all = [&](float value) HWY_ATTR { return hn::Set(tag, value); };
  // Scalable vector types have no fixed size and cannot be put in arrays, so these hold plain numbers.
  constexpr size_t kLanes = hn::MaxLanes(hn::ScalableTag<float>());
  HWY_ALIGN float weights[2][kTaps][kLanes];
  HWY_ALIGN int32_t offsets[2][kTaps][kLanes];
  for (size_t x = 0; x < static_cast<size_t>(count); x += hn::Lanes(tag)) {
    auto cover = all(how.weight);
    for (int axis = 0; axis < 2; ++axis) {
      const int size = axis == 0 ? from.width : from.height;
      const auto place = hn::Min(hn::Max(hn::LoadU(tag, how.places[axis] + x), all(-2)), all(size + 2));
      if (how.clearsOutside)
        cover = hn::Mul(
            cover, hn::Min(hn::Max(hn::Add(hn::Min(place, hn::Sub(all(size), place)), all(0.5F)), all(0)), all(1)));
      const auto before = hn::Floor(hn::Sub(place, all(0.5F)));
      const auto t = hn::Sub(hn::Sub(place, all(0.5F)), before);
      for (int tap = 0; tap < kTaps; ++tap) {
        const int step = tap + 1 - kTaps / 2;
        const auto d = hn::Abs(hn::Sub(t, all(step)));
        const auto near = hn::MulAdd(hn::MulAdd(all(1.5F), d, all(-2.5F)), hn::Mul(d, d), all(1));
        const auto far = hn::MulAdd(hn::MulAdd(hn::MulAdd(all(-0.5F), d, all(2.5F)), d, all(-4)), d, all(2));
        hn::Store(kTaps == 2 ? hn::Sub(all(1), d) : step == 0 || step == 1 ? near : far, tag, weights[axis][tap]);
        const auto index = hn::Min(hn::Max(hn::ConvertTo(whole, hn::Add(before, all(step))), hn::Zero(whole)),
                                   hn::Set(whole, size - 1));
        hn::Store(hn::Mul(index, hn::Set(whole, axis == 0 ? 1 : stride)), whole, offsets[axis][tap]);
      }
    }
    for (int channel = 0; channel <= kAlphaPlane; ++channel) {
      auto sum = all(channel < from.channels ? 0 : 1);
      for (int down = 0; down < kTaps && channel < from.channels; ++down) {
        auto line = all(0);
        for (int across = 0; across < kTaps; ++across) {
          const auto index = hn::Add(hn::Load(whole, offsets[1][down]), hn::Load(whole, offsets[0][across]));
          line = hn::MulAdd(hn::GatherIndex(tag, from.row(channel, 0), index), hn::Load(tag, weights[0][across]), line);
        }
        sum = hn::MulAdd(line, hn::Load(tag, weights[1][down]), sum);
      }
      hn::StoreU(hn::MulAdd(sum, cover, hn::LoadU(tag, how.sums[channel] + x)), tag, how.sums[channel] + x);
    }
  }
}

void sampleRowKernel(const Canvas& from, const Sampling& how, int count) {
  if (how.cubic) return addSamples<4>(from, how, count);
  addSamples<2>(from, how, count);
}

}  // namespace cutty::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cutty {

HWY_EXPORT(sampleRowKernel);

void sampleRow(const Canvas& from, const Sampling& how, int count) {
  HWY_DYNAMIC_DISPATCH(sampleRowKernel)(from, how, count);
}

}  // namespace cutty
#endif
