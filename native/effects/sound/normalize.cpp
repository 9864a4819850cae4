#include <numbers>
#include <numeric>

#include "dsp/sample_math.h"
#include "effects/sound/context.h"

namespace cutty {
namespace {

class Biquad {
 public:
  // The two stages of ITU-R BS.1770's K-weighting, worked out for any rate.
  static std::array<Biquad, 2> kWeighting(int rate) {
    const auto poles = [&](double frequency, double q) {
      const double k = std::tan(std::numbers::pi * std::min(frequency / rate, 0.45));
      return std::array{k, k / q, 1 + k / q + k * k};
    };
    const auto [k, kq, a] = poles(1681.974450955533, 0.7071752369554196);
    const double high = std::pow(10, 3.999843853973347 / 20);
    const double band = std::pow(high, 0.4996667741545416) * kq;
    const auto [j, jq, b] = poles(38.13547087602444, 0.5003270373238773);
    return {Biquad({(high + band + k * k) / a, 2 * (k * k - high) / a, (high - band + k * k) / a, 2 * (k * k - 1) / a,
                    (1 - kq + k * k) / a}),
            Biquad({1, -2, 1, 2 * (j * j - 1) / b, (1 - jq + j * j) / b})};
  }

  double operator()(double in) {
    const double out = factors_[0] * in + held_[0];
    held_ = {factors_[1] * in - factors_[3] * out + held_[1], factors_[2] * in - factors_[4] * out};
    return out;
  }

 private:
  explicit Biquad(std::array<double, 5> factors) : factors_(factors) {}

  std::array<double, 5> factors_;
  std::array<double, 2> held_{};
};

// The integrated loudness in LUFS, from the mean power of each tenth of a second. Silence gives minus infinity.
double gatedLoudness(const std::vector<double>& tenths) {
  const auto loudnessOf = [](double power) { return -0.691 + 10 * std::log10(power); };
  const size_t window = std::min<size_t>(4, tenths.size());
  const auto above = [&](double gate) {
    std::array<double, 2> sum{};
    for (size_t first = 0; first + window <= tenths.size(); ++first) {
      const double power = std::accumulate(&tenths[first], &tenths[first] + window, 0.0) / static_cast<double>(window);
      if (loudnessOf(power) > gate) sum = {sum[0] + power, sum[1] + 1};
    }
    return loudnessOf(sum[0] / std::max(sum[1], 1.0));
  };
  return above(std::max(-70.0, above(-70) - 10));
}

AnalysisResult measureLevel(SoundEffectContext& context) {
  const ChannelLayout& layout = context.format.layout;
  std::vector<std::array<Biquad, 2>> filters(layout.count(), Biquad::kWeighting(context.rate));
  std::vector<double> tenths;
  float peak = 0;
  Samples block;
  for (int64_t at = context.samples.start; at < context.samples.end; at += context.rate / 10) {
    context.task.report(static_cast<double>(at - context.samples.start) /
                        static_cast<double>(context.samples.length()));
    context.input({at, std::min(at + context.rate / 10, context.samples.end)}, block);
    double& power = tenths.emplace_back(0);
    for (int channel = 0; channel < layout.count(); ++channel) {
      const std::string name = layout.nameOf(channel);
      const double weight = name == "LFE" ? 0 : name.starts_with('B') || name.starts_with('S') ? 1.41 : 1;
      peak = std::max(peak, peakOf(block[channel].data(), block[channel].size()));
      for (const float sample : block[channel])
        power += weight * std::pow(filters[channel][1](filters[channel][0](sample)), 2) /
                 static_cast<double>(lengthOf(block));
    }
  }
  if (peak < 1e-5F) throw Failure("There is only silence under the effect, so it cannot be normalized.");
  return {{"measured-peak", {{0, 20 * std::log10(peak)}}},
          {"measured-loudness", {{0, std::max(-70.0, gatedLoudness(tenths))}}}};
}

// Applies the gain that the analysis calls for. When normalising by loudness, the peak is still a ceiling.
void normalize(SoundEffectContext& context, Range wanted, Samples& into) {
  const double toPeak = context["peak"] - context["measured-peak"];
  const float factor =
      gainOf(context.is("by", "peak") ? toPeak : std::min(toPeak, context["loudness"] - context["measured-loudness"]));
  context.input(wanted, into);
  for (auto& channel : into)
    std::ranges::transform(channel, channel.begin(), [factor](float sample) { return sample * factor; });
}

const SoundRegistration kNormalize{"normalize", {normalize, measureLevel}};

}  // namespace
}  // namespace cutty
