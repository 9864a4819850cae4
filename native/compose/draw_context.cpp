#include "compose/draw_context.h"

namespace cutty {

Image DrawContext::take(const Surface& surface, bool withAlpha) {
  const AVPixelFormat pixels = withAlpha ? cutty::withAlpha(surface.shape.pixels) : surface.shape.pixels;
  return {pool_.take({surface.bounds.width, surface.bounds.height, pixels, surface.shape.colour}), surface.bounds,
          Area::of(surface.bounds), true};
}

SharedFrame DrawContext::prepared(const PlacedPicture& shot, bool deep) {
  constexpr size_t kCacheSize = 4;
  const AVPixelFormat pixels = shapeOf(*shot.frame).pixels;
  if (isPlanar(pixels) && (shot.premultiplied || !hasAlpha(pixels))) return shot.frame;
  const auto known = std::find_if(prepared_.begin(), prepared_.end(), [&](auto& each) {
    return each.first == shot.frame && (!deep || depthOf(shapeOf(*each.second).pixels) > 8);
  });
  if (known != prepared_.end()) {
    prepared_.splice(prepared_.begin(), prepared_, known);
    return known->second;
  }
  if (prepared_.size() >= kCacheSize) prepared_.pop_back();
  SharedFrame frame = scaler.planar(shot.frame);
  if (planeCount(*frame) > kColourPlanes) {
    PictureShape shape = shapeOf(*frame);
    // Premultiplying in 8 bits loses the precision of faint colours, which some blend modes would show.
    if (deep && depthOf(shape.pixels) == 8) shape.pixels = withDepth(shape.pixels, 16);
    Frame multiplied = pool_.take(shape);
    applyAlpha(*frame, false, *multiplied, workers);
    frame = std::move(multiplied);
  }
  return prepared_.emplace_front(shot.frame, frame).second;
}

SharedFrame DrawContext::unpremultiplied(const AVFrame& frame) {
  Frame result = pool_.take(shapeOf(frame));
  applyAlpha(frame, true, *result, workers);
  return result;
}

Image DrawContext::draw(const PlacedPicture& shot, const Surface& surface) {
  if (!shot.frame) return {};
  // The track's own edges are antialiased when it is blended, so they must not be softened here too.
  const Area track = surface.area();
  const Area whole = Area::of(surface.bounds);
  Area cover = surface.mapping(shot.area);
  if (cover.left <= track.left + Area::kEpsilon) cover.left = whole.left;
  if (cover.top <= track.top + Area::kEpsilon) cover.top = whole.top;
  if (cover.right >= track.right - Area::kEpsilon) cover.right = whole.right;
  if (cover.bottom >= track.bottom - Area::kEpsilon) cover.bottom = whole.bottom;
  Surface part = surface;
  part.bounds = cover.pixelsIn(surface.bounds);
  if (part.bounds.empty()) return {};

  const SharedFrame frame = prepared(shot, depthOf(surface.shape.pixels) > 8);
  const bool alpha = planeCount(*frame) > kColourPlanes;
  const Mapping mapping = shot.mapping.then(surface.mapping).then(Mapping::shift(-part.bounds.x, -part.bounds.y));
  PictureShape shape = surface.shape;
  if (alpha) shape.pixels = withAlpha(shape.pixels);
  const bool aligned = shot.orientation.upright() && mapping.x.isWholeShift(2) && mapping.y.isWholeShift(2);
  if (aligned && mapping(Area::of(boundsOf(*frame))).contains(Area::sized(part.bounds.width, part.bounds.height)) &&
      scaler.suits(*frame, shape)) {
    const Rectangle used{static_cast<int>(std::lround(-mapping.x.shift)),
                         static_cast<int>(std::lround(-mapping.y.shift)), part.bounds.width, part.bounds.height};
    return {partOf(*frame, used), part.bounds, cover & whole};
  }
  Image image = take(part, alpha);
  scaler.draw(*frame, shot.orientation, mapping, surface.kernel, const_cast<AVFrame&>(*image.frame));
  image.cover = cover & whole;
  return image;
}

Image DrawContext::spread(const Image& image, const Surface& surface, bool withAlpha) {
  const Area whole = Area::of(surface.bounds);
  const bool fills = image.frame && image.bounds == surface.bounds && image.cover.contains(whole);
  if (fills && image.own && (planeCount(*image.frame) > kColourPlanes) == withAlpha) return image;
  Image result = take(surface, withAlpha);
  auto& frame = const_cast<AVFrame&>(*result.frame);
  if (fills) {
    scaler.draw(*image.frame, {}, {}, Kernel::nearest, frame);
  } else {
    fillBlack(frame);
    if (image.frame) blend(image, {whole}, result, workers);
  }
  return result;
}

}  // namespace cutty
