#include "compose/rows.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "compose/rows.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cutty::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::ScalableTag<float>;

template <typename Tag, typename Sample>
HWY_INLINE hn::Vec<Tag> read(Tag tag, const Sample* from) {
  if constexpr (std::is_same_v<Sample, float>) {
    return hn::LoadU(tag, from);
  } else {
    return hn::ConvertTo(tag, hn::PromoteTo(hn::Rebind<int32_t, Tag>(), hn::LoadU(hn::Rebind<Sample, Tag>(), from)));
  }
}

template <typename Tag, typename Sample>
HWY_INLINE void write(hn::Vec<Tag> values, Tag tag, float largest, Sample* to) {
  if constexpr (std::is_same_v<Sample, float>) {
    hn::StoreU(values, tag, to);
  } else {
    const hn::Rebind<Sample, Tag> narrow;
    hn::StoreU(hn::DemoteTo(narrow, hn::NearestInt(hn::Min(values, hn::Set(tag, largest)))), narrow, to);
  }
}

// Runs `step` over a row. A plane's rows have no padding, so the last few samples are done one at a time.
template <typename Step>
HWY_INLINE void overSamples(SampleType type, int count, Step step) {
  const auto all = [&](auto sample) HWY_ATTR {
    const auto lanes = static_cast<int>(hn::Lanes(Floats()));
    int x = 0;
    for (; x + lanes <= count; x += lanes) step(Floats(), sample, x);
    for (; x < count; ++x) step(hn::CappedTag<float, 1>(), sample, x);
  };
  if (type == SampleType::byte) all(uint8_t{});
  if (type == SampleType::word) all(uint16_t{});
  if (type == SampleType::real) all(float{});
}

// If `kTaps` is 0, the tap count is taken at run time. A constant count keeps the weights in registers.
template <size_t kTaps>
HWY_INLINE void sumTaps(const Plane& given, int left, int y, std::span<const float> weights, int count,
                        float* HWY_RESTRICT to) {
  const Plane plane = given;
  const uint8_t* first = plane.at(left, y);
  const size_t taps = kTaps > 0 ? kTaps : weights.size();
  overSamples(plane.type, count, [=]<typename Sample>(auto tag, Sample, int x) HWY_ATTR {
    auto sum = hn::Zero(tag);
    for (size_t tap = 0; tap < taps; ++tap)
      sum =
          hn::MulAdd(read(tag, reinterpret_cast<const Sample*>(first + static_cast<ptrdiff_t>(tap) * plane.stride) + x),
                     hn::Set(tag, weights[tap]), sum);
    hn::StoreU(hn::MulAdd(sum, hn::Set(tag, plane.scale), hn::Set(tag, plane.bias)), tag, to + x);
  });
}

void sumRowsKernel(const Plane& plane, int left, int y, std::span<const float> weights, int count, float* to) {
  if (weights.size() == 8) return sumTaps<8>(plane, left, y, weights, count, to);
  if (weights.size() == 1) return sumTaps<1>(plane, left, y, weights, count, to);
  sumTaps<0>(plane, left, y, weights, count, to);
}

void storeRowKernel(const float* HWY_RESTRICT from, const Plane& plane, int left, int y, int count) {
  uint8_t* row = plane.at(left, y);
  const float span = 1 / plane.scale;
  const float black = -plane.bias * span;
  const float largest = plane.largest;
  overSamples(plane.type, count, [=]<typename Sample>(auto tag, Sample, int x) HWY_ATTR {
    write(hn::MulAdd(hn::LoadU(tag, from + x), hn::Set(tag, span), hn::Set(tag, black)), tag, largest,
          reinterpret_cast<Sample*>(row) + x);
  });
}

void mixRowKernel(const Plane& over, int overX, int overY, Weights weights, const Plane& under, int left, int y,
                  int count) {
  const uint8_t* from = over.at(overX, overY);
  uint8_t* row = under.at(left, y);
  const float largest = under.largest;
  overSamples(under.type, count, [=]<typename Sample>(auto tag, Sample, int x) HWY_ATTR {
    Sample* to = reinterpret_cast<Sample*>(row) + x;
    const auto base = read(tag, to);
    write(hn::MulAdd(hn::Sub(read(tag, reinterpret_cast<const Sample*>(from) + x), base),
                     weights.each != nullptr ? hn::LoadU(tag, weights.each + x) : hn::Set(tag, weights.all), base),
          tag, largest, to);
  });
}

