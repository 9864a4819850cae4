#include "compose/mask_renderer.h"

namespace cutty {
namespace {

using Point = std::array<double, 2>;

// Adds one edge's signed coverage to each row, as differences between neighbouring pixels. A running sum along the row
// then gives the exact area inside the outline.
void addEdge(const Plane& plane, Point from, Point to) {
  const float sign = from[1] < to[1] ? 1 : -1;
  if (from[1] > to[1]) std::swap(from, to);
  const double top = std::clamp(from[1], 0.0, 1.0 * plane.height);
  const double bottom = std::clamp(to[1], 0.0, 1.0 * plane.height);
  const auto xAt = [&](double y) { return from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1]); };
  for (auto y = static_cast<int>(top); y < bottom && top < bottom; ++y) {
    const double upper = std::max<double>(y, top);
    const double lower = std::min<double>(y + 1, bottom);
    const double left = std::min(xAt(upper), xAt(lower));
    const double right = std::max(xAt(upper), xAt(lower));
    // The area between the edge and the vertical at x, where that is to its right.
    const auto areaTo = [&](double x) {
      if (x <= left) return 0.0;
      return x >= right ? x - (left + right) / 2 : (x - left) * (x - left) / (2 * (right - left));
    };
    const auto column = [&](double x) { return static_cast<int>(std::clamp(x, 0.0, 1.0 * plane.width)); };
    double before = 0;
    for (int x = column(left); x <= std::min(column(right) + 1, plane.width - 1); ++x) {
      const double share = areaTo(x + 1) - areaTo(x);
      plane.row<float>(y)[x] += sign * static_cast<float>((share - before) * (lower - upper));
      before = share;
    }
  }
}

void fill(const Plane& plane, const std::vector<Point>& corners, Mapping mapping, ThreadPool& workers) {
  for (int y = 0; y < plane.height; ++y) std::fill_n(plane.row<float>(y), plane.width, 0);
  const auto at = [&](size_t index) {
    return Point{mapping.x(corners[index % corners.size()][0]), mapping.y(corners[index % corners.size()][1])};
  };
  for (size_t index = 0; index < corners.size(); ++index) addEdge(plane, at(index), at(index + 1));
  workers.eachRow(plane.height, plane.width, [&](int y, ThreadPool::Scratch&) {
    float inside = 0;
    for (float& value : std::span(plane.row<float>(y), plane.width)) value = std::min(std::abs(inside += value), 1.0F);
  });
}

}  // namespace

Image MaskRenderer::blank(Rectangle bounds) {
  return {pool_.take(shapeWith(bounds.width, bounds.height, AV_PIX_FMT_GRAYF32, {})), bounds, Area::of(bounds), true};
}

MaskRenderer::Outline MaskRenderer::outlineOf(const Mask& mask, Flicks time, Mapping mapping) {
  const double deviation = mask.feather.at(time) / 2;
  Outline outline{
      mask.subtracts, mask.value.at(time) / 100, {deviation * mapping.x.scale, deviation * mapping.y.scale}, {}};
  for (size_t index = 0; index < mask.points.size(); ++index) {
    const auto& from = mask.points[index];
    const auto& to = mask.points[(index + 1) % mask.points.size()];
    std::array<std::array<double, 4>, 2> controls{};
    double bend = 0;
    for (size_t axis = 0; axis < 2; ++axis) {
      const AxisMapping stretch = axis == 0 ? mapping.x : mapping.y;
      const double leave = from[4 + axis].at(time);
      const double arrive = to[2 + axis].at(time);
      controls[axis] = {stretch(from[axis].at(time)), stretch(from[axis].at(time) + leave),
                        stretch(to[axis].at(time) + arrive), stretch(to[axis].at(time))};
      if (leave != 0 || arrive != 0)
        bend += stretch.scale * (std::abs(leave) + std::abs(arrive)) + std::abs(controls[axis][3] - controls[axis][0]);
    }
    // Enough pieces to stay within a few hundredths of a pixel.
    const int pieces = std::clamp(static_cast<int>(4 * std::sqrt(bend)), 1, 1000);
    for (int piece = 0; piece < pieces; ++piece) {
      const double t = 1.0 * piece / pieces;
      const double u = 1 - t;
      const auto along = [&](const std::array<double, 4>& c) {
        return u * u * (u * c[0] + 3 * t * c[1]) + t * t * (3 * u * c[2] + t * c[3]);
      };
      outline.corners.push_back({along(controls[0]), along(controls[1])});
    }
  }
  return outline;
}

