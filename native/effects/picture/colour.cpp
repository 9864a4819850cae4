// Colour effects that change each pixel by a formula.
#include "effects/picture/sampling.h"

namespace cutty {
namespace {

PlacedPicture brightness(PictureEffectContext& context) {
  const float lift = context.percent("brightness");
  const float contrast = context.percent("contrast");
  const float slope = contrast > 0 ? 1 / std::max(1 - contrast, 0.01F) : 1 + contrast;
  const bool lumaOnly = context.isOn("luma-only");
  return context.recolour(context.picture(), [=](Pixel pixel) {
    const float luma = pixel.luma();
    return pixel.each([=](float level) { return level + ((lumaOnly ? luma : level) - 0.5F) * (slope - 1) + lift; });
  });
}

PlacedPicture hue(PictureEffectContext& context) {
  const float value = context.percent("value");
  const float cosine = context.percent("saturation") * value * std::cos(radiansOf(context["hue"]));
  const float sine = context.percent("saturation") * value * std::sin(radiansOf(context["hue"]));
  return context.recolour(context.picture(), [=](Pixel pixel) {
    return Pixel::fromLuma(pixel.luma() * value, pixel.cb() * cosine - pixel.cr() * sine,
                           pixel.cb() * sine + pixel.cr() * cosine, pixel.alpha);
  });
}

PlacedPicture colourBalance(PictureEffectContext& context) {
  const Pixel gain{std::exp2(context.percent("red")), std::exp2(context.percent("green")),
                   std::exp2(context.percent("blue"))};
  const float kept = context["keep-luma"];
  return context.recolour(context.picture(), [=](Pixel pixel) {
    const Pixel tinted{pixel.red * gain.red, pixel.green * gain.green, pixel.blue * gain.blue, pixel.alpha};
    return tinted.each([lost = kept * (pixel.luma() - tinted.luma())](float level) { return level + lost; });
  });
}

PlacedPicture threshold(PictureEffectContext& context) {
  return context.recolour(context.picture(),
                          [low = context.percent("low"), high = context.percent("high")](Pixel pixel) {
                            const float luma = unitRange(pixel.luma());
                            return pixel.each([&](float) { return luma >= low && luma <= high ? 1.0F : 0.0F; });
                          });
}

PlacedPicture invertPicture(PictureEffectContext& context) {
  const Pixel on{context["red"], context["green"], context["blue"], context["alpha"]};
  const auto flipped = [](float level, float share) { return level + share * (1 - 2 * level); };
  return context.recolour(
      context.picture(),
      [=](Pixel pixel) {
        return Pixel{flipped(pixel.red, on.red), flipped(pixel.green, on.green), flipped(pixel.blue, on.blue),
                     flipped(pixel.alpha, on.alpha)};
      },
      on.alpha > 0);
}

PlacedPicture swapChannels(PictureEffectContext& context) {
  constexpr std::array<std::string_view, 6> kSources{"red", "green", "blue", "alpha", "none", "full"};
  std::array<size_t, 4> from{};
  for (size_t channel = 0; channel < from.size(); ++channel)
    from[channel] =
        std::find(kSources.begin(), kSources.end() - 1, context.effect.text(kSources[channel])) - kSources.begin();
  return context.recolour(
      context.picture(),
      [from](Pixel pixel) {
        const std::array levels{pixel.red, pixel.green, pixel.blue, pixel.alpha, 0.0F, 1.0F};
        return Pixel{levels[from[0]], levels[from[1]], levels[from[2]], levels[from[3]]};
      },
      from[3] != 3);
}

PlacedPicture videoLevels(PictureEffectContext& context) {
  return context.recolour(context.picture(), [expands = context.is("direction", "expand")](Pixel pixel) {
    return pixel.each([=](float level) { return expands ? (255 * level - 16) / 219 : (219 * level + 16) / 255; });
  });
}

const PictureRegistration kColour[] = {
    {"brightness", {brightness}},        {"hue", {hue}},
    {"colour-balance", {colourBalance}}, {"threshold", {threshold}},
    {"invert", {invertPicture}},         {"swap-channels", {swapChannels}},
    {"rgb-601", {videoLevels}},
};

}  // namespace
}  // namespace cutty
