#include "effects/picture/context.h"
#include "effects/picture/script_renderer.h"
#include "effects/picture/text_renderer.h"

namespace cutty {

namespace {

// White with a black outline, sized to the picture.
PlacedPicture plainText(PictureEffectContext& context) {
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
  return context.tool<TextRenderer>().set(layout);
}

PlacedPicture styledText(PictureEffectContext& context) {
  const Rectangle video{0, 0, context.format.width, context.format.height};
  return context.tool<ScriptRenderer>().draw(context.effect.text("header"), context.effect.text("cues"),
                                             (context.time + kTimeEpsilon) / (kSecond / 1000), video,
                                             context.surface.bounds);
}

// The plan adds this effect; users cannot. Subtitles that came from an ASS file have its header.
PlacedPicture subtitle(PictureEffectContext& context) {
  const PlacedPicture text = (context.effect.text("header").empty() ? plainText(context) : styledText(context))
                                 .moved(context.surface.mapping.inverse());
  return text.frame ? context.composite(context.input(), text) : context.input();
}

const PictureRegistration kSubtitle{"subtitle", {subtitle}};

}  // namespace

}  // namespace cutty
