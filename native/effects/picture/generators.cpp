// Effects that generate a picture: a solid colour, a gradient and colour bars.
#include "effects/picture/sampling.h"

namespace cutty {
namespace {

// Draws a generated picture over the input. The input is not rendered if it would be hidden.
Shot generated(PictureStage& stage, const Canvas& made, float opacity) {
  return !made.hasAlpha() && opacity >= 1 ? made : stage.laidOver(stage.input(), made, opacity);
}

Shot solid(PictureStage& stage) {
  const Pixel colour = stage.colour("colour");
  return generated(stage, stage.paint(false, [colour](int, int) { return colour; }),
                   colour.alpha * stage.percent("opacity"));
}

Shot gradient(PictureStage& stage) {
  const std::array colours{stage.colour("from"), stage.colour("to")};
  const Place size{static_cast<float>(stage.surface.bounds.width), static_cast<float>(stage.surface.bounds.height)};
  const Place centre{stage.percent("x") * size.x, stage.percent("y") * size.y};
  const Place way{std::cos(radiansOf(stage["angle"])), std::sin(radiansOf(stage["angle"]))};
  const bool radial = stage.is("shape", "radial");
  const float reach = radial ? std::hypot(size.x, size.y) / 2 : std::abs(size.x * way.x) + std::abs(size.y * way.y);
  const float start = stage.percent("start");
  const float length = stage["end"] == stage["start"] ? 1e-6F : stage.percent("end") - start;
  const Canvas made =
      stage.paint(colours[0].alpha < 1 || colours[1].alpha < 1, [=, eases = stage.isOn("ease")](int x, int y) {
        const Place off{x + 0.5F - centre.x, y + 0.5F - centre.y};
        const float along = unitRange(((radial ? std::sqrt(off.x * off.x + off.y * off.y) / reach
                                               : 0.5F + (off.x * way.x + off.y * way.y) / reach) -
                                       start) /
                                      length);
        const float share = eases ? along * along * (3 - 2 * along) : along;
        const auto mixed = [&](float Pixel::*part) {
          return colours[0].*part + share * (colours[1].*part - colours[0].*part);
        };
        return Pixel{mixed(&Pixel::red), mixed(&Pixel::green), mixed(&Pixel::blue), mixed(&Pixel::alpha)};
      });
  return generated(stage, made, stage.percent("opacity"));
}

// Eight bars from white to black, over a ramp of greys.
Shot bars(PictureStage& stage) {
  return stage.paint(
      false, [size = stage.surface.bounds, level = stage.percent("level"), ramp = stage.isOn("ramp")](int x, int y) {
        if (ramp && 4 * y >= 3 * size.height)
          return Pixel{}.each(
              [&](float) { return static_cast<float>(x) / static_cast<float>(std::max(1, size.width - 1)); });
        const int bar = 8 * x / size.width;
        const auto lit = [&](int bit) { return (bar & bit) != 0 ? 0 : bar == 0 ? 1 : level; };
        return Pixel{lit(2), lit(4), lit(1)};
      });
}

const RegisteredPicture kGenerators[] = {
    {"solid", {solid}},
    {"gradient", {gradient}},
    {"bars", {bars}},
};

}  // namespace
}  // namespace cutty
