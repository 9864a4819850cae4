#pragma once

#include <algorithm>
#include <cmath>

namespace cutty {

// Pixel (0, 0) covers the square from (0, 0) to (1, 1).

struct Rectangle {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  bool empty() const { return width <= 0 || height <= 0; }
  bool operator==(const Rectangle&) const = default;
};

struct Area {
  // The rounding error allowed in an edge that is meant to be exact.
  static constexpr double kEpsilon = 1e-4;

  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;

  static Area of(Rectangle r) { return {1.0 * r.x, 1.0 * r.y, 1.0 * r.x + r.width, 1.0 * r.y + r.height}; }
  static Area sized(double width, double height) { return {0, 0, width, height}; }
  double width() const { return right - left; }
  double height() const { return bottom - top; }
  bool empty() const { return width() < kEpsilon || height() < kEpsilon; }
  bool contains(Area other) const {
    return left <= other.left + kEpsilon && top <= other.top + kEpsilon && right >= other.right - kEpsilon &&
           bottom >= other.bottom - kEpsilon;
  }
  Area operator&(Area other) const {
    return {std::max(left, other.left), std::max(top, other.top), std::min(right, other.right),
            std::min(bottom, other.bottom)};
  }
  // The pixels that the area touches within `limit`, widened to even coordinates to suit subsampled chroma.
  Rectangle pixelsIn(Rectangle limit) const {
    const Area part = *this & of(limit);
    if (part.empty()) return {};
    const auto before = [](double edge) { return static_cast<int>(std::floor((edge + kEpsilon) / 2)) * 2; };
    const auto after = [](double edge, int most) {
      return std::min(most, static_cast<int>(std::ceil((edge - kEpsilon) / 2)) * 2);
    };
    const int x = before(part.left);
    const int y = before(part.top);
    return {x, y, after(part.right, limit.x + limit.width) - x, after(part.bottom, limit.y + limit.height) - y};
  }
};

// A scale and then a shift along one axis.
struct AxisMapping {
  double scale = 1;
  double shift = 0;

  double operator()(double at) const { return at * scale + shift; }
  AxisMapping then(AxisMapping next) const { return {scale * next.scale, next(shift)}; }
  AxisMapping inverse() const { return {1 / scale, -shift / scale}; }
  bool isWholeShift(int step = 1) const {
    return std::abs(scale - 1) < 1e-9 && std::abs(shift - step * std::round(shift / step)) < Area::kEpsilon;
  }
  bool operator==(const AxisMapping&) const = default;
};

struct Mapping {
  AxisMapping x;
  AxisMapping y;

  static Mapping between(Area from, Area to) {
    const double wider = to.width() / from.width();
    const double taller = to.height() / from.height();
    return {{wider, to.left - from.left * wider}, {taller, to.top - from.top * taller}};
  }
  static Mapping shift(double across, double down) { return {{1, across}, {1, down}}; }
  static Mapping scale(double factor) { return {{factor}, {factor}}; }
  Area operator()(Area area) const { return {x(area.left), y(area.top), x(area.right), y(area.bottom)}; }
  Mapping then(Mapping next) const { return {x.then(next.x), y.then(next.y)}; }
  Mapping inverse() const { return {x.inverse(), y.inverse()}; }
};

}  // namespace cutty
