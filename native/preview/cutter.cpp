#include "preview/cutter.h"

#include <algorithm>

#include "palette/rgb.h"

namespace cutty {
namespace {

// Whether a cell has changed. Film grain does not count, but a small, sharp change such as a pointer does.
bool hasChanged(const AVFrame& now, const AVFrame& before, Rectangle cell, float coarseness) {
  constexpr float kGrain = 30;
  constexpr int kSharp = 3 * 40 * 40;
  int sum = 0;
  for (int y = cell.y; y < cell.y + cell.height; ++y) {
    const RgbRow a(now, y);
    const RgbRow b(before, y);
    for (int x = cell.x; x < cell.x + cell.width; ++x) {
      const int apart = distance(a[x], b[x]);
      if (apart > kSharp) return true;
      sum += apart;
    }
  }
  return static_cast<float>(sum) > kGrain * coarseness * static_cast<float>(cell.width * cell.height);
}

// One rectangle for each run of rows that have changed.
std::vector<Rectangle> changedParts(const AVFrame& now, const AVFrame& before, const Cutting& cutting,
                                    float coarseness) {
  std::vector<Rectangle> parts;
  for (int y = 0; y < now.height; y += cutting.cellHeight) {
    const int height = std::min(cutting.cellHeight, now.height - y);
    int left = now.width;
    int right = 0;
    for (int x = 0; x < now.width; x += cutting.cellWidth) {
      const int width = std::min(cutting.cellWidth, now.width - x);
      if (!hasChanged(now, before, {x, y, width, height}, coarseness)) continue;
      left = std::min(left, x);
      right = x + width;
    }
    if (right == 0) continue;
    if (parts.empty() || parts.back().y + parts.back().height < y) parts.push_back({left, y, right - left, 0});
    Rectangle& part = parts.back();
    right = std::max(right, part.x + part.width);
    left = std::min(left, part.x);
    part = {left, part.y, right - left, part.height + height};
  }
  return parts;
}

// What is left of each part around the hole: the rows above it, the columns at either side, and the rows below.
std::vector<Rectangle> partsAround(const std::vector<Rectangle>& parts, Rectangle hole) {
  std::vector<Rectangle> rest;
  for (const Rectangle& part : parts) {
    const int partRight = part.x + part.width;
    const int partBottom = part.y + part.height;
    const int left = std::max(part.x, hole.x);
    const int right = std::min(partRight, hole.x + hole.width);
    const int top = std::max(part.y, hole.y);
    const int bottom = std::min(partBottom, hole.y + hole.height);
    if (left >= right || top >= bottom) {
      rest.push_back(part);
      continue;
    }
    for (const Rectangle& side :
         {Rectangle{part.x, part.y, part.width, top - part.y}, Rectangle{part.x, top, left - part.x, bottom - top},
          Rectangle{right, top, partRight - right, bottom - top},
          Rectangle{part.x, bottom, part.width, partBottom - bottom}}) {
      if (side.width > 0 && side.height > 0) rest.push_back(side);
    }
  }
  return rest;
}

}  // namespace

std::vector<Rectangle> Cutter::cut(const AVFrame& picture, const Cutting& cutting, float coarseness) {
  constexpr size_t kMaxCanvases = 4;
  std::vector<Rectangle> parts{boundsOf(picture)};
  if (cutting.canvas != 0) {
    Frame& shown = shown_[cutting.canvas];
    if (cutting.follows && shown && boundsOf(*shown) == boundsOf(picture)) {
      const std::vector<Rectangle> changed = changedParts(picture, *shown, cutting, coarseness);
      int area = 0;
      for (const Rectangle& part : changed) area += part.width * part.height;
      // Each part costs a palette and a header, so a mostly changed picture is sent whole.
      if (area < picture.width * picture.height * 4 / 5) parts = changed;
    } else {
      shown = pool_.take(planarRgb(picture.width, picture.height));
    }
    for (const Rectangle& part : parts)
      check(av_frame_copy(partOf(*shown, part).get(), partOf(picture, part).get()), "Cannot copy the picture");
    if (shown_.size() > kMaxCanvases) shown_.erase(shown_.begin());
  }
  for (const Rectangle& hole : cutting.hidden) parts = partsAround(parts, hole);
  std::vector<Rectangle> strips;
  for (const Rectangle& part : parts) {
    const int columns = (part.width + cutting.cellWidth - 1) / cutting.cellWidth;
    const int shares = (columns + cutting.cells - 1) / cutting.cells;
    const int widest = (columns + shares - 1) / shares * cutting.cellWidth;
    const int tallest = std::max(1, cutting.cells / columns) * cutting.cellHeight;
    for (int y = 0; y < part.height; y += tallest) {
      for (int x = 0; x < part.width; x += widest)
        strips.push_back(
            {part.x + x, part.y + y, std::min(widest, part.width - x), std::min(tallest, part.height - y)});
    }
  }
  return strips;
}

}  // namespace cutty
