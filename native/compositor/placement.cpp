#include "compositor/placement.h"

#include <numbers>

#include "effects/picture/sampling.h"

namespace cutty {
namespace {

// Where a source lies on a track before anything moves it. Bars end on even pixels, so that they are sharp.
Area placeOn(Area track, Area source, double relativePixelAspect, PlanTrack::Fit how) {
  using enum PlanTrack::Fit;
  if (how == stretch) return track;
  if (how == none)
    return Mapping::shift((track.width() - source.width()) / 2, (track.height() - source.height()) / 2)(source);
  const double relative = relativePixelAspect * source.width() / source.height() / (track.width() / track.height());
  const auto margin = [&](double whole, double share) {
    if ((how == fill) == (share < 1)) return 0.0;
    return std::min(2 * std::round(whole * (1 - share) / 4), 2 * std::floor((whole - 1) / 4));
  };
  const double x = margin(track.width(), relative);
  const double y = margin(track.height(), 1 / relative);
  return {x, y, track.width() - x, track.height() - y};
}

PlacedPicture placedImage(const Image& image, const Surface& surface) {
  const Mapping mapping = Mapping::shift(image.bounds.x, image.bounds.y).then(surface.mapping.inverse());
  return {image.frame, {}, mapping, surface.mapping.inverse()(Area::of(image.bounds)), true};
}

}  // namespace

Mapping Placement::mappingOf(Area frame, Area footage, double relativePixelAspect, Area track) const {
  const Mapping fitted = Mapping::between(frame, placeOn(track, footage, relativePixelAspect, fit));
  const Mapping fromCentre = Mapping::shift(-track.width() / 2, -track.height() / 2);
  const Mapping camera = Mapping::shift(-cameraX * frame.width() / footage.width() * fitted.x.scale,
                                        -cameraY * frame.height() / footage.height() * fitted.y.scale);
  return fitted.then(fromCentre)
      .then(Mapping::scale(scale))
      .then(Mapping::shift(x, y))
      .then(camera)
      .then(Mapping::scale(zoom))
      .then(fromCentre.inverse());
}

Area Placement::cropped(Area placed) const {
  const Area by = Mapping::scale(scale * zoom)(crop);
  return {placed.left + by.left, placed.top + by.top, placed.right - by.right, placed.bottom - by.bottom};
}

Placement placementOf(const PlanTrack& track, const PlanClip& clip, Flicks time, Flicks sourceTime) {
  Placement placement{.fit = track.fit,
                      .cameraX = track.camera.x.at(time),
                      .cameraY = track.camera.y.at(time),
                      .zoom = track.camera.zoom.at(time)};
  if (!clip.settings) return placement;
  const ClipSettings& own = *clip.settings;
  const auto at = [&](const Curve& curve) { return curve.at(sourceTime); };
  if (const long fit = std::lround(at(own.fit)); fit > 0) placement.fit = static_cast<PlanTrack::Fit>(fit - 1);
  placement.x = at(own.x);
  placement.y = at(own.y);
  placement.scale = at(own.scale) / 100;
  placement.angle = std::fmod(at(own.rotation), 360) * std::numbers::pi / 180;
  placement.crop = {at(own.cropLeft), at(own.cropTop), at(own.cropRight), at(own.cropBottom)};
  return placement;
}

Rotation::Rotation(Area picture, double angle, double pixelAspect, const Surface& surface)
    : centreX_((picture.left + picture.right) / 2),
      centreY_((picture.top + picture.bottom) / 2),
      cosine_(std::cos(angle)),
      sine_(std::sin(angle)),
      pixelAspect_(pixelAspect),
      after_(surface) {
  after_.shape = shapeWith(0, 0, AV_PIX_FMT_GBRPF32, surface.shape.colour);
  after_.bounds = surface.mapping(boundsOfTurned(picture, 1)).pixelsIn(surface.bounds);
  const Area needed = surface.mapping(boundsOfTurned(surface.mapping.inverse()(Area::of(after_.bounds)), -1));
  // The interpolation reads a few pixels to each side.
  constexpr double kMargin = 4;
  const Area padded{needed.left - kMargin, needed.top - kMargin, needed.right + kMargin, needed.bottom + kMargin};
  constexpr int kFar = 1 << 20;
  before_ = after_;
  before_.bounds = (padded & surface.mapping(picture)).pixelsIn({-kFar, -kFar, 2 * kFar, 2 * kFar});
  before_.track = surface.mapping.inverse()(Area::of({-kFar, -kFar, 2 * kFar, 2 * kFar}));
}

std::array<double, 2> Rotation::turned(double x, double y, int sign) const {
  const double across = x - centreX_;
  const double down = y - centreY_;
  return {centreX_ + across * cosine_ - down * sign * sine_ / pixelAspect_,
          centreY_ + across * sign * sine_ * pixelAspect_ + down * cosine_};
}

Area Rotation::boundsOfTurned(Area area, int sign) const {
  Area bounds{1e18, 1e18, -1e18, -1e18};
  for (const double x : {area.left, area.right}) {
    for (const double y : {area.top, area.bottom}) {
      const auto [across, down] = turned(x, y, sign);
      bounds = {std::min(bounds.left, across), std::min(bounds.top, down), std::max(bounds.right, across),
                std::max(bounds.bottom, down)};
    }
  }
  return bounds;
}

PlacedPicture Rotation::apply(const PlacedPicture& shot, DrawContext& drawing) const {
  if (after_.bounds.empty() || before_.bounds.empty() || !shot.frame) return {};
  const Image drawn = drawing.draw(shot, before_);
  const bool fills = drawn.frame && drawn.bounds == before_.bounds && drawn.cover.contains(Area::of(before_.bounds));
  const Canvas from(fills ? drawn.frame : drawing.spread(drawn, before_, true).frame, {});
  const Image result = drawing.take(after_, true);
  const Canvas to(result.frame, {});
  // Where on `from` the centre of one of the result's pixels lies.
  const auto sourceOf = [&](int x, int y) {
    const Mapping toTrack = after_.mapping.inverse();
    const auto [across, down] = turned(toTrack.x(after_.bounds.x + x + 0.5), toTrack.y(after_.bounds.y + y + 0.5), -1);
    return std::array{after_.mapping.x(across) - before_.bounds.x, after_.mapping.y(down) - before_.bounds.y};
  };
  drawing.workers.eachRow(to.height, 16 * to.width, [&](int y, ThreadPool::Scratch& scratch) {
    const auto row = [&](int index) { return scratch.row(index, to.width); };
    const Sampling how{{row(0), row(1)}, {row(2), row(3), row(4), row(5)}, 1, after_.kernel >= Kernel::bicubic, true};
    const std::array first = sourceOf(0, y);
    const std::array second = sourceOf(1, y);
    for (size_t axis = 0; axis < first.size(); ++axis) {
      for (int x = 0; x < to.width; ++x)
        how.places[axis][x] = static_cast<float>(first[axis] + x * (second[axis] - first[axis]));
    }
    for (float* sums : how.sums) std::fill_n(sums, to.width, 0);
    sampleRow(from, how, to.width);
    for (int channel = 0; channel < to.channels; ++channel)
      std::copy_n(how.sums[channel], to.width, to.row(channel, y));
  });
  return placedImage(result, after_);
}

PlacedPicture withOpacity(const PlacedPicture& shot, float opacity, const Surface& surface, DrawContext& drawing) {
  if (opacity >= 1 || !shot.frame) return shot;
  Surface own = surface;
  own.shape.colour.matrix = effectiveMatrix(surface.shape);
  own.shape.pixels = workingFormat(surface.shape.pixels);
  own.bounds = surface.mapping(shot.area).pixelsIn(surface.bounds);
  if (opacity <= 0 || own.bounds.empty()) return {};
  const Image canvas = drawing.spread({}, own, true);
  blend(drawing.draw(shot, own), {Area::of(own.bounds), Mode::normal, opacity}, canvas, drawing.workers);
  return placedImage(canvas, own);
}

}  // namespace cutty
