#include "compose/blend.h"

#include <optional>

namespace cutty {
namespace {

// The fraction of a sample that lies between two edges. The last sample of a subsampled plane may be narrower.
float shareOf(int sample, int shift, int end, double low, double high) {
  const int from = sample << shift;
  const int to = std::min((sample + 1) << shift, end);
  const double share = (std::min<double>(to, high) - std::max<double>(from, low)) / (to - from);
  return share > 1 - Area::kEpsilon ? 1 : static_cast<float>(std::max(share, 0.0));
}

// A row of samples of one plane, in the surface's coordinates as that plane counts them.
struct RowSpan {
  int x;
  int y;
  int count;
  int shiftX;
  int shiftY;
};

// Loads a span of levels. Samples outside the frame are 0, and a plane finer than the span's is averaged.
void loadFrom(const Plane& plane, Rectangle bounds, RowSpan run, ThreadPool::Scratch& scratch, float* to) {
  const int finerX = run.shiftX - plane.shiftX;
  const int finerY = run.shiftY - plane.shiftY;
  const int left = (run.x << finerX) - (bounds.x >> plane.shiftX);
  const int y = (run.y << finerY) - (bounds.y >> plane.shiftY);
  const int count = run.count << finerX;
  float* fine = finerX > 0 ? scratch.row(0, count) : to;
  const int first = std::clamp(-left, 0, count);
  const int end = y < 0 || y >= plane.height ? first : std::clamp(plane.width - left, first, count);
  std::fill(fine, fine + first, 0);
  std::fill(fine + end, fine + count, 0);
  constexpr std::array<float, 2> kHalves{0.5F, 0.5F};
  if (end > first && finerY > 0 && y + 1 < plane.height) {
    sumRows(plane, left + first, y, kHalves, end - first, fine + first);
  } else if (end > first) {
    loadRow(plane, left + first, y, end - first, fine + first);
  }
  if (finerX == 0) return;
  if (end % 2 != 0) fine[end] = fine[end - 1];
  for (ptrdiff_t x = 0; x < run.count; ++x) to[x] = (fine[2 * x] + fine[2 * x + 1]) / 2;
}

// Multiplies a row by how much of each sample is in the area. All but a few are wholly in or out.
void multiplyByCover(Area area, RowSpan run, Rectangle limit, float* row) {
  const int right = limit.x + limit.width;
  const float down = shareOf(run.y, run.shiftY, limit.y + limit.height, area.top, area.bottom);
  if (down != 1) std::for_each(row, row + run.count, [&](float& value) { value *= down; });
  const auto across = [&](int x) { return shareOf(run.x + x, run.shiftX, right, area.left, area.right); };
  int first = 0;
  for (float share = 0; first < run.count && (share = across(first)) < 1; ++first) row[first] *= share;
  int last = run.count - 1;
  for (float share = 0; last > first && (share = across(last)) < 1; --last) row[last] *= share;
}

std::optional<Plane> planeIn(const Image* image, int index) {
  return image != nullptr && image->frame && index < planeCount(*image->frame)
             ? std::optional(planeOf(*image->frame, index))
             : std::nullopt;
}

void blendPlane(const Image& layer, const BlendOptions& blending, const Image& canvas, int index, Rectangle pixels,
                ThreadPool& workers) {
  const Plane under = planeOf(*canvas.frame, index);
  const auto over = planeIn(&layer, index);
  const auto overAlpha = planeIn(&layer, kAlphaPlane);
  const auto underAlpha = planeIn(&canvas, kAlphaPlane);
  const auto matte = planeIn(blending.matte, 0);
  const int count = AV_CEIL_RSHIFT(pixels.width, under.shiftX);
  const bool laysOn = blending.mode == Mode::normal || (blending.mode == Mode::replace && blending.crossfades &&
                                                        layer.hides(blending.reach & Area::of(pixels)));
  const bool mixes = over && !overAlpha && laysOn && Area::of(layer.bounds).contains(Area::of(pixels));
  const bool isEven = mixes && !matte && (blending.reach & layer.cover).contains(Area::of(pixels));
  workers.eachRow(AV_CEIL_RSHIFT(pixels.height, under.shiftY), count, [&](int row, ThreadPool::Scratch& scratch) {
    const RowSpan run{pixels.x >> under.shiftX, (pixels.y >> under.shiftY) + row, count, under.shiftX, under.shiftY};
    const auto filled = [&](size_t slot, float value) {
      return std::fill_n(scratch.row(slot, count), count, value) - count;
    };
    const auto loaded = [&](size_t slot, const std::optional<Plane>& plane, const Image& image, float otherwise) {
      if (!plane) return filled(slot, otherwise);
      loadFrom(*plane, image.bounds, run, scratch, scratch.row(slot, count));
      return scratch.row(slot, count);
    };
    const int x = run.x - (canvas.bounds.x >> under.shiftX);
    const int y = run.y - (canvas.bounds.y >> under.shiftY);
    const auto mix = [&](Weights weights) {
      mixRow(*over, run.x - (layer.bounds.x >> under.shiftX), run.y - (layer.bounds.y >> under.shiftY), weights, under,
             x, y, count);
    };
    if (isEven) return mix({nullptr, blending.opacity});
    float* amount = matte ? loaded(1, matte, *blending.matte, 0) : filled(1, blending.opacity);
    if (matte && blending.opacity != 1)
      std::for_each(amount, amount + count, [&](float& value) { value *= blending.opacity; });
    if (mixes) {
      multiplyByCover(blending.reach & layer.cover, run, canvas.bounds, amount);
      return mix({amount, 0});
    }
    float* gain = blending.crossfades ? filled(2, 1) : amount;
    float* reach = blending.crossfades ? amount : filled(2, 1);
    multiplyByCover(layer.frame ? layer.cover : Area{}, run, canvas.bounds, gain);
    multiplyByCover(blending.reach, run, canvas.bounds, reach);
    const BlendRows rows{loaded(3, over, layer, 1),
                         loaded(4, overAlpha, layer, 1),
                         loaded(5, under, canvas, 0),
                         loaded(6, underAlpha, canvas, 1),
                         gain,
                         reach,
                         index == kAlphaPlane,
                         blending.clips};
    combineRow(blending.mode, rows, count);
    storeRow(rows.under, under, x, y, count);
  });
}

}  // namespace

void blend(const Image& layer, const BlendOptions& blending, const Image& canvas, ThreadPool& workers) {
  const Rectangle pixels =
      (blending.mode == Mode::normal ? blending.reach & layer.cover : blending.reach).pixelsIn(canvas.bounds);
  if (pixels.empty()) return;
  // Alpha is blended last, since the colours need its old values.
  for (int index = 0; index < planeCount(*canvas.frame); ++index)
    blendPlane(layer, blending, canvas, index, pixels, workers);
}

void applyAlpha(const AVFrame& from, bool divide, AVFrame& to, ThreadPool& workers) {
  const Plane alpha = planeOf(from, kAlphaPlane);
  for (int index = 0; index <= kAlphaPlane; ++index) {
    const Plane source = planeOf(from, index);
    const Plane target = planeOf(to, index);
    workers.eachRow(source.height, source.width, [&](int y, ThreadPool::Scratch& scratch) {
      float* colours = scratch.row(1, source.width);
      float* factors = scratch.row(2, source.width);
      loadRow(source, 0, y, source.width, colours);
      loadFrom(alpha, boundsOf(from), {0, y, source.width, source.shiftX, source.shiftY}, scratch, factors);
      for (int x = 0; x < source.width && index != kAlphaPlane; ++x)
        colours[x] *= divide ? 1 / std::max(factors[x], 1e-6F) : factors[x];
      storeRow(colours, target, 0, y, source.width);
    });
  }
}

}  // namespace cutty
