#include "effects/picture/context.h"
#include "effects/picture/text_renderer.h"

namespace cutty {

namespace {

// Draws a subtitle in white with a black outline, sized to the picture. The plan adds this effect; users cannot.
PlacedPicture subtitle(PictureEffectContext& context) {
  const Rectangle page = context.surface.bounds;
  const double unit = std::min(page.width * av_q2d(context.format.pixelAspect), 1.0 * page.height) / 360;
  const int place = std::clamp(std::stoi(context.effect.text("place")) - 1, 0, 8);
  const TextLayout layout{context.effect.text("markup"),
                          "sans-serif",
                          20 * unit,
                          unit,
                          0,
                          false,
                          false,
                          {0xffffffff, 0x000000ff, 0},
                          place % 3,
                          2 - place / 3,
                          page.width,
                          page.height,
                          static_cast<int>(18 * unit),
                          true,
                          av_q2d(context.format.pixelAspect),
                          true};
  const PlacedPicture text = context.tool<TextRenderer>().set(layout).moved(context.surface.mapping.inverse());
  return text.frame ? context.composite(context.input(), text) : context.input();
}

const PictureRegistration kSubtitle{"subtitle", {subtitle}};

}  // namespace

}  // namespace cutty
