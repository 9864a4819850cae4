#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>
#include <string>
#include <vector>

namespace cutty {

// A curve that is typed as its points, "x,y x,y", in rising order of x.
class Points {
 public:
  explicit Points(const std::string& text) {
    std::istringstream words(text);
    std::array<double, 2> point{};
    for (char comma = 0; words >> point[0] >> comma >> point[1];) points_.push_back(point);
  }

  bool empty() const { return points_.empty(); }

  // Interpolates linearly, and extrapolates beyond the ends at `slope`.
  double straightAt(double x, double slope) const {
    const size_t next = after(x);
    if (next == 0 || next == points_.size()) return beyond(x, slope);
    const auto [a, b] = std::pair(points_[next - 1], points_[next]);
    return std::lerp(a[1], b[1], (x - a[0]) / (b[0] - a[0]));
  }

  // Interpolates smoothly without overshoot, and is flat beyond the ends. Without points, it returns x.
  double smoothAt(double x) const {
    const size_t next = after(x);
    if (next == 0 || next == points_.size()) return beyond(x, 0);
    const auto [a, b] = std::pair(points_[next - 1], points_[next]);
    const double third = (b[0] - a[0]) / 3;
    const double t = (x - a[0]) / (b[0] - a[0]);
    const double u = 1 - t;
    return u * u * (u * a[1] + 3 * t * (a[1] + third * slopeAt(next - 1))) +
           t * t * (3 * u * (b[1] - third * slopeAt(next)) + t * b[1]);
  }

 private:
  size_t after(double x) const {
    return std::partition_point(points_.begin(), points_.end(), [&](auto& point) { return point[0] <= x; }) -
           points_.begin();
  }
  double beyond(double x, double slope) const {
    if (empty()) return x;
    const auto& end = x < points_.front()[0] ? points_.front() : points_.back();
    return end[1] + slope * (x - end[0]);
  }
  double slopeAt(size_t index) const {
    const auto rise = [&](size_t from) {
      return (points_[from + 1][1] - points_[from][1]) / (points_[from + 1][0] - points_[from][0]);
    };
    const double before = rise(std::max<size_t>(index, 1) - 1);
    const double next = rise(std::min(index, points_.size() - 2));
    return before * next > 0 ? 2 * before * next / (before + next) : 0;
  }

  std::vector<std::array<double, 2>> points_;
};

}  // namespace cutty
