#include "dsp/warp.h"

#include <cmath>
#include <numbers>

namespace cutty {
namespace {

constexpr int kLobes = 12;
constexpr int kStepsPerLobe = 256;

// The interpolation kernel: a sinc under a Blackman window.
const std::vector<float>& kernel() {
  static const std::vector<float> table = [] {
    std::vector<float> values(kLobes * kStepsPerLobe + 2, 0);
    for (int step = 0; step < kLobes * kStepsPerLobe; ++step) {
      const double angle = std::numbers::pi * step / kStepsPerLobe;
      const double window = 0.42 + 0.5 * std::cos(angle / kLobes) + 0.08 * std::cos(2 * angle / kLobes);
      values[step] = static_cast<float>(step == 0 ? 1 : window * std::sin(angle) / angle);
    }
    return values;
  }();
  return table;
}

// Above normal speed the kernel widens, which filters out the frequencies that would alias.
double widthAt(const std::vector<double>& positions, size_t index) {
  return std::max(1.0, positions[index + 1] - positions[index]);
}

}  // namespace

Range samplesUnder(const std::vector<double>& positions) {
  double widest = 1;
  for (size_t index = 0; index + 1 < positions.size(); ++index) widest = std::max(widest, widthAt(positions, index));
  const auto [lowest, highest] = std::minmax_element(positions.begin(), positions.end());
  return {static_cast<int64_t>(std::floor(*lowest - kLobes * widest)),
          static_cast<int64_t>(std::ceil(*highest + kLobes * widest)) + 1};
}

void warp(const Samples& from, int64_t first, const std::vector<double>& positions, Samples& into) {
  const std::vector<float>& table = kernel();
  into.resize(from.size());
  for (auto& channel : into) channel.assign(positions.size() - 1, 0);
  for (size_t index = 0; index + 1 < positions.size(); ++index) {
    const double centre = positions[index] - static_cast<double>(first);
    const double width = widthAt(positions, index);
    // Fade out as the speed nears 0, since a held sample would be a DC offset.
    const double level = std::clamp(100 * (positions[index + 1] - positions[index]), 0.0, 1.0) / width;
    for (auto sample = static_cast<size_t>(std::ceil(centre - kLobes * width));
         static_cast<double>(sample) < centre + kLobes * width; ++sample) {
      const double step = std::abs(static_cast<double>(sample) - centre) / width * kStepsPerLobe;
      const auto whole = static_cast<size_t>(step);
      const auto weight =
          static_cast<float>(level * std::lerp(table[whole], table[whole + 1], step - static_cast<double>(whole)));
      for (size_t channel = 0; channel < from.size(); ++channel) into[channel][index] += weight * from[channel][sample];
    }
  }
}

}  // namespace cutty
