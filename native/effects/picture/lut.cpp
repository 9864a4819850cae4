// Colour grading by lookup tables.
#include "effects/picture/filtering.h"

namespace cutty {
namespace {

Shot lookUp(PictureStage& stage, const char* filter, const char* interpolation) {
  if (!stage.effect.files.contains("file")) return stage.input();
  const Canvas from = stage.picture();
  const Canvas plain = from.hasAlpha() ? stage.paint(false, [&](int x, int y) { return from.at(x, y); }) : from;
  const Canvas graded =
      filtered(stage, plain, {filter, {{"file", stage.effect.files.at("file")}, {"interp", interpolation}}});
  const float amount = stage.percent("amount");
  if (amount >= 1 && !from.hasAlpha()) return graded;
  return stage.paint(from.hasAlpha(), [&](int x, int y) {
    const auto [before, after] = std::pair(from.at(x, y), graded.at(x, y));
    return Pixel{std::lerp(before.red, after.red, amount), std::lerp(before.green, after.green, amount),
                 std::lerp(before.blue, after.blue, amount), before.alpha};
  });
}

Shot lut1d(PictureStage& stage) { return lookUp(stage, "lut1d", "linear"); }
Shot lut3d(PictureStage& stage) { return lookUp(stage, "lut3d", "tetrahedral"); }

const RegisteredPicture kLut[] = {
    {"lut-1d", {lut1d}},
    {"lut-3d", {lut3d}},
};

}  // namespace
}  // namespace cutty
