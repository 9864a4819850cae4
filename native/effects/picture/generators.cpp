// Effects that generate a picture: a solid colour, a gradient and colour bars.
#include "effects/picture/sampling.h"

namespace cutty {
namespace {

// Draws a generated picture over the input. The input is not rendered if it would be hidden.
PlacedPicture overInput(PictureEffectContext& context, const Canvas& made, float opacity) {
  return !made.hasAlpha() && opacity >= 1 ? made : context.composite(context.input(), made, opacity);
}

PlacedPicture solid(PictureEffectContext& context) {
  const Pixel colour = context.colour("colour");
  return overInput(context, context.paint(false, [colour](int, int) { return colour; }),
                   colour.alpha * context.percent("opacity"));
}

PlacedPicture gradient(PictureEffectContext& context) {
  const std::array colours{context.colour("from"), context.colour("to")};
  const Position size{static_cast<float>(context.surface.bounds.width),
                      static_cast<float>(context.surface.bounds.height)};
  const Position centre{context.percent("x") * size.x, context.percent("y") * size.y};
  const Position way{std::cos(radiansOf(context["angle"])), std::sin(radiansOf(context["angle"]))};
  const bool radial = context.is("shape", "radial");
  const float reach = radial ? std::hypot(size.x, size.y) / 2 : std::abs(size.x * way.x) + std::abs(size.y * way.y);
  const float start = context.percent("start");
  const float length = context["end"] == context["start"] ? 1e-6F : context.percent("end") - start;
  const Canvas made =
      context.paint(colours[0].alpha < 1 || colours[1].alpha < 1, [=, eases = context.isOn("ease")](int x, int y) {
        const Position off{x + 0.5F - centre.x, y + 0.5F - centre.y};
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
  return overInput(context, made, context.percent("opacity"));
}

// Eight bars from white to black, over a ramp of greys.
PlacedPicture bars(PictureEffectContext& context) {
  return context.paint(false, [size = context.surface.bounds, level = context.percent("level"),
                               ramp = context.isOn("ramp")](int x, int y) {
    if (ramp && 4 * y >= 3 * size.height)
      return Pixel{}.each(
          [&](float) { return static_cast<float>(x) / static_cast<float>(std::max(1, size.width - 1)); });
    const int bar = 8 * x / size.width;
    const auto lit = [&](int bit) { return (bar & bit) != 0 ? 0 : bar == 0 ? 1 : level; };
    return Pixel{lit(2), lit(4), lit(1)};
  });
}

const PictureRegistration kGenerators[] = {
    {"solid", {solid}},
    {"gradient", {gradient}},
    {"bars", {bars}},
};

}  // namespace
}  // namespace cutty
