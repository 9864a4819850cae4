#include <sstream>

#include "effects/picture/context.h"
#include "effects/picture/text_renderer.h"

namespace cutty {
namespace {

constexpr int kMaxPageSize = 32'000;

// Formats a time as non-drop-frame timecode.
std::string timecodeOf(Flicks time, AVRational rate) {
  const int64_t frame = unitsBefore(std::max<Flicks>(time, 0) + kTimeEpsilon, rate) - 1;
  const int64_t perSecond = std::max<int64_t>(1, std::llround(av_q2d(rate)));
  const int64_t seconds = frame / perSecond;
  std::string text;
  for (const int64_t part : {seconds / 3600, seconds / 60 % 60, seconds % 60, frame % perSecond})
    text.append(text.empty() ? "" : ":").append(part < 10 ? "0" : "").append(std::to_string(part));
  return text;
}

TextLayout layoutOf(const PictureEffectContext& context) {
  const auto packed = [&](const char* name) { return context.packedColour(name); };
  const std::string& place = context.effect.text("justify");
  const Rectangle page = context.surface.bounds;
  TextLayout layout{context.effect.text("text"),
                    context.effect.text("font"),
                    context.percent("size") * page.height,
                    context["outline"] * context.scale,
                    context["shadow"] * context.scale,
                    context.isOn("bold"),
                    context.isOn("italic"),
                    {packed("colour"), packed("outline-colour"), packed("shadow-colour")},
                    place.ends_with("left")    ? 0
                    : place.ends_with("right") ? 2
                                               : 1,
                    place.starts_with("top")      ? 0
                    : place.starts_with("bottom") ? 2
                                                  : 1,
                    page.width,
                    page.height,
                    static_cast<int>(std::lround(context.percent("margin") * std::min(page.width, page.height))),
                    true,
                    av_q2d(context.format.pixelAspect)};
  std::istringstream percents(context.effect.text("line-sizes"));
  for (double percent = 0; percents >> percent;) layout.lineSizes.push_back(percent / 100);
  layout.boxColour = packed("box");
  layout.boxPadding = context.percent("padding") * layout.size;
  if (context.isOn("timecode"))
    layout.text.append(layout.text.empty() ? "" : " ").append(timecodeOf(context.time, context.format.frameRate));
  // Text that scrolls needs a page that holds all of it.
  const auto room = [](double pixels) { return static_cast<int>(std::min<double>(pixels, kMaxPageSize)); };
  const double largest = layout.size * (layout.lineSizes.empty() ? 1 : std::ranges::max(layout.lineSizes));
  const double length = largest * static_cast<double>(layout.text.size());
  if (context.is("scroll", "left") || context.is("scroll", "right")) {
    layout.width = room(page.width + length);
    layout.wraps = false;
  } else if (!context.is("scroll", "none")) {
    layout.height = room(
        page.height + 2 * largest * (static_cast<double>(std::ranges::count(layout.text, '\n')) + length / page.width));
  }
  return layout;
}

// Scrolls the text from just outside the track. At a speed of 0, it has just left the track when the effect ends.
PlacedPicture scroll(const PictureEffectContext& context, const PlacedPicture& text) {
  const bool sideways = context.is("scroll", "left") || context.is("scroll", "right");
  const double size = sideways ? context.track.width() : context.track.height();
  const auto [low, high] =
      sideways ? std::pair(text.area.left, text.area.right) : std::pair(text.area.top, text.area.bottom);
  const double distance = size + high - low;
  const Curve& speed = context.effect.curve("speed");
  const Range placed = context.effect.placed;
  double travelled = (speed.integralTo(context.time) - speed.integralTo(placed.start)) / kSecond;
  if (travelled == 0)
    travelled = distance * static_cast<double>(context.time - placed.start) / static_cast<double>(placed.length());
  if (context.isOn("loop")) travelled = std::fmod(travelled, distance);
  const double by =
      context.is("scroll", "left") || context.is("scroll", "up") ? size - low - travelled : travelled - high;
  return text.moved(sideways ? Mapping::shift(by, 0) : Mapping::shift(0, by));
}

PlacedPicture title(PictureEffectContext& context) {
  const TextLayout layout = layoutOf(context);
  const Rectangle page = context.surface.bounds;
  const Mapping onPage = Mapping::shift(std::floor((page.width - layout.width) * layout.across / 2.0),
                                        std::floor((page.height - layout.height) * layout.down / 2.0));
  PlacedPicture text = context.tool<TextRenderer>().set(layout).moved(
      onPage.then(context.surface.mapping.inverse()).then(Mapping::shift(context["x"], context["y"])));
  if (!text.frame) return context.input();
  if (!context.is("scroll", "none")) text = scroll(context, text);
  const auto faded = [](Flicks elapsed, float seconds) {
    return seconds > 0 ? unitRange(static_cast<float>(elapsed) / kSecond / seconds) : 1;
  };
  const float opacity = std::min(faded(context.time - context.effect.placed.start, context["fade-in"]),
                                 faded(context.effect.placed.end - context.time, context["fade-out"]));
  return context.composite(context.input(), text, opacity * context.percent("opacity"));
}

const PictureRegistration kTitle{"title", {title}};

}  // namespace
}  // namespace cutty
