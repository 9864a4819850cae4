// Colour effects that apply a tone curve to each channel.
#include <numeric>

#include "effects/picture/context.h"
#include "effects/points.h"

namespace cutty {
namespace {

// Applies `curve(channel, level)` to each colour, through a lookup table.
template <typename ToneCurve>
PlacedPicture applyToneCurve(PictureEffectContext& context, const Canvas& from, ToneCurve curve) {
  static constexpr int kSteps = 2048;
  // The table is spaced by square roots, since tone curves are steepest in the shadows.
  std::array<std::array<float, kSteps + 2>, kColourPlanes> tables{};
  for (int channel = 0; channel < kColourPlanes; ++channel) {
    for (int step = 0; step < kSteps + 2; ++step)
      tables[channel][step] = static_cast<float>(curve(channel, 1.0 * step * step / kSteps / kSteps));
  }
  const auto through = [&tables](int channel, float level) {
    const float place = level > 0 ? std::sqrt(std::min(level, 1.0F)) * kSteps : 0;
    const float* near = &tables[channel][static_cast<int>(place)];
    return near[0] + (near[1] - near[0]) * (place - static_cast<float>(static_cast<int>(place)));
  };
  return context.recolour(from, [through](Pixel pixel) {
    return Pixel{through(0, pixel.red), through(1, pixel.green), through(2, pixel.blue), pixel.alpha};
  });
}

// For each colour, the two levels between which `share` of the picture's pixels lie.
std::array<std::array<double, 2>, kColourPlanes> spreadOf(const Canvas& canvas, double share) {
  constexpr int kBins = 1021;
  std::array<std::array<int, kBins>, kColourPlanes> counts{};
  for (int y = 0; y < canvas.height; y += 2) {
    for (int x = 0; x < canvas.width; ++x) {
      const Pixel pixel = canvas.at(x, y);
      const std::array levels{pixel.red, pixel.green, pixel.blue};
      for (int channel = 0; channel < kColourPlanes && pixel.alpha > 0.5F; ++channel)
        ++counts[channel][std::clamp<long>(std::lround(levels[channel] * (kBins - 1)), 0, kBins - 1)];
    }
  }
  std::array<std::array<double, 2>, kColourPlanes> spread{};
  for (int channel = 0; channel < kColourPlanes; ++channel) {
    auto& below = counts[channel];
    std::partial_sum(below.begin(), below.end(), below.begin());
    const double outside = below.back() * (1 - share) / 2;
    const double low = std::upper_bound(below.begin(), below.end(), outside) - below.begin();
    const double high = std::lower_bound(below.begin(), below.end(), below.back() - outside) - below.begin();
    spread[channel] = high > low ? std::array{low / (kBins - 1), high / (kBins - 1)} : std::array{0.0, 1.0};
  }
  return spread;
}

double between(double level, double low, double high) {
  return std::clamp((level - low) / (high == low ? 1e-6 : high - low), 0.0, 1.0);
}

PlacedPicture histogram(PictureEffectContext& context) {
  const Canvas from = context.picture();
  const bool automatic = context.isOn("automatic");
  const auto spread = automatic ? spreadOf(from, context.percent("share")) : decltype(spreadOf(from, 0)){};
  const std::array curves{Points(context.effect.text("red")), Points(context.effect.text("green")),
                          Points(context.effect.text("blue")), Points(context.effect.text("curve"))};
  const std::array<double, 5> levels{context.percent("in-black"), context.percent("in-white"), 1 / context["gamma"],
                                     context.percent("out-black"), context.percent("out-white")};
  return applyToneCurve(context, from, [&](int channel, double level) {
    if (automatic) level = between(level, spread[channel][0], spread[channel][1]);
    level = std::pow(between(level, levels[0], levels[1]), levels[2]);
    return std::lerp(levels[3], levels[4], curves[3].smoothAt(curves[channel].smoothAt(100 * level)) / 100);
  });
}

PlacedPicture gammaCurve(PictureEffectContext& context) {
  const Canvas from = context.picture();
  double white = context.percent("white");
  if (context.isOn("automatic")) {
    const auto spread = spreadOf(from, 0.99);
    white = std::max({spread[0][1], spread[1][1], spread[2][1]});
  }
  return applyToneCurve(context, from, [white, power = 1 / context["gamma"]](int, double level) {
    return std::pow(level / white, power);
  });
}

// Lift, gamma and gain.
PlacedPicture threeWay(PictureEffectContext& context) {
  std::array<std::array<double, 3>, kColourPlanes> shifts{};
  for (int channel = 0; channel < kColourPlanes; ++channel) {
    for (int part = 0; part < 3; ++part) {
      const std::string name = std::array{"shadows", "midtones", "highlights"}[part];
      shifts[channel][part] =
          context.percent(name) + context.percent(name + std::array{"-red", "-green", "-blue"}[channel]);
    }
  }
  return applyToneCurve(context, context.picture(), [&](int channel, double level) {
    const auto& shift = shifts[channel];
    return std::pow(std::max(0.0, std::lerp(shift[0] / 2, std::exp2(shift[2]), level)), std::exp2(-shift[1]));
  });
}

const PictureRegistration kTones[] = {
    {"histogram", {histogram}},
    {"gamma", {gammaCurve}},
    {"three-way", {threeWay}},
};

}  // namespace
}  // namespace cutty
