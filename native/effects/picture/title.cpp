#include "effects/picture/lettering.h"
#include "effects/picture/stage.h"

namespace cutty {
namespace {

constexpr int kLargestPage = 32'000;

// Formats a time as non-drop-frame timecode.
std::string timecodeOf(Flicks time, AVRational rate) {
  const int64_t frame = unitsBefore(std::max<Flicks>(time, 0) + kDust, rate) - 1;
  const int64_t perSecond = std::max<int64_t>(1, std::llround(av_q2d(rate)));
  const int64_t seconds = frame / perSecond;
  std::string text;
  for (const int64_t part : {seconds / 3600, seconds / 60 % 60, seconds % 60, frame % perSecond})
    text.append(text.empty() ? "" : ":").append(part < 10 ? "0" : "").append(std::to_string(part));
  return text;
}

TextLayout layoutOf(const PictureStage& stage) {
  const auto packed = [&](const char* name) {
    return static_cast<uint32_t>(std::stoul((stage.effect.text(name) + "ff").substr(1, 8), nullptr, 16));
  };
  const std::string& place = stage.effect.text("justify");
  const Rectangle page = stage.surface.bounds;
  TextLayout layout{stage.effect.text("text"),
                    stage.effect.text("font"),
                    stage.percent("size") * page.height,
                    stage["outline"] * stage.scale,
                    stage["shadow"] * stage.scale,
                    stage.isOn("bold"),
                    stage.isOn("italic"),
                    {packed("colour"), packed("outline-colour"), packed("shadow-colour")},
                    place.ends_with("left")    ? 0
                    : place.ends_with("right") ? 2
                                               : 1,
                    place.starts_with("top")      ? 0
                    : place.starts_with("bottom") ? 2
                                                  : 1,
                    page.width,
                    page.height,
                    static_cast<int>(std::lround(stage.percent("margin") * std::min(page.width, page.height))),
                    true,
                    av_q2d(stage.format.pixelAspect)};
  if (stage.isOn("timecode"))
    layout.text.append(layout.text.empty() ? "" : " ").append(timecodeOf(stage.time, stage.format.frameRate));
  // Text that scrolls needs a page that holds all of it.
  const auto room = [](double pixels) { return static_cast<int>(std::min<double>(pixels, kLargestPage)); };
  const double length = layout.size * static_cast<double>(layout.text.size());
  if (stage.is("scroll", "left") || stage.is("scroll", "right")) {
    layout.width = room(page.width + length);
    layout.wraps = false;
  } else if (!stage.is("scroll", "none")) {
    layout.height =
        room(page.height +
             2 * layout.size * (static_cast<double>(std::ranges::count(layout.text, '\n')) + length / page.width));
  }
  return layout;
}

// Scrolls the text from just outside the track. At a speed of 0, it has just left the track when the effect ends.
Shot scrolled(const PictureStage& stage, const Shot& text) {
  const bool sideways = stage.is("scroll", "left") || stage.is("scroll", "right");
  const double size = sideways ? stage.track.width() : stage.track.height();
  const auto [low, high] =
      sideways ? std::pair(text.area.left, text.area.right) : std::pair(text.area.top, text.area.bottom);
  const double journey = size + high - low;
  const Curve& speed = stage.effect.curve("speed");
  const Range placed = stage.effect.placed;
  double gone = (speed.integralTo(stage.time) - speed.integralTo(placed.start)) / kSecond;
  if (gone == 0) gone = journey * static_cast<double>(stage.time - placed.start) / static_cast<double>(placed.length());
  if (stage.isOn("loop")) gone = std::fmod(gone, journey);
  const double by = stage.is("scroll", "left") || stage.is("scroll", "up") ? size - low - gone : gone - high;
  return text.moved(sideways ? Mapping::shift(by, 0) : Mapping::shift(0, by));
}

Shot title(PictureStage& stage) {
  const TextLayout layout = layoutOf(stage);
  const Rectangle page = stage.surface.bounds;
  const Mapping onPage = Mapping::shift(std::floor((page.width - layout.width) * layout.across / 2.0),
                                        std::floor((page.height - layout.height) * layout.down / 2.0));
  Shot text = stage.tool<Lettering>().set(layout).moved(
      onPage.then(stage.surface.mapping.inverse()).then(Mapping::shift(stage["x"], stage["y"])));
  if (!text.frame) return stage.input();
  if (!stage.is("scroll", "none")) text = scrolled(stage, text);
  const auto faded = [](Flicks elapsed, float seconds) {
    return seconds > 0 ? unitRange(static_cast<float>(elapsed) / kSecond / seconds) : 1;
  };
  const float opacity = std::min(faded(stage.time - stage.effect.placed.start, stage["fade-in"]),
                                 faded(stage.effect.placed.end - stage.time, stage["fade-out"]));
  return stage.laidOver(stage.input(), text, opacity * stage.percent("opacity"));
}

const RegisteredPicture kTitle{"title", {title}};

}  // namespace
}  // namespace cutty
