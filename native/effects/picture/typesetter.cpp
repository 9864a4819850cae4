#include "effects/picture/typesetter.h"

namespace cutty {

Typesetter::Typesetter() {
  api.ass_set_message_cb(
      library.get(), [](int, const char*, va_list, void*) {}, nullptr);
  renderer.reset(allocated(api.ass_renderer_init(library.get())));
  api.ass_set_fonts(renderer.get(), nullptr, "sans-serif", kAssAnyFontProvider, nullptr, 1);
  api.ass_set_pixel_aspect(renderer.get(), 1);
}

Typesetter::Track Typesetter::trackOf(const std::string& header) const {
  Track track(allocated(api.ass_new_track(library.get())), api.ass_free_track);
  api.ass_process_codec_private(track.get(), header.c_str(), static_cast<int>(header.size()));
  return track;
}

Area areaOf(const AssImage* images) {
  Area area{1e9, 1e9, -1e9, -1e9};
  for (const AssImage* image = images; image != nullptr; image = image->next) {
    const Area own = Area::of({image->x, image->y, image->width, image->height});
    if (!own.empty()) area = area | own;
  }
  return area;
}

std::pair<Canvas, Rectangle> canvasAround(Area area, FramePool& pool) {
  const Rectangle bounds{static_cast<int>(area.left) - 4, static_cast<int>(area.top) - 4,
                         static_cast<int>(area.width()) + 8, static_cast<int>(area.height()) + 8};
  Frame frame = pool.take(shapeWith(bounds.width, bounds.height, AV_PIX_FMT_GBRAPF32, {}));
  fillBlack(*frame);
  return {Canvas(std::move(frame), Area::of(bounds)), bounds};
}

void drawGlyphs(const AssImage& image, const Canvas& canvas, Rectangle bounds) {
  const auto part = [&](int shift) { return static_cast<float>(image.colour >> shift & 0xff) / 255; };
  const std::array levels{part(24), part(16), part(8), 1.0F};
  for (int channel = 0; channel <= kAlphaPlane; ++channel) {
    for (ptrdiff_t y = 0; y < image.height; ++y) {
      float* row = canvas.row(channel, image.y - bounds.y + y) + image.x - bounds.x;
      for (int x = 0; x < image.width; ++x)
        row[x] += (levels[channel] - row[x]) * (1 - part(0)) * image.mask[y * image.stride + x] / 255;
    }
  }
}

}  // namespace cutty