// A wide feather is drawn coarsely, and the Gaussian that blurs it also enlarges it.
void MaskRenderer::add(const Outline& outline, const Image& strongest) {
  const Rectangle bounds = strongest.bounds;
  const auto design = [](double deviation, int size) {
    if (deviation < 0.3) return Filter::Design{{}, size, size, Kernel::nearest};
    const double coarseness = std::max(1.0, deviation / 2);
    constexpr int kMargin = 7;
    // The coarse pixels have blurred it a little already.
    const double rest = std::sqrt(std::pow(deviation / coarseness, 2) - (coarseness > 1 ? 1.0 / 12 : 0));
    return Filter::Design{{coarseness, -kMargin * coarseness},
                          static_cast<int>(size / coarseness) + 2 * kMargin + 1,
                          size,
                          Kernel::gaussian,
                          rest};
  };
  const Filter& across = filters_.of(design(outline.deviation[0], bounds.width));
  const Filter& down = filters_.of(design(outline.deviation[1], bounds.height));
  const Image sharp = blank({0, 0, across.design().sourceSize, down.design().sourceSize});
  const Plane drawn = planeOf(*sharp.frame, 0);
  fill(drawn, outline.corners,
       Mapping::shift(-bounds.x, -bounds.y).then(Mapping{across.design().stretch, down.design().stretch}.inverse()),
       workers_);
  const Plane target = planeOf(*strongest.frame, 0);
  const auto value = static_cast<float>(outline.value);
  workers_.eachRow(bounds.height, bounds.width, [&](int y, ThreadPool::Scratch& scratch) {
    float* soft = scratch.row(1, bounds.width);
    resampleRow(drawn, across, down, y, scratch, soft);
    auto* row = target.row<float>(y);
    for (int x = 0; x < bounds.width; ++x) row[x] = std::max(row[x], value * soft[x]);
  });
}

Image MaskRenderer::of(const std::vector<Mask>& masks, Flicks time, Mapping mapping, Rectangle bounds) {
  constexpr size_t kCacheSize = 6;
  std::vector<Outline> outlines;
  outlines.reserve(masks.size());
  for (const Mask& mask : masks) outlines.push_back(outlineOf(mask, time, mapping));
  const auto known = std::find_if(cache_.begin(), cache_.end(), [&](const CachedMatte& each) {
    return each.matte.bounds == bounds && each.outlines == outlines;
  });
  if (known != cache_.end()) {
    cache_.splice(cache_.begin(), cache_, known);
    return known->matte;
  }
  if (cache_.size() >= kCacheSize) cache_.pop_back();
  Image shown = blank(bounds);
  const Image hidden = blank(bounds);
  const Plane result = planeOf(*shown.frame, 0);
  const Plane cut = planeOf(*hidden.frame, 0);
  const bool adds = std::any_of(masks.begin(), masks.end(), [](const Mask& mask) { return !mask.subtracts; });
  workers_.eachRow(bounds.height, bounds.width, [&](int y, ThreadPool::Scratch&) {
    std::fill_n(result.row<float>(y), bounds.width, adds ? 0 : 1);
    std::fill_n(cut.row<float>(y), bounds.width, 0);
  });
  for (const Outline& outline : outlines) add(outline, outline.subtracts ? hidden : shown);
  workers_.eachRow(bounds.height, bounds.width, [&](int y, ThreadPool::Scratch&) {
    for (int x = 0; x < bounds.width; ++x) result.row<float>(y)[x] *= 1 - cut.row<float>(y)[x];
  });
  cache_.push_front({std::move(outlines), shown});
  return shown;
}

}  // namespace cutty