#if HWY_TARGET == HWY_SCALAR
void filterRowKernel(const float* from, const int32_t* starts, const float* weights, int taps, int count, float* to) {
  for (int x = 0; x < count; ++x) {
    to[x] = 0;
    for (int tap = 0; tap < taps; ++tap) to[x] += from[starts[x] + tap] * *weights++;
  }
}
#else
// Computes four dot products at a time and folds them into one vector, which is quicker than gathering. If `kTaps` is
// 0, the tap count is taken at run time.
template <int kTaps>
HWY_INLINE void filterFours(const float* from, const int32_t* starts, const float* weights, int counted, int count,
                            float* HWY_RESTRICT to) {
  const hn::FixedTag<float, 4> four;
  const int taps = kTaps > 0 ? kTaps : counted;
  const auto products = [&](int x) HWY_ATTR {
    const float* values = from + starts[x];
    const float* own = weights + static_cast<ptrdiff_t>(x) * taps;
    auto sum = hn::Mul(hn::LoadU(four, values), hn::LoadU(four, own));
    for (int tap = 4; tap < taps; tap += 4)
      sum = hn::MulAdd(hn::LoadU(four, values + tap), hn::LoadU(four, own + tap), sum);
    return sum;
  };
  const auto fold = [&](auto a, auto b)
                        HWY_ATTR { return hn::Add(hn::ConcatEven(four, b, a), hn::ConcatOdd(four, b, a)); };
  for (int x = 0; x < count; x += 4)
    hn::StoreU(fold(fold(products(x), products(x + 1)), fold(products(x + 2), products(x + 3))), four, to + x);
}

void filterRowKernel(const float* from, const int32_t* starts, const float* weights, int taps, int count, float* to) {
  if (taps == 4) return filterFours<4>(from, starts, weights, taps, count, to);
  if (taps == 8) return filterFours<8>(from, starts, weights, taps, count, to);
  filterFours<0>(from, starts, weights, taps, count, to);
}
#endif

void convolveRowKernel(const float* from, int step, std::span<const float> weights, int count, float* HWY_RESTRICT to) {
  const Floats tag;
  const size_t lanes = hn::Lanes(tag);
  // For a step of 2, the even and odd samples are separated first, a block at a time.
  constexpr size_t kStretch = 256;
  HWY_ALIGN float phases[2][2 * kStretch];
  for (size_t start = 0; start < static_cast<size_t>(count); start += kStretch) {
    const size_t length = std::min(kStretch, count - start);
    for (size_t x = 0; step == 2 && x < length + weights.size() / 2; x += lanes) {
      hn::Vec<Floats> even;
      hn::Vec<Floats> odd;
      hn::LoadInterleaved2(tag, from + 2 * (start + x), even, odd);
      hn::Store(even, tag, phases[0] + x);
      hn::Store(odd, tag, phases[1] + x);
    }
    const float* even = step == 2 ? phases[0] : from + start;
    const float* odd = step == 2 ? phases[1] : even + 1;
    const size_t apart = step == 2 ? 1 : 2;
    for (size_t x = 0; x < length; x += lanes) {
      auto sum = hn::Zero(tag);
      auto other = sum;
      for (size_t pair = 0; pair < weights.size() / 2; ++pair) {
        sum = hn::MulAdd(hn::LoadU(tag, even + x + pair * apart), hn::Set(tag, weights[2 * pair]), sum);
        other = hn::MulAdd(hn::LoadU(tag, odd + x + pair * apart), hn::Set(tag, weights[2 * pair + 1]), other);
      }
      hn::StoreU(hn::Add(sum, other), tag, to + start + x);
    }
  }
}

void multiplyRowsKernel(const Matrix& given, ColourRows rows, int count) {
  const Floats tag;
  const Matrix matrix = given;
  for (size_t x = 0; x < static_cast<size_t>(count); x += hn::Lanes(tag)) {
    const auto a = hn::LoadU(tag, rows[0] + x);
    const auto b = hn::LoadU(tag, rows[1] + x);
    const auto c = hn::LoadU(tag, rows[2] + x);
    for (size_t out = 0; out < 3; ++out) {
      const auto& by = matrix[out];
      hn::StoreU(
          hn::MulAdd(a, hn::Set(tag, by[0]), hn::MulAdd(b, hn::Set(tag, by[1]), hn::Mul(c, hn::Set(tag, by[2])))), tag,
          rows[out] + x);
    }
  }
}

