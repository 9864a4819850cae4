#include "compose/filter.h"

#include <numbers>

#include "compose/rows.h"

namespace cutty {
namespace {

double radiusOf(Kernel kernel) {
  return kernel == Kernel::nearest ? 0.5 : kernel == Kernel::bilinear ? 1 : kernel == Kernel::bicubic ? 2 : 3;
}

double weightOf(Kernel kernel, double distance) {
  const double x = std::abs(distance);
  if (x >= radiusOf(kernel)) return 0;
  if (kernel == Kernel::bilinear) return 1 - x;
  // Catmull-Rom.
  if (kernel == Kernel::bicubic) return x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2;
  if (kernel == Kernel::gaussian) return std::exp(-x * x / 2);
  const double angle = std::numbers::pi * x;
  return x < 1e-9 ? 1 : 3 * std::sin(angle) * std::sin(angle / 3) / (angle * angle);
}

}  // namespace

void Filter::build(const Design& design) {
  design_ = design;
  const auto [stretch, sourceSize, size, kernel, deviation] = design;
  const AxisMapping back = stretch.inverse();
  const bool whole = kernel != Kernel::gaussian && stretch.isWholeShift();
  const bool single = whole || kernel == Kernel::nearest;
  // Shrinking widens the kernel, so that every source sample counts.
  const double width = kernel == Kernel::gaussian ? deviation : std::clamp(back.scale, 1.0, 1.0 * sourceSize);
  const double radius = radiusOf(kernel) * width;
  const int reach = single ? 1 : static_cast<int>(std::ceil(2 * radius - 1e-9));
  taps_ = std::min(reach, sourceSize);
  paddedTaps_ = FFALIGN(taps_, 4);
  starts_.assign(FFALIGN(size, 4), 0);
  weights_.assign(starts_.size() * paddedTaps_, 0);
  for (int index = 0; index < size; ++index) {
    const double centre = std::clamp(back(index + 0.5), -radius, sourceSize + radius);
    const auto lowest = static_cast<int>(single ? std::floor(centre + 1e-9) : std::floor(centre - radius + 0.5));
    const int start = starts_[index] = std::clamp(lowest, 0, sourceSize - taps_);
    float* own = &weights_[static_cast<size_t>(index) * paddedTaps_];
    double total = 0;
    for (int sample = lowest; sample < lowest + reach; ++sample) {
      const double weight = single ? 1 : weightOf(kernel, (sample + 0.5 - centre) / width);
      own[std::clamp(sample, 0, sourceSize - 1) - start] += static_cast<float>(weight);
      total += weight;
    }
    for (int tap = 0; tap < taps_; ++tap) own[tap] = static_cast<float>(own[tap] / total);
  }
  first_ = starts_.front();
  count_ = starts_[size - 1] + taps_ - first_;
  for (int index = 0; index < size; ++index) starts_[index] -= first_;
  onlyShifts_ = whole && count_ == size;
  findEvenPart();
}

void Filter::findEvenPart() {
  const int middle = design_.size / 8 * 4;
  const auto weightsOf = [&](int index) {
    return std::span(weights_).subspan(static_cast<size_t>(index) * paddedTaps_, paddedTaps_);
  };
  const auto isLike = [&](int index) {
    return starts_[index] == starts_[middle] + (index - middle) * even_.step &&
           std::ranges::equal(weightsOf(index), weightsOf(middle),
                              [](float a, float b) { return std::abs(a - b) < 1e-7F; });
  };
  even_ = {middle, middle, starts_[middle + 1] - starts_[middle]};
  if (even_.step != 1 && (even_.step != 2 || paddedTaps_ > 256)) return;
  while (even_.first > 0 && isLike(even_.first - 1)) --even_.first;
  while (even_.end < design_.size && isLike(even_.end)) ++even_.end;
  even_ = {FFALIGN(even_.first, 4), even_.end / 4 * 4, even_.step};
}

void resampleRow(const Plane& from, const Filter& across, const Filter& down, int y, ThreadPool::Scratch& scratch,
                 float* to) {
  float* summed = across.onlyShifts_ ? to : scratch.row(0, across.count_);
  const std::span weights(&down.weights_[static_cast<size_t>(y) * down.paddedTaps_], down.taps_);
  sumRows(from, across.first_, down.start(y), weights, across.count_, summed);
  if (across.onlyShifts_) return;
  // The padding has no weight, but must be a number.
  std::fill_n(summed + across.count_, 4, 0);
  const auto [first, end, step] = across.even_;
  const size_t taps = across.paddedTaps_;
  filterRow(summed, across.starts_.data(), across.weights_.data(), across.paddedTaps_, first, to);
  convolveRow(summed + across.starts_[first], step, std::span(across.weights_).subspan(first * taps, taps), end - first,
              to + first);
  filterRow(summed, across.starts_.data() + end, across.weights_.data() + end * taps, across.paddedTaps_,
            across.design_.size - end, to + end);
}

const Filter& Filters::of(const Filter::Design& design) {
  constexpr size_t kMaxFilters = 48;
  auto found =
      std::find_if(recent_.begin(), recent_.end(), [&](const Filter& filter) { return filter.design() == design; });
  if (found == recent_.end()) {
    if (recent_.size() < kMaxFilters) recent_.emplace_back();
    found = std::prev(recent_.end());
    found->build(design);
  }
  recent_.splice(recent_.begin(), recent_, found);
  return recent_.front();
}

}  // namespace cutty
