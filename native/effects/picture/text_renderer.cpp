#include "effects/picture/text_renderer.h"

#include <ass/ass.h>
#include <cstring>

#include "media/shared_library.h"

namespace cutty {

namespace {

struct AssLibrary {
  static const AssLibrary& get() {
    static const AssLibrary loaded;
    return loaded;
  }

  const SharedLibrary library{"libass.so.9"};
  CUTTY_IMPORT(ass_library_init);
  CUTTY_IMPORT(ass_library_done);
  CUTTY_IMPORT(ass_set_message_cb);
  CUTTY_IMPORT(ass_renderer_init);
  CUTTY_IMPORT(ass_renderer_done);
  CUTTY_IMPORT(ass_set_fonts);
  CUTTY_IMPORT(ass_set_frame_size);
  CUTTY_IMPORT(ass_set_pixel_aspect);
  CUTTY_IMPORT(ass_new_track);
  CUTTY_IMPORT(ass_free_track);
  CUTTY_IMPORT(ass_alloc_style);
  CUTTY_IMPORT(ass_alloc_event);
  CUTTY_IMPORT(ass_render_frame);
};

// Escapes text for ASS. A backslash has no escape, so an invisible word joiner separates it from what follows.
std::string asPlainText(const std::string& text) {
  std::string plain;
  for (const char character : text) {
    if (character == '{' || character == '}') plain += '\\';
    plain += character == '\n' ? "\\N" : character == '\\' ? "\\\u2060" : std::string(1, character);
  }
  return plain;
}

void styleAs(const TextLayout& layout, ASS_Style& style) {
  style.Name = strdup("title");
  style.FontName = strdup(layout.font.c_str());
  style.FontSize = layout.size;
  // libass counts transparency, not opacity.
  style.PrimaryColour = layout.colours[0] ^ 0xff;
  style.OutlineColour = layout.colours[1] ^ 0xff;
  style.BackColour = layout.colours[2] ^ 0xff;
  style.Bold = layout.bold ? 1 : 0;
  style.Italic = layout.italic ? 1 : 0;
  style.ScaleX = 1 / layout.pixelAspect;
  style.ScaleY = 1;
  style.BorderStyle = 1;
  style.Outline = layout.outline;
  style.Shadow = layout.shadow;
  style.Alignment = std::array{HALIGN_LEFT, HALIGN_CENTER, HALIGN_RIGHT}[layout.across] |
                    std::array{VALIGN_TOP, VALIGN_CENTER, VALIGN_SUB}[layout.down];
  style.MarginL = style.MarginR = style.MarginV = layout.margin;
  // With this encoding, each line takes its writing direction from its own letters.
  style.Encoding = -1;
}

void drawGlyphs(const ASS_Image& image, const Canvas& canvas, Rectangle bounds) {
  const auto part = [&](int shift) { return static_cast<float>(image.color >> shift & 0xff) / 255; };
  const std::array levels{part(24), part(16), part(8), 1.0F};
  for (int channel = 0; channel <= kAlphaPlane; ++channel) {
    for (ptrdiff_t y = 0; y < image.h; ++y) {
      float* row = canvas.row(channel, image.dst_y - bounds.y + y) + image.dst_x - bounds.x;
      for (int x = 0; x < image.w; ++x)
        row[x] += (levels[channel] - row[x]) * (1 - part(0)) * image.bitmap[y * image.stride + x] / 255;
    }
  }
}

}  // namespace

struct TextRenderer::Typesetter {
  const AssLibrary& api = AssLibrary::get();
  std::unique_ptr<ASS_Library, void (*)(ASS_Library*)> library{allocated(api.ass_library_init()), api.ass_library_done};
  std::unique_ptr<ASS_Renderer, void (*)(ASS_Renderer*)> renderer{nullptr, api.ass_renderer_done};
};

TextRenderer::TextRenderer() : typesetter_(std::make_shared<Typesetter>()) {
  const AssLibrary& api = typesetter_->api;
  api.ass_set_message_cb(
      typesetter_->library.get(), [](int, const char*, va_list, void*) {}, nullptr);
  typesetter_->renderer.reset(allocated(api.ass_renderer_init(typesetter_->library.get())));
  api.ass_set_fonts(typesetter_->renderer.get(), nullptr, "sans-serif", ASS_FONTPROVIDER_AUTODETECT, nullptr, 1);
  api.ass_set_pixel_aspect(typesetter_->renderer.get(), 1);
}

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
  const AssLibrary& api = typesetter_->api;
  const std::unique_ptr<ASS_Track, void (*)(ASS_Track*)> track(allocated(api.ass_new_track(typesetter_->library.get())),
                                                               api.ass_free_track);
  track->PlayResX = layout.width;
  track->PlayResY = layout.height;
  track->WrapStyle = layout.wraps ? 0 : 2;
  track->ScaledBorderAndShadow = track->Kerning = 1;
  const int style = api.ass_alloc_style(track.get());
  const int index = api.ass_alloc_event(track.get());
  if (style < 0 || index < 0) throw std::bad_alloc();
  styleAs(layout, track->styles[style]);
  ASS_Event& event = track->events[index];
  event.Duration = 1;
  event.Style = style;
  event.Text = strdup((layout.isMarkup ? layout.text : asPlainText(layout.text)).c_str());
  api.ass_set_frame_size(typesetter_->renderer.get(), layout.width, layout.height);
  const ASS_Image* images = api.ass_render_frame(typesetter_->renderer.get(), track.get(), 0, nullptr);

  Area textArea{1e9, 1e9, -1e9, -1e9};
  for (const ASS_Image* image = images; image != nullptr; image = image->next) {
    const Area own = Area::of({image->dst_x, image->dst_y, image->w, image->h});
    if (!own.empty())
      textArea = {std::min(textArea.left, own.left), std::min(textArea.top, own.top),
                  std::max(textArea.right, own.right), std::max(textArea.bottom, own.bottom)};
  }
  if (textArea.empty()) return {};
  // A transparent border lets the text be moved by fractions of a pixel.
  const Rectangle bounds{static_cast<int>(textArea.left) - 4, static_cast<int>(textArea.top) - 4,
                         static_cast<int>(textArea.width()) + 8, static_cast<int>(textArea.height()) + 8};
  Frame frame = pool_.take(shapeWith(bounds.width, bounds.height, AV_PIX_FMT_GBRAPF32, {}));
  fillBlack(*frame);
  const Canvas canvas(std::move(frame), Area::of(bounds));
  for (const ASS_Image* image = images; image != nullptr; image = image->next) drawGlyphs(*image, canvas, bounds);
  return canvas;
}

}  // namespace cutty
