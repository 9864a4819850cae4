#include "effects/picture/text_renderer.h"

#include <cstdio>

#include "effects/picture/typesetter.h"

namespace cutty {

namespace {

// A box looks even with a little less room above and below the text than beside it.
constexpr double kBoxFlatness = 0.7;

// Escapes text for ASS. A backslash has no escape, so an invisible word joiner separates it from what follows.
std::string markupOf(const TextLayout& layout) {
  size_t line = 0;
  const auto sizeTag = [&] {
    return line < layout.lineSizes.size() ? "{\\fs" + std::to_string(layout.size * layout.lineSizes[line++]) + "}" : "";
  };
  std::string markup = sizeTag();
  for (const char character : layout.text) {
    if (character == '{' || character == '}') markup += '\\';
    markup += character == '\n' ? "\\N" + sizeTag() : character == '\\' ? "\\\u2060" : std::string(1, character);
  }
  return markup;
}

// ASS writes a colour backwards, and counts transparency instead of opacity.
std::string assColourOf(uint32_t rgba) {
  std::array<char, 11> text{};
  std::snprintf(text.data(), text.size(), "&H%08X", __builtin_bswap32(rgba ^ 0xff));
  return text.data();
}

// The header of a script with one style, named "title". The font is left out, since its name may have commas.
std::string headerOf(const TextLayout& layout) {
  using std::to_string;
  const Options style{
      {"Name", "title"},
      {"Fontsize", to_string(layout.size)},
      {"PrimaryColour", assColourOf(layout.colours[0])},
      {"OutlineColour", assColourOf(layout.colours[1])},
      {"BackColour", assColourOf(layout.colours[2])},
      {"Bold", layout.bold ? "1" : "0"},
      {"Italic", layout.italic ? "1" : "0"},
      {"ScaleX", to_string(100 / layout.pixelAspect)},
      {"ScaleY", "100"},
      {"BorderStyle", "1"},
      {"Outline", to_string(layout.outline)},
      {"Shadow", to_string(layout.shadow)},
      // The places are numbered as on a number pad.
      {"Alignment", to_string(7 - 3 * layout.down + layout.across)},
      {"MarginL", to_string(layout.margin)},
      {"MarginR", to_string(layout.margin)},
      {"MarginV", to_string(layout.margin)},
      // With this encoding, each line takes its writing direction from its own letters.
      {"Encoding", "-1"},
  };
  std::string names;
  std::string values;
  for (const auto& [name, value] : style) {
    names += (names.empty() ? "" : ",") + name;
    values += (values.empty() ? "" : ",") + value;
  }
  return "[Script Info]\nScriptType: v4.00+\nScaledBorderAndShadow: yes\nKerning: yes\nPlayResX: " +
         to_string(layout.width) + "\nPlayResY: " + to_string(layout.height) +
         "\nWrapStyle: " + (layout.wraps ? "0" : "2") + "\n[V4+ Styles]\nFormat: " + names + "\nStyle: " + values +
         "\n";
}

void drawBox(uint32_t colour, Rectangle box, const Canvas& canvas, Rectangle bounds) {
  const auto part = [&](int shift) { return static_cast<float>(colour >> shift & 0xff) / 255; };
  const std::array levels{part(24), part(16), part(8), 1.0F};
  for (int channel = 0; channel <= kAlphaPlane; ++channel) {
    for (int y = 0; y < box.height; ++y)
      std::fill_n(canvas.row(channel, box.y - bounds.y + y) + box.x - bounds.x, box.width, levels[channel] * part(0));
  }
}

// The rectangle that an image's letters cover. libass pads its images, by more on two sides.
Area inkOf(const AssImage& image) {
  Area ink{1e9, 1e9, -1e9, -1e9};
  for (ptrdiff_t y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      if (image.mask[y * image.stride + x] != 0)
        ink = ink | Area::of({image.x + x, static_cast<int>(image.y + y), 1, 1});
    }
  }
  return ink;
}

Rectangle rectangleOf(Area area) {
  return {static_cast<int>(area.left), static_cast<int>(area.top), static_cast<int>(area.width()),
          static_cast<int>(area.height())};
}

Rectangle grown(Rectangle inner, int across, int down) {
  return {inner.x - across, inner.y - down, inner.width + 2 * across, inner.height + 2 * down};
}

}  // namespace

TextRenderer::TextRenderer() : typesetter_(std::make_shared<Typesetter>()) {}

PlacedPicture TextRenderer::set(const TextLayout& layout) {
  constexpr size_t kCacheSize = 8;
  const auto known = std::find_if(recent_.begin(), recent_.end(), [&](auto& each) { return each.first == layout; });
  if (known != recent_.end()) {
    recent_.splice(recent_.begin(), recent_, known);
    return known->second;
  }
  if (recent_.size() == kCacheSize) recent_.pop_back();
  return recent_.emplace_front(layout, draw(layout)).second;
}

PlacedPicture TextRenderer::draw(const TextLayout& layout) {
  const Libass& api = typesetter_->api;
  const std::string font = "title.FontName=" + layout.font;
  api.ass_set_style_overrides(typesetter_->library.get(), std::array<const char*, 2>{font.c_str(), nullptr}.data());
  const Typesetter::Track track = typesetter_->trackOf(headerOf(layout));
  // An event's text is all that follows its eighth comma, so no text can reach the other fields.
  const std::string event = "0,0,title,,0,0,0,," + (layout.isMarkup ? layout.text : markupOf(layout));
  api.ass_process_chunk(track.get(), event.c_str(), static_cast<int>(event.size()), 0, 1);
  api.ass_set_frame_size(typesetter_->renderer.get(), layout.width, layout.height);
  const AssImage* images = api.ass_render_frame(typesetter_->renderer.get(), track.get(), 0, nullptr);

  const Area textArea = areaOf(images);
  if (textArea.empty()) return {};
  const bool hasBox = (layout.boxColour & 0xff) != 0;
  Area ink{1e9, 1e9, -1e9, -1e9};
  for (const AssImage* image = images; hasBox && image != nullptr; image = image->next) ink = ink | inkOf(*image);
  const Rectangle box = ink.empty() ? Rectangle{}
                                    : grown(rectangleOf(ink), static_cast<int>(layout.boxPadding / layout.pixelAspect),
                                            static_cast<int>(layout.boxPadding * kBoxFlatness));
  const auto [canvas, bounds] = canvasAround(box.empty() ? textArea : textArea | Area::of(box), pool_);
  drawBox(layout.boxColour, box, canvas, bounds);
  for (const AssImage* image = images; image != nullptr; image = image->next) drawGlyphs(*image, canvas, bounds);
  return canvas;
}

}  // namespace cutty
