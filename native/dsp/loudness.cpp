#include "dsp/loudness.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace cutty {

// The two stages of the K-weighting, worked out for any rate.
std::array<LoudnessMeter::Biquad, 2> LoudnessMeter::kWeighting(int rate) {
  const auto poles = [&](double frequency, double q) {
    const double k = std::tan(std::numbers::pi * std::min(frequency / rate, 0.45));
    return std::array{k, k / q, 1 + k / q + k * k};
  };
  const auto [k, kq, a] = poles(1681.974450955533, 0.7071752369554196);
  const double high = std::pow(10, 3.999843853973347 / 20);
  const double band = std::pow(high, 0.4996667741545416) * kq;
  const auto [j, jq, b] = poles(38.13547087602444, 0.5003270373238773);
  return {Biquad{{(high + band + k * k) / a, 2 * (k * k - high) / a, (high - band + k * k) / a, 2 * (k * k - 1) / a,
                  (1 - kq + k * k) / a}},
          Biquad{{1, -2, 1, 2 * (j * j - 1) / b, (1 - jq + j * j) / b}}};
}

double LoudnessMeter::Biquad::operator()(double in) {
  // The tiny offset keeps the state from decaying into denormal numbers, which are slow, during silence.
  const double out = factors[0] * in + held[0] + 1e-30;
  held = {factors[1] * in - factors[3] * out + held[1], factors[2] * in - factors[4] * out};
  return out;
}

LoudnessMeter::LoudnessMeter(const SoundFormat& format) : step_(std::max(1, format.rate / 10)) {
  for (int channel = 0; channel < format.layout.count(); ++channel) {
    const std::string name = format.layout.nameOf(channel);
    const double weight = name == "LFE" ? 0 : name.starts_with('B') || name.starts_with('S') ? 1.41 : 1;
    channels_.push_back({weight, kWeighting(format.rate)});
  }
}

void LoudnessMeter::add(const Samples& block) {
  for (int64_t first = 0; first < lengthOf(block);) {
    if (samples_ % step_ == 0) tenths_.push_back(0);
    const int64_t count = std::min(lengthOf(block) - first, step_ - samples_ % step_);
    for (size_t channel = 0; channel < channels_.size(); ++channel) {
      std::array<Biquad, 2> filters = channels_[channel].filters;
      double energy = 0;
      for (const float sample : std::span(block[channel]).subspan(first, count)) {
        const double weighted = filters[1](filters[0](sample));
        energy += weighted * weighted;
      }
      channels_[channel].filters = filters;
      tenths_.back() += channels_[channel].weight * energy;
    }
    first += count;
    samples_ += count;
  }
}

double LoudnessMeter::integrated() const {
  constexpr int64_t kTenthsInBlock = 4;
  const auto loudnessOf = [](double power) { return -0.691 + 10 * std::log10(power); };
  const auto powerOf = [](auto first, auto last, int64_t samples) {
    return std::accumulate(first, last, 0.0) / static_cast<double>(std::max<int64_t>(1, samples));
  };
  std::vector<double> blocks;
  for (int64_t end = kTenthsInBlock; end <= samples_ / step_; ++end)
    blocks.push_back(powerOf(tenths_.begin() + end - kTenthsInBlock, tenths_.begin() + end, kTenthsInBlock * step_));
  if (blocks.empty()) blocks.push_back(powerOf(tenths_.begin(), tenths_.end(), samples_));
  const auto above = [&](double gate) {
    double sum = 0;
    int count = 0;
    for (const double power : blocks) {
      if (!(loudnessOf(power) > gate)) continue;
      sum += power;
      ++count;
    }
    return count == 0 ? kSilentLoudness : loudnessOf(sum / count);
  };
  return above(std::max(kSilentLoudness, above(kSilentLoudness) - 10));
}

}  // namespace cutty
