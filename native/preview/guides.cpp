#include "preview/guides.h"

namespace cutty {
namespace {

template <typename Plot>
void trace(std::array<double, 2> from, std::array<double, 2> to, const AVFrame& picture, Plot plot) {
  const std::array<double, 2> size{1.0 * picture.width, 1.0 * picture.height};
  // Only the part within the picture is walked.
  double first = 0;
  double last = 1;
  for (size_t axis = 0; axis < 2; ++axis) {
    const double travel = to[axis] - from[axis];
    if (travel == 0 && (from[axis] < 0 || from[axis] > 1)) return;
    if (travel == 0) continue;
    first = std::max(first, std::min(-from[axis] / travel, (1 - from[axis]) / travel));
    last = std::min(last, std::max(-from[axis] / travel, (1 - from[axis]) / travel));
  }
  if (first > last) return;
  const int steps = 1 + static_cast<int>((last - first) * std::max(std::abs(to[0] - from[0]) * size[0],
                                                                   std::abs(to[1] - from[1]) * size[1]));
  for (int step = 0; step <= steps; ++step) {
    const auto pixel = [&](size_t axis) {
      return static_cast<int>(
          std::clamp(std::lerp(from[axis], to[axis], std::lerp(first, last, 1.0 * step / steps)) * size[axis], 0.0,
                     size[axis] - 1));
    };
    plot(pixel(0), pixel(1));
  }
}

}  // namespace

void drawGuides(const std::vector<Guide>& guides, AVFrame& picture) {
  const auto put = [&](int x, int y, Rgb colour) {
    if (x >= picture.width || y >= picture.height) return;
    const RgbRow row(picture, y);
    row.red[x] = colour.red;
    row.green[x] = colour.green;
    row.blue[x] = colour.blue;
  };
  // Where there are pixels to spare, a shadow makes lines show on any picture.
  for (int shadow = picture.width >= 240 ? 1 : 0; shadow >= 0; --shadow) {
    for (const Guide& guide : guides) {
      for (size_t index = 1; index < guide.points.size(); ++index) {
        trace(guide.points[index - 1], guide.points[index], picture,
              [&](int x, int y) { put(x + shadow, y + shadow, shadow > 0 ? Rgb{} : guide.colour); });
      }
    }
  }
}

}  // namespace cutty
