// The chroma key and the difference key.
#include "effects/picture/stage.h"

namespace cutty {
namespace {

// Returns a function from distance to opacity, which rises from 0 at the threshold to 1 at `slope` beyond it.
auto opacityBy(const PictureStage& stage) {
  return [threshold = stage.percent("threshold"), slope = std::max(stage.percent("slope"), 1e-5F)](float distance) {
    return unitRange((distance - threshold) / slope);
  };
}

Pixel keyed(Pixel pixel, float opacity, bool showsMatte) {
  const float alpha = pixel.alpha * opacity;
  return showsMatte ? Pixel{alpha, alpha, alpha, 1} : Pixel{pixel.red, pixel.green, pixel.blue, alpha};
}

Shot chromaKey(PictureStage& stage) {
  const Pixel key = stage.colour("colour");
  const float strength = std::max(std::hypot(key.blueness(), key.redness()), 1e-6F);
  const std::array toward{key.blueness() / strength, key.redness() / strength};
  const bool byLuma = stage.is("by", "luma");
  const float spill = byLuma ? 0 : stage.percent("spill");
  const auto change = [=, opacityAt = opacityBy(stage), matte = stage.isOn("show-matte")](Pixel pixel) {
    const std::array chroma{pixel.blueness(), pixel.redness()};
    const std::array off{chroma[0] - key.blueness(), chroma[1] - key.redness()};
    const float distance = byLuma ? std::abs(pixel.luma() - key.luma()) : std::sqrt(off[0] * off[0] + off[1] * off[1]);
    // Spill is the part of the chroma that points toward the key colour. Hues further away are left alone.
    const float along = chroma[0] * toward[0] + chroma[1] * toward[1];
    const float cast = spill * std::max(0.0F, along - std::abs(chroma[0] * toward[1] - chroma[1] * toward[0]) / 2);
    return keyed(Pixel::fromLuma(pixel.luma(), chroma[0] - cast * toward[0], chroma[1] - cast * toward[1], pixel.alpha),
                 opacityAt(distance), matte);
  };
  return stage.recolour(stage.picture(), change, true);
}

Shot differenceKey(PictureStage& stage) {
  const std::optional<Shot> background = stage.effect.isCopy ? std::nullopt : stage.shared();
  if (!background) return stage.input();
  const auto [from, plate] = std::pair(stage.picture(), stage.canvasOf(*background));
  return stage.paint(true, [from = from, plate = plate, opacityAt = opacityBy(stage), byLuma = stage.is("by", "luma"),
                            matte = stage.isOn("show-matte")](int x, int y) {
    const Pixel pixel = from.at(x, y);
    const Pixel behind = plate.at(x, y);
    const Pixel off{pixel.red - behind.red, pixel.green - behind.green, pixel.blue - behind.blue};
    return keyed(pixel,
                 opacityAt(byLuma ? std::abs(off.luma())
                                  : std::sqrt((off.red * off.red + off.green * off.green + off.blue * off.blue) / 3)),
                 matte);
  });
}

const RegisteredPicture kKeys[] = {
    {"chroma-key", {chromaKey}},
    {"difference-key", {differenceKey}},
};

}  // namespace
}  // namespace cutty
