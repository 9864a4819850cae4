#pragma once

#include "compose/rows.h"
#include "compose/thread_pool.h"

namespace cutty {

// A picture that covers part of a surface. If its frame has alpha, the colours are premultiplied.
struct Image {
  SharedFrame frame;
  // The surface's pixels that the frame holds.
  Rectangle bounds;
  // The area that has a picture. Everything else is transparent.
  Area cover;
  // Set if nothing else holds the frame, so that it may be drawn on.
  bool own = false;

  bool hides(Area area) const { return frame && planeCount(*frame) == kColourPlanes && cover.contains(area); }
};

struct BlendOptions {
  // Nothing outside this area changes.
  Area reach;
  Mode mode = Mode::normal;
  float opacity = 1;
  // The first plane of this image multiplies the opacity.
  const Image* matte = nullptr;
  // If set, the opacity and the matte fade between the canvas and the result, instead of scaling the layer's alpha.
  bool crossfades = false;
  // Set to clamp results between black and white.
  bool clips = true;
};

// Blends `layer`, which may have no frame, onto `canvas`. Both must have the same format, apart from alpha.
void blend(const Image& layer, const BlendOptions& blending, const Image& canvas, ThreadPool& workers);
// Premultiplies the colours of `from` by its alpha, or undoes that if `divide` is set.
void applyAlpha(const AVFrame& from, bool divide, AVFrame& to, ThreadPool& workers);

}  // namespace cutty
