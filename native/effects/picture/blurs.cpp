// Blurs, and the unsharp mask.
#include "effects/picture/filtering.h"
#include "effects/picture/sampling.h"

namespace cutty {
namespace {

// A Gaussian blur. The radius is twice the standard deviation, as a mask's feather is.
Canvas gaussian(PictureStage& stage, const Canvas& from, double across, double down, int planes) {
  const auto deviation = [&](double radius) { return numberText(std::max(radius * stage.scale / 2, 1e-3)); };
  return filtered(stage, from,
                  {"gblur",
                   {{"sigma", deviation(across)},
                    {"sigmaV", deviation(down)},
                    {"steps", "4"},
                    {"planes", std::to_string(planes)}}});
}

Shot blur(PictureStage& stage) {
  const Canvas from = stage.picture();
  const bool alphaOnly = stage.isOn("alpha-only");
  const Canvas soft = gaussian(stage, from, stage["radius"] * stage["horizontal"], stage["radius"] * stage["vertical"],
                               alphaOnly ? 8 : 15);
  if (!alphaOnly) return soft;
  // A soft edge can only grow inward, since transparent pixels have no colour.
  return stage.paint(from.hasAlpha(), [&](int x, int y) {
    Pixel pixel = from.at(x, y);
    pixel.alpha = std::min(pixel.alpha, 2 * soft.at(x, y).alpha - 1);
    return pixel;
  });
}

Shot unsharp(PictureStage& stage) {
  const Canvas from = stage.picture();
  const Canvas soft = gaussian(stage, from, stage["radius"], stage["radius"], 15);
  return stage.paint(from.hasAlpha(),
                     [&, amount = stage.percent("amount"), least = stage.percent("threshold")](int x, int y) {
                       const auto sharp = [=](float level, float around) {
                         return std::abs(level - around) > least ? unitRange(level + amount * (level - around)) : level;
                       };
                       const Pixel pixel = from.at(x, y);
                       const Pixel around = soft.at(x, y);
                       return Pixel{sharp(pixel.red, around.red), sharp(pixel.green, around.green),
                                    sharp(pixel.blue, around.blue), pixel.alpha};
                     });
}

// Averages samples along a path. `mapAt` is given each sample's position on the path, from -0.5 to 0.5.
template <typename MapAt>
Shot smeared(PictureStage& stage, MapAt mapAt) {
  const int steps = stage.whole("steps");
  return resampled(stage, stage.picture(), steps, [&](int step) { return mapAt((step + 0.5F) / steps - 0.5F); });
}

Shot linearBlur(PictureStage& stage) {
  const Place whole{stage["length"] * std::cos(radiansOf(stage["angle"])),
                    stage["length"] * std::sin(radiansOf(stage["angle"]))};
  return smeared(stage, [&](float share) { return turning(stage, {}, 0, 1, {share * whole.x, share * whole.y}); });
}

Shot radialBlur(PictureStage& stage) {
  return smeared(stage, [&, centre = placeOf(stage), angle = radiansOf(stage["angle"])](float share) {
    return turning(stage, centre, share * angle, 1, centre);
  });
}

Shot zoomBlur(PictureStage& stage) {
  return smeared(stage, [&, centre = placeOf(stage), amount = stage.percent("amount")](float share) {
    return turning(stage, centre, 0, 1 + share * amount, centre);
  });
}

const RegisteredPicture kBlurs[] = {
    {"blur", {blur}},          {"unsharp", {unsharp}}, {"linear-blur", {linearBlur}}, {"radial-blur", {radialBlur}},
    {"zoom-blur", {zoomBlur}},
};

}  // namespace
}  // namespace cutty
