// Colour effects that change each pixel by a formula.
#include "effects/picture/sampling.h"

namespace cutty {
namespace {

Shot brightness(PictureStage& stage) {
  const float lift = stage.percent("brightness");
  const float contrast = stage.percent("contrast");
  const float slope = contrast > 0 ? 1 / std::max(1 - contrast, 0.01F) : 1 + contrast;
  const bool lumaOnly = stage.isOn("luma-only");
  return stage.recolour(stage.picture(), [=](Pixel pixel) {
    const float luma = pixel.luma();
    return pixel.each([=](float level) { return level + ((lumaOnly ? luma : level) - 0.5F) * (slope - 1) + lift; });
  });
}

Shot hue(PictureStage& stage) {
  const float value = stage.percent("value");
  const float cosine = stage.percent("saturation") * value * std::cos(radiansOf(stage["hue"]));
  const float sine = stage.percent("saturation") * value * std::sin(radiansOf(stage["hue"]));
  return stage.recolour(stage.picture(), [=](Pixel pixel) {
    return Pixel::fromLuma(pixel.luma() * value, pixel.blueness() * cosine - pixel.redness() * sine,
                           pixel.blueness() * sine + pixel.redness() * cosine, pixel.alpha);
  });
}

Shot colourBalance(PictureStage& stage) {
  const Pixel gain{std::exp2(stage.percent("red")), std::exp2(stage.percent("green")),
                   std::exp2(stage.percent("blue"))};
  const float kept = stage["keep-luma"];
  return stage.recolour(stage.picture(), [=](Pixel pixel) {
    const Pixel tinted{pixel.red * gain.red, pixel.green * gain.green, pixel.blue * gain.blue, pixel.alpha};
    return tinted.each([lost = kept * (pixel.luma() - tinted.luma())](float level) { return level + lost; });
  });
}

Shot threshold(PictureStage& stage) {
  return stage.recolour(stage.picture(), [low = stage.percent("low"), high = stage.percent("high")](Pixel pixel) {
    const float luma = unitRange(pixel.luma());
    return pixel.each([&](float) { return luma >= low && luma <= high ? 1.0F : 0.0F; });
  });
}

Shot invertPicture(PictureStage& stage) {
  const Pixel on{stage["red"], stage["green"], stage["blue"], stage["alpha"]};
  const auto flipped = [](float level, float share) { return level + share * (1 - 2 * level); };
  return stage.recolour(
      stage.picture(),
      [=](Pixel pixel) {
        return Pixel{flipped(pixel.red, on.red), flipped(pixel.green, on.green), flipped(pixel.blue, on.blue),
                     flipped(pixel.alpha, on.alpha)};
      },
      on.alpha > 0);
}

Shot swapChannels(PictureStage& stage) {
  constexpr std::array<std::string_view, 6> kSources{"red", "green", "blue", "alpha", "none", "full"};
  std::array<size_t, 4> from{};
  for (size_t channel = 0; channel < from.size(); ++channel)
    from[channel] =
        std::find(kSources.begin(), kSources.end() - 1, stage.effect.text(kSources[channel])) - kSources.begin();
  return stage.recolour(
      stage.picture(),
      [from](Pixel pixel) {
        const std::array levels{pixel.red, pixel.green, pixel.blue, pixel.alpha, 0.0F, 1.0F};
        return Pixel{levels[from[0]], levels[from[1]], levels[from[2]], levels[from[3]]};
      },
      from[3] != 3);
}

Shot videoLevels(PictureStage& stage) {
  return stage.recolour(stage.picture(), [expands = stage.is("direction", "expand")](Pixel pixel) {
    return pixel.each([=](float level) { return expands ? (255 * level - 16) / 219 : (219 * level + 16) / 255; });
  });
}

const RegisteredPicture kColour[] = {
    {"brightness", {brightness}},        {"hue", {hue}},
    {"colour-balance", {colourBalance}}, {"threshold", {threshold}},
    {"invert", {invertPicture}},         {"swap-channels", {swapChannels}},
    {"rgb-601", {videoLevels}},
};

}  // namespace
}  // namespace cutty