void lookUpRowKernel(std::span<const float> table, bool byRoot, float* row, int count) {
  const Floats tag;
  const hn::RebindToSigned<Floats> whole;
  const auto last = static_cast<int32_t>(table.size() - 1);
  for (size_t x = 0; x < static_cast<size_t>(count); x += hn::Lanes(tag)) {
    auto value = hn::Min(hn::Max(hn::LoadU(tag, row + x), hn::Zero(tag)), hn::Set(tag, 1));
    if (byRoot) value = hn::Sqrt(value);
    const auto place = hn::NearestInt(hn::Mul(value, hn::Set(tag, static_cast<float>(last))));
    hn::StoreU(hn::GatherIndex(tag, table.data(), hn::Min(hn::Max(place, hn::Zero(whole)), hn::Set(whole, last))), tag,
               row + x);
  }
}

void compressHighlightsKernel(float knee, ColourRows rows, int count) {
  const Floats tag;
  const auto start = hn::Set(tag, knee);
  const auto room = hn::Set(tag, 1 - knee);
  for (size_t x = 0; x < static_cast<size_t>(count); x += hn::Lanes(tag)) {
    auto peak = start;
    for (const float* row : rows) peak = hn::Max(peak, hn::LoadU(tag, row + x));
    const auto excess = hn::Sub(peak, start);
    const auto factor = hn::Div(hn::MulAdd(room, hn::Div(excess, hn::Add(room, excess)), start), peak);
    for (float* row : rows) hn::StoreU(hn::Mul(hn::LoadU(tag, row + x), factor), tag, row + x);
  }
}

using Values = hn::Vec<Floats>;

// The separable blend modes, for colours that are not premultiplied.
HWY_INLINE Values mixed(Mode mode, Values s, Values d) {
  const Floats tag;
  const auto one = hn::Set(tag, 1);
  const auto half = hn::Set(tag, 0.5F);
  const auto over = [&](Values a, Values b) HWY_ATTR { return hn::Div(a, hn::Max(b, hn::Set(tag, 1e-6F))); };
  const auto screen = [](Values a, Values b) HWY_ATTR { return hn::NegMulAdd(a, b, hn::Add(a, b)); };
  const auto hardLight = [&](Values top, Values base) HWY_ATTR {
    const auto twice = hn::Add(top, top);
    return hn::IfThenElse(hn::Le(top, half), hn::Mul(twice, base), screen(hn::Sub(twice, one), base));
  };
  switch (mode) {
    case Mode::addition:
      return hn::Add(s, d);
    case Mode::subtract:
      return hn::Sub(d, s);
    case Mode::multiply:
      return hn::Mul(s, d);
    case Mode::divide:
      return over(s, d);
    case Mode::darken:
      return hn::Min(s, d);
    case Mode::lighten:
      return hn::Max(s, d);
    case Mode::overlay:
      return hardLight(d, s);
    case Mode::screen:
      return screen(s, d);
    case Mode::burn:
      return hn::Sub(one, hn::Min(one, over(hn::Sub(one, d), s)));
    case Mode::dodge:
      return hn::Min(one, over(d, hn::Sub(one, s)));
    case Mode::hardLight:
      return hardLight(s, d);
    case Mode::softLight: {
      const auto dark = hn::Mul(hn::MulAdd(hn::MulAdd(hn::Set(tag, 16), d, hn::Set(tag, -12)), d, hn::Set(tag, 4)), d);
      const auto lifted = hn::IfThenElse(hn::Le(d, hn::Set(tag, 0.25F)), dark, hn::Sqrt(hn::Abs(d)));
      const auto pull = hn::IfThenElse(hn::Le(s, half), hn::Mul(d, hn::Sub(one, d)), hn::Sub(lifted, d));
      return hn::MulAdd(hn::Sub(hn::Add(s, s), one), pull, d);
    }
    default:
      return hn::Abs(hn::Sub(s, d));
  }
}

