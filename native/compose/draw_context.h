#pragma once

#include "compose/mask_renderer.h"
#include "compose/scaler.h"
#include "media/live_feed.h"

namespace cutty {

// Where a track is drawn.
struct Surface {
  // The pixel format and colour space. The size is ignored.
  PictureShape shape;
  // Maps the track's pixels to the surface's.
  Mapping mapping;
  // The track's area, in its own pixels.
  Area track;
  // The surface's pixels that need drawing.
  Rectangle bounds;
  Kernel kernel = Kernel::bicubic;

  Area area() const { return mapping(track); }
};

// A picture and its position on a track, ready to be drawn.
struct PlacedPicture {
  // Null if there is no picture.
  SharedFrame frame;
  Orientation orientation;
  // Maps the upright frame to the track.
  Mapping mapping;
  // Where the picture lies on the track.
  Area area;
  // Set if the colours are already multiplied by the alpha.
  bool premultiplied = false;
  // Unless this is progressive, the frame's rows are two fields in this order.
  AVFieldOrder fieldOrder = AV_FIELD_PROGRESSIVE;

  bool hides(Area part) const {
    return frame && !hasAlpha(shapeOf(*frame).pixels) && frame->format != AV_PIX_FMT_PAL8 && area.contains(part);
  }
  PlacedPicture moved(Mapping by) const {
    return {frame, orientation, mapping.then(by), by(area), premultiplied, fieldOrder};
  }
};

// The threads, scaler and buffers that pictures are drawn with.
class DrawContext {
 public:
  explicit DrawContext(const LiveFeed& feed) : live(feed) {}

  const LiveFeed& live;
  ThreadPool workers;
  Scaler scaler{workers};
  MaskRenderer mattes{workers};

  // Draws the picture on the surface. If it needs no resampling, the image shares its pixels.
  Image draw(const PlacedPicture& shot, const Surface& surface);
  // An image whose pixels are uninitialised.
  Image take(const Surface& surface, bool withAlpha);
  // Returns `image` extended to all the surface's pixels, in a frame that may be drawn on.
  Image spread(const Image& image, const Surface& surface, bool withAlpha);
  // Divides the colours by the alpha.
  SharedFrame unpremultiplied(const AVFrame& frame);

 private:
  SharedFrame prepared(const PlacedPicture& shot, bool deep);

  FramePool pool_;
  // The last few frames with their planar, premultiplied forms, since a still is drawn again and again.
  std::list<std::pair<SharedFrame, SharedFrame>> prepared_;
};

}  // namespace cutty
