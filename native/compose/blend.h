#pragma once

#include "compose/rows.h"
#include "compose/thread_pool.h"

namespace cutty {

// Part of a surface. Wherever a frame here has alpha, its colours are multiplied by that.
struct Image {
  SharedFrame frame;
  // The pixels that the frame holds.
  Rectangle bounds;
  // Where there is a picture; elsewhere it is transparent.
  Area cover;
  // Nothing else holds the frame, so it may be drawn on.
  bool own = false;

  bool hides(Area area) const { return frame && planeCount(*frame) == kColourPlanes && cover.contains(area); }
};

struct BlendOptions {
  // Nothing outside it changes.
  Area reach;
  Mode mode = Mode::normal;
  float opacity = 1;
  // Its first plane multiplies the opacity.
  const Image* matte = nullptr;
  // The opacity and the matte then say how far to go toward the result, in place of thinning the layer.
  bool crossfades = false;
  // Results are held between black and white.
  bool clips = true;
};

// Lays `layer`, which may lack a frame, on `canvas`. They have one format, apart from alpha.
void blend(const Image& layer, const BlendOptions& blending, const Image& canvas, ThreadPool& workers);
// Multiplies the colours of `from` by its alpha, or divides them.
void applyAlpha(const AVFrame& from, bool divide, AVFrame& to, ThreadPool& workers);

}  // namespace cutty
