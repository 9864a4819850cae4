// Colour grading by lookup tables.
#include "effects/picture/filtering.h"

namespace cutty {
namespace {

PlacedPicture lookUp(PictureEffectContext& context, const char* filter, const char* interpolation) {
  if (!context.effect.files.contains("file")) return context.input();
  const Canvas from = context.picture();
  const Canvas plain = from.hasAlpha() ? context.paint(false, [&](int x, int y) { return from.at(x, y); }) : from;
  const Canvas graded =
      filterCanvas(context, plain, {filter, {{"file", context.effect.files.at("file")}, {"interp", interpolation}}});
  const float amount = context.percent("amount");
  if (amount >= 1 && !from.hasAlpha()) return graded;
  return context.paint(from.hasAlpha(), [&](int x, int y) {
    const auto [before, after] = std::pair(from.at(x, y), graded.at(x, y));
    return Pixel{std::lerp(before.red, after.red, amount), std::lerp(before.green, after.green, amount),
                 std::lerp(before.blue, after.blue, amount), before.alpha};
  });
}

PlacedPicture lut1d(PictureEffectContext& context) { return lookUp(context, "lut1d", "linear"); }
PlacedPicture lut3d(PictureEffectContext& context) { return lookUp(context, "lut3d", "tetrahedral"); }

const PictureRegistration kLut[] = {
    {"lut-1d", {lut1d}},
    {"lut-3d", {lut3d}},
};

}  // namespace
}  // namespace cutty
