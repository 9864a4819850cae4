// Blurs, and the unsharp mask.
#include "effects/picture/filtering.h"
#include "effects/picture/sampling.h"

namespace cutty {
namespace {

// A Gaussian blur. The radius is twice the standard deviation, as a mask's feather is.
Canvas gaussian(PictureEffectContext& context, const Canvas& from, double across, double down, int planes) {
  const auto deviation = [&](double radius) { return numberText(std::max(radius * context.scale / 2, 1e-3)); };
  return filterCanvas(context, from,
                      {"gblur",
                       {{"sigma", deviation(across)},
                        {"sigmaV", deviation(down)},
                        {"steps", "4"},
                        {"planes", std::to_string(planes)}}});
}

PlacedPicture blur(PictureEffectContext& context) {
  const Canvas from = context.picture();
  const bool alphaOnly = context.isOn("alpha-only");
  const Canvas soft = gaussian(context, from, context["radius"] * context["horizontal"],
                               context["radius"] * context["vertical"], alphaOnly ? 8 : 15);
  if (!alphaOnly) return soft;
  // A soft edge can only grow inward, since transparent pixels have no colour.
  return context.paint(from.hasAlpha(), [&](int x, int y) {
    Pixel pixel = from.at(x, y);
    pixel.alpha = std::min(pixel.alpha, 2 * soft.at(x, y).alpha - 1);
    return pixel;
  });
}

PlacedPicture unsharp(PictureEffectContext& context) {
  const Canvas from = context.picture();
  const Canvas soft = gaussian(context, from, context["radius"], context["radius"], 15);
  return context.paint(
      from.hasAlpha(), [&, amount = context.percent("amount"), least = context.percent("threshold")](int x, int y) {
        const auto sharp = [=](float level, float around) {
          return std::abs(level - around) > least ? unitRange(level + amount * (level - around)) : level;
        };
        const Pixel pixel = from.at(x, y);
        const Pixel around = soft.at(x, y);
        return Pixel{sharp(pixel.red, around.red), sharp(pixel.green, around.green), sharp(pixel.blue, around.blue),
                     pixel.alpha};
      });
}

// Averages samples along a path. `mapAt` is given each sample's position on the path, from -0.5 to 0.5.
template <typename MapAt>
PlacedPicture smear(PictureEffectContext& context, MapAt mapAt) {
  const int steps = context.whole("steps");
  return resampleCanvas(context, context.picture(), steps,
                        [&](int step) { return mapAt((step + 0.5F) / steps - 0.5F); });
}

PlacedPicture linearBlur(PictureEffectContext& context) {
  const Position whole{context["length"] * std::cos(radiansOf(context["angle"])),
                       context["length"] * std::sin(radiansOf(context["angle"]))};
  return smear(context, [&](float share) {
    return rotationMap(context, {}, 0, 1, {share * whole.x, share * whole.y});
  });
}

PlacedPicture radialBlur(PictureEffectContext& context) {
  return smear(context, [&, centre = pointParameter(context), angle = radiansOf(context["angle"])](float share) {
    return rotationMap(context, centre, share * angle, 1, centre);
  });
}

PlacedPicture zoomBlur(PictureEffectContext& context) {
  return smear(context, [&, centre = pointParameter(context), amount = context.percent("amount")](float share) {
    return rotationMap(context, centre, 0, 1 + share * amount, centre);
  });
}

const PictureRegistration kBlurs[] = {
    {"blur", {blur}},          {"unsharp", {unsharp}}, {"linear-blur", {linearBlur}}, {"radial-blur", {radialBlur}},
    {"zoom-blur", {zoomBlur}},
};

}  // namespace
}  // namespace cutty
