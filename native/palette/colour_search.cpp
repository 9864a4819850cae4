#include "palette/colour_search.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "palette/colour_search.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cutty::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void cubeKernel(const uint8_t* red, const uint8_t* green, const uint8_t* blue, int32_t* cubes, size_t count) {
  const hn::ScalableTag<int32_t> wide;
  const hn::Rebind<uint8_t, decltype(wide)> narrow;
  size_t x = 0;
  for (; x + hn::Lanes(wide) <= count; x += hn::Lanes(wide)) {
    const auto reds = hn::ShiftRight<2>(hn::PromoteTo(wide, hn::LoadU(narrow, red + x)));
    const auto greens = hn::ShiftRight<2>(hn::PromoteTo(wide, hn::LoadU(narrow, green + x)));
    const auto blues = hn::ShiftRight<2>(hn::PromoteTo(wide, hn::LoadU(narrow, blue + x)));
    hn::StoreU(hn::Or(hn::Or(hn::ShiftLeft<12>(reds), hn::ShiftLeft<6>(greens)), blues), wide, cubes + x);
  }
  for (; x < count; ++x) cubes[x] = cubeOf(red[x], green[x], blue[x]);
}

// The index is packed into the low byte of the distance, so one minimum finds both.
int nearestKernel(const int32_t* palette, size_t size, int red, int green, int blue) {
  const hn::CappedTag<int32_t, kPaletteStep> lanes;
  auto best = hn::Set(lanes, INT32_MAX);
  for (size_t index = 0; index < size; index += hn::Lanes(lanes)) {
    const auto reds = hn::Sub(hn::LoadU(lanes, palette + index), hn::Set(lanes, red));
    const auto greens = hn::Sub(hn::LoadU(lanes, palette + size + index), hn::Set(lanes, green));
    const auto blues = hn::Sub(hn::LoadU(lanes, palette + 2 * size + index), hn::Set(lanes, blue));
    const auto distance = hn::Add(hn::Add(hn::Mul(reds, reds), hn::Mul(greens, greens)), hn::Mul(blues, blues));
    best = hn::Min(best, hn::Or(hn::ShiftLeft<8>(distance), hn::Iota(lanes, static_cast<int32_t>(index))));
  }
  return hn::GetLane(hn::MinOfLanes(lanes, best)) & 255;
}

}  // namespace cutty::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cutty {

HWY_EXPORT(cubeKernel);
HWY_EXPORT(nearestKernel);

void findCubes(const uint8_t* red, const uint8_t* green, const uint8_t* blue, int32_t* cubes, size_t count) {
  HWY_DYNAMIC_DISPATCH(cubeKernel)(red, green, blue, cubes, count);
}

int nearestColour(const int32_t* palette, size_t size, int red, int green, int blue) {
  return HWY_DYNAMIC_DISPATCH(nearestKernel)(palette, size, red, green, blue);
}

}  // namespace cutty
#endif
