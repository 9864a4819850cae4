#include "detect/thumbnail.h"

#include <cmath>
#include <numeric>

namespace cutty {

Thumbnail::Thumbnail(const AVFrame& frame) {
  int64_t squares = 0;
  for (size_t plane = 0; plane < planes_.size(); ++plane) {
    auto& levels = planes_[plane];
    for (ptrdiff_t y = 0; y < kHeight; ++y)
      std::copy_n(frame.data[plane] + y * frame.linesize[plane], kWidth, levels.data() + y * kWidth);
    means_[plane] = static_cast<float>(std::accumulate(levels.begin(), levels.end(), 0)) / kPixels;
    for (int at = 0; at < kPixels; ++at) {
      const int across = at % kWidth > 0 ? levels[at] - levels[at - 1] : 0;
      const int down = at >= kWidth ? levels[at] - levels[at - kWidth] : 0;
      squares += across * across + down * down;
    }
  }
  detail_ = static_cast<float>(squares) / kPixels;
}

float Thumbnail::litShare() const {
  constexpr int kDark = 16 + 219 / 10;
  return static_cast<float>(std::ranges::count_if(planes_[0], [](uint8_t level) { return level > kDark; })) / kPixels;
}

float Thumbnail::differenceFromBlend(const Thumbnail& first, const Thumbnail& second, float share) const {
  const auto weight = static_cast<int>(std::lround(256 * share));
  int sum = 0;
  for (size_t plane = 0; plane < planes_.size(); ++plane) {
    for (int at = 0; at < kPixels; ++at)
      sum += std::abs(256 * planes_[plane][at] - (256 - weight) * first.planes_[plane][at] -
                      weight * second.planes_[plane][at]);
  }
  return std::min(1.0F, static_cast<float>(sum) / (256 * 255.0F * kPixels));
}

float Thumbnail::typicalDifferenceFrom(const Thumbnail& other) const {
  std::array<float, kPixels> differences{};
  for (size_t plane = 0; plane < planes_.size(); ++plane) {
    const float exposure = means_[plane] - other.means_[plane];
    for (int at = 0; at < kPixels; ++at)
      differences[at] += std::abs(static_cast<float>(planes_[plane][at] - other.planes_[plane][at]) - exposure);
  }
  std::ranges::nth_element(differences, differences.begin() + kPixels / 2);
  return differences[kPixels / 2] / 255;
}

float Thumbnail::correlationWith(const Thumbnail& other) const {
  double product = 0;
  // A level of noise in each keeps a flat frame from resembling anything.
  double ownSquares = kPixels;
  double otherSquares = kPixels;
  for (size_t plane = 0; plane < planes_.size(); ++plane) {
    for (int at = 0; at < kPixels; ++at) {
      const double own = static_cast<float>(planes_[plane][at]) - means_[plane];
      const double theirs = static_cast<float>(other.planes_[plane][at]) - other.means_[plane];
      product += own * theirs;
      ownSquares += own * own;
      otherSquares += theirs * theirs;
    }
  }
  return static_cast<float>(product / std::sqrt(ownSquares * otherSquares));
}

}  // namespace cutty
