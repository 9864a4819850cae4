#pragma once

#include "compose/mask_renderer.h"
#include "compose/scaler.h"
#include "media/live_feed.h"

namespace cutty {

// Where a track is drawn.
struct Surface {
  // Its format and colour; the size is of no account.
  PictureShape shape;
  // From the track's pixels to the surface's.
  Mapping mapping;
  // The track, in its own pixels.
  Area track;
  // The pixels that are wanted.
  Rectangle bounds;
  Kernel kernel = Kernel::bicubic;

  Area area() const { return mapping(track); }
};

// A picture that is ready to be drawn.
struct PlacedPicture {
  // Null where there is none.
  SharedFrame frame;
  Orientation orientation;
  // From the upright frame to the track.
  Mapping mapping;
  // Where it lies on the track.
  Area area;
  // Its colours are multiplied by its alpha already.
  bool premultiplied = false;
  // Its rows are two fields, in this order.
  AVFieldOrder fieldOrder = AV_FIELD_PROGRESSIVE;

  bool hides(Area part) const {
    return frame && !hasAlpha(shapeOf(*frame).pixels) && frame->format != AV_PIX_FMT_PAL8 && area.contains(part);
  }
  PlacedPicture moved(Mapping by) const {
    return {frame, orientation, mapping.then(by), by(area), premultiplied, fieldOrder};
  }
};

// The tools that pictures are made with.
class DrawContext {
 public:
  explicit DrawContext(const LiveFeed& feed) : live(feed) {}

  const LiveFeed& live;
  ThreadPool workers;
  Scaler scaler{workers};
  MaskRenderer mattes{workers};

  // The shot on the surface. Where it need not be resampled, the image shares its pixels.
  Image draw(const PlacedPicture& shot, const Surface& surface);
  // Its pixels are not set.
  Image take(const Surface& surface, bool withAlpha);
  // An image that holds all the surface's pixels and may be drawn on, with `image` on it.
  Image spread(const Image& image, const Surface& surface, bool withAlpha);
  // Undoes the multiplying by alpha.
  SharedFrame unpremultiplied(const AVFrame& frame);

 private:
  SharedFrame prepared(const PlacedPicture& shot, bool deep);

  FramePool pool_;
  // Stills come again and again, so the last few are kept as they were prepared.
  std::list<std::pair<SharedFrame, SharedFrame>> prepared_;
};

}  // namespace cutty
