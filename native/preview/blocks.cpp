#include "preview/blocks.h"

namespace cutty {
namespace {

// The squared distances below which two colours count as the same during playback.
constexpr int kUnchanged = 330;
constexpr int kAlike = 200;

// The two colours that the terminal has selected after the last cell drawn.
struct Pens {
  Rgb upper{-999, 0, 0};
  Rgb lower{-999, 0, 0};

  Rgb reuse(Rgb colour, int alike) const {
    const Rgb nearest = distance(colour, upper) < distance(colour, lower) ? upper : lower;
    return distance(colour, nearest) <= alike ? nearest : colour;
  }
};

}  // namespace

std::string BlockEncoder::encode(const AVFrame& picture, Quality quality, float coarseness) {
  const auto unchanged = static_cast<int>(kUnchanged * coarseness);
  const auto alike = static_cast<int>(kAlike * coarseness);
  const size_t count = static_cast<size_t>(picture.width) * picture.height;
  const bool draft = quality == Quality::draft;
  const bool follows = draft && width_ == picture.width && cells_.size() == count;
  cells_.resize(count);
  width_ = picture.width;
  uint32_t* cell = cells_.data();
  Pens pens;
  for (int y = 0; y + 1 < picture.height; y += 2) {
    const RgbRow uppers(picture, y);
    const RgbRow lowers(picture, y + 1);
    for (int x = 0; x < picture.width; ++x, cell += 2) {
      Rgb upper = uppers[x];
      Rgb lower = lowers[x];
      if (follows && distance(upper, Rgb::unpack(cell[0])) + distance(lower, Rgb::unpack(cell[1])) <= 2 * unchanged)
        continue;
      if (draft) {
        if (distance(upper, lower) <= 2 * alike) {
          upper = lower = {(upper.red + lower.red) / 2, (upper.green + lower.green) / 2, (upper.blue + lower.blue) / 2};
        }
        upper = pens.reuse(upper, alike);
        lower = pens.reuse(lower, alike);
        pens = {upper, lower};
      }
      cell[0] = upper.packed();
      cell[1] = lower.packed();
    }
  }
  return {reinterpret_cast<const char*>(cells_.data()), count * sizeof(uint32_t)};
}

}  // namespace cutty