HWY_INLINE Values combined(Mode mode, const BlendRows& rows, Values s, Values sa, Values d, Values da) {
  const Floats tag;
  const auto one = hn::Set(tag, 1);
  const auto outsideOver = hn::NegMulAdd(d, sa, d);
  const auto outsideUnder = hn::NegMulAdd(s, da, s);
  switch (mode) {
    case Mode::normal:
    case Mode::srcOver:
      return hn::Add(s, outsideOver);
    case Mode::replace:
    case Mode::src:
      return s;
    case Mode::dst:
      return d;
    case Mode::dstAtop:
      return hn::MulAdd(d, sa, outsideUnder);
    case Mode::dstIn:
      return hn::Mul(d, sa);
    case Mode::dstOut:
      return outsideOver;
    case Mode::dstOver:
      return hn::Add(d, outsideUnder);
    case Mode::srcAtop:
      return hn::MulAdd(s, da, outsideOver);
    case Mode::srcIn:
      return hn::Mul(s, da);
    case Mode::srcOut:
      return outsideUnder;
    case Mode::exclusive:
      return hn::Add(outsideOver, outsideUnder);
    case Mode::max:
      return hn::Max(s, d);
    case Mode::min:
      return hn::Min(s, d);
    case Mode::both:
      return hn::Mul(s, d);
    case Mode::either:
      return hn::NegMulAdd(s, d, hn::Add(s, d));
    default:
      break;
  }
  const auto plain = [&](Values colour, Values alpha)
                         HWY_ATTR { return hn::Div(colour, hn::Max(alpha, hn::Set(tag, 1e-6F))); };
  auto shared = rows.isAlpha ? one : mixed(mode, plain(s, sa), plain(d, da));
  if (rows.clips) shared = hn::Min(hn::Max(shared, hn::Zero(tag)), one);
  return hn::MulAdd(hn::Mul(sa, da), shared, hn::Add(outsideOver, outsideUnder));
}

void combineRowKernel(Mode mode, const BlendRows& given, int count) {
  const Floats tag;
  const BlendRows rows = given;
  for (size_t x = 0; x < static_cast<size_t>(count); x += hn::Lanes(tag)) {
    const auto gain = hn::LoadU(tag, rows.gain + x);
    const auto under = hn::LoadU(tag, rows.under + x);
    const auto result =
        combined(mode, rows, hn::Mul(hn::LoadU(tag, rows.over + x), gain),
                 hn::Mul(hn::LoadU(tag, rows.overAlpha + x), gain), under, hn::LoadU(tag, rows.underAlpha + x));
    hn::StoreU(hn::MulAdd(hn::Sub(result, under), hn::LoadU(tag, rows.reach + x), under), tag, rows.under + x);
  }
}

}  // namespace cutty::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cutty {

HWY_EXPORT(sumRowsKernel);
HWY_EXPORT(storeRowKernel);
HWY_EXPORT(mixRowKernel);
HWY_EXPORT(filterRowKernel);
HWY_EXPORT(convolveRowKernel);
HWY_EXPORT(multiplyRowsKernel);
HWY_EXPORT(lookUpRowKernel);
HWY_EXPORT(compressHighlightsKernel);
HWY_EXPORT(combineRowKernel);

void loadRow(const Plane& plane, int x, int y, int count, float* to) {
  sumRows(plane, x, y, std::array{1.0F}, count, to);
}
void storeRow(const float* from, const Plane& plane, int x, int y, int count) {
  HWY_DYNAMIC_DISPATCH(storeRowKernel)(from, plane, x, y, count);
}
void sumRows(const Plane& plane, int x, int y, std::span<const float> weights, int count, float* to) {
  HWY_DYNAMIC_DISPATCH(sumRowsKernel)(plane, x, y, weights, count, to);
}
void filterRow(const float* from, const int32_t* starts, const float* weights, int taps, int count, float* to) {
  HWY_DYNAMIC_DISPATCH(filterRowKernel)(from, starts, weights, taps, count, to);
}
void convolveRow(const float* from, int step, std::span<const float> weights, int count, float* to) {
  HWY_DYNAMIC_DISPATCH(convolveRowKernel)(from, step, weights, count, to);
}

void multiplyRows(const Matrix& matrix, ColourRows rows, int count) {
  HWY_DYNAMIC_DISPATCH(multiplyRowsKernel)(matrix, rows, count);
}
void lookUpRow(std::span<const float> table, bool byRoot, float* row, int count) {
  HWY_DYNAMIC_DISPATCH(lookUpRowKernel)(table, byRoot, row, count);
}
void compressHighlights(float knee, ColourRows rows, int count) {
  HWY_DYNAMIC_DISPATCH(compressHighlightsKernel)(knee, rows, count);
}
void combineRow(Mode mode, const BlendRows& rows, int count) {
  HWY_DYNAMIC_DISPATCH(combineRowKernel)(mode, rows, count);
}
void mixRow(const Plane& over, int overX, int overY, Weights weights, const Plane& under, int x, int y, int count) {
  HWY_DYNAMIC_DISPATCH(mixRowKernel)(over, overX, overY, weights, under, x, y, count);
}

}  // namespace cutty
#endif
