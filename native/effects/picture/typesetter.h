// What the renderers of plain text and of ASS scripts share: libass itself, and painting its images.
#pragma once

#include <memory>
#include <string>

#include "effects/picture/canvas.h"
#include "effects/picture/libass.h"

namespace cutty {

// An instance of libass that uses the system's fonts, and never those in a script.
struct Typesetter {
  using Track = std::unique_ptr<AssTrack, void (*)(AssTrack*)>;

  Typesetter();
  // A track with the styles of `header`, and no events yet.
  Track trackOf(const std::string& header) const;

  const Libass& api = Libass::get();
  std::unique_ptr<AssLibrary, void (*)(AssLibrary*)> library{allocated(api.ass_library_init()), api.ass_library_done};
  std::unique_ptr<AssRenderer, void (*)(AssRenderer*)> renderer{nullptr, api.ass_renderer_done};
};

// The smallest area that holds both.
inline Area operator|(Area a, Area b) {
  return {std::min(a.left, b.left), std::min(a.top, b.top), std::max(a.right, b.right), std::max(a.bottom, b.bottom)};
}

// The area that a list of images covers, which is empty if there are none.
Area areaOf(const AssImage* images);
// A transparent canvas for `area`, with a border that lets it be moved by fractions of a pixel.
std::pair<Canvas, Rectangle> canvasAround(Area area, FramePool& pool);
// Paints an image on a canvas that lies at `bounds` on the page.
void drawGlyphs(const AssImage& image, const Canvas& canvas, Rectangle bounds);

}  // namespace cutty
