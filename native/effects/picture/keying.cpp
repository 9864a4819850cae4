// The chroma key and the difference key.
#include "effects/picture/context.h"

namespace cutty {
namespace {

// Returns a function from distance to opacity, which rises from 0 at the threshold to 1 at `slope` beyond it.
auto opacityBy(const PictureEffectContext& context) {
  return [threshold = context.percent("threshold"), slope = std::max(context.percent("slope"), 1e-5F)](float distance) {
    return unitRange((distance - threshold) / slope);
  };
}

Pixel applyKey(Pixel pixel, float opacity, bool showsMatte) {
  const float alpha = pixel.alpha * opacity;
  return showsMatte ? Pixel{alpha, alpha, alpha, 1} : Pixel{pixel.red, pixel.green, pixel.blue, alpha};
}

PlacedPicture chromaKey(PictureEffectContext& context) {
  const Pixel key = context.colour("colour");
  const float strength = std::max(std::hypot(key.cb(), key.cr()), 1e-6F);
  const std::array toward{key.cb() / strength, key.cr() / strength};
  const bool byLuma = context.is("by", "luma");
  const float spill = byLuma ? 0 : context.percent("spill");
  const auto change = [=, opacityAt = opacityBy(context), matte = context.isOn("show-matte")](Pixel pixel) {
    const std::array chroma{pixel.cb(), pixel.cr()};
    const std::array off{chroma[0] - key.cb(), chroma[1] - key.cr()};
    const float distance = byLuma ? std::abs(pixel.luma() - key.luma()) : std::sqrt(off[0] * off[0] + off[1] * off[1]);
    // Spill is the part of the chroma that points toward the key colour. Hues further away are left alone.
    const float along = chroma[0] * toward[0] + chroma[1] * toward[1];
    const float cast = spill * std::max(0.0F, along - std::abs(chroma[0] * toward[1] - chroma[1] * toward[0]) / 2);
    return applyKey(
        Pixel::fromLuma(pixel.luma(), chroma[0] - cast * toward[0], chroma[1] - cast * toward[1], pixel.alpha),
        opacityAt(distance), matte);
  };
  return context.recolour(context.picture(), change, true);
}

PlacedPicture differenceKey(PictureEffectContext& context) {
  const std::optional<PlacedPicture> background = context.effect.isCopy ? std::nullopt : context.shared();
  if (!background) return context.input();
  const auto [from, plate] = std::pair(context.picture(), context.canvasOf(*background));
  return context.paint(true, [from = from, plate = plate, opacityAt = opacityBy(context),
                              byLuma = context.is("by", "luma"), matte = context.isOn("show-matte")](int x, int y) {
    const Pixel pixel = from.at(x, y);
    const Pixel behind = plate.at(x, y);
    const Pixel off{pixel.red - behind.red, pixel.green - behind.green, pixel.blue - behind.blue};
    return applyKey(
        pixel,
        opacityAt(byLuma ? std::abs(off.luma())
                         : std::sqrt((off.red * off.red + off.green * off.green + off.blue * off.blue) / 3)),
        matte);
  });
}

const PictureRegistration kKeys[] = {
    {"chroma-key", {chromaKey}},
    {"difference-key", {differenceKey}},
};

}  // namespace
}  // namespace cutty
