#include "compose/transitions.h"

namespace cutty {
namespace {

using Kind = Transition::Kind;

// Draws one picture, and then patches of another over it. Positions are fractions of the track.
class Painter {
 public:
  Painter(const PlacedPicture& under, const PlacedPicture& over, const Surface& surface, DrawContext& drawing)
      : over_(over),
        surface_(surface),
        drawing_(drawing),
        toTrack_(Mapping::between(Area::sized(1, 1), surface.track)) {
    const bool opaque = under.hides(surface.track) && over.hides(surface.track);
    result = drawing.spread(drawing.draw(under, surface), surface, !opaque);
  }

  void patch(Area place, float weight = 1, Mapping move = {}, const Image* matte = nullptr) {
    // A patch that reaches the track's edge is extended past it, so that the edge is not softened.
    constexpr double kFar = 1e9;
    Area reach = toTrack_.then(surface_.mapping)(place);
    if (reach.empty()) return;
    reach = {place.left <= 0 ? -kFar : reach.left, place.top <= 0 ? -kFar : reach.top,
             place.right >= 1 ? kFar : reach.right, place.bottom >= 1 ? kFar : reach.bottom};
    Surface part = surface_;
    part.bounds = reach.pixelsIn(surface_.bounds);
    part.track = toTrack_(place) & surface_.track;
    if (part.bounds.empty()) return;
    const Image image = drawing_.draw(over_.moved(toTrack_.inverse().then(move).then(toTrack_)), part);
    blend(image, {reach, Mode::replace, weight, matte, true}, result, drawing_.workers);
  }

  Image result;

 private:
  const PlacedPicture& over_;
  const Surface& surface_;
  DrawContext& drawing_;
  const Mapping toTrack_;
};

const Area kWhole = Area::sized(1, 1);

// A shift against the direction, by `amount` of the track's size.
Mapping behind(Transition::Direction direction, double amount) {
  using enum Transition::Direction;
  const double distance = direction == right || direction == down ? -amount : amount;
  return direction == right || direction == left ? Mapping::shift(distance, 0) : Mapping::shift(0, distance);
}

PlacedPicture zoomed(const PlacedPicture& shot, Area track, double factor) {
  const Mapping fromCentre = Mapping::shift(-track.width() / 2, -track.height() / 2);
  return shot.moved(fromCentre.then(Mapping::scale(factor)).then(fromCentre.inverse()));
}

PlacedPicture whiteOver(Area track) {
  FramePool pool;
  Frame frame = pool.take(shapeWith(2, 2, AV_PIX_FMT_GBRP, {}));
  for (int index = 0; index < kColourPlanes; ++index) std::fill_n(frame->data[index], frame->linesize[index] + 2, 255);
  return {std::move(frame), {}, Mapping::between(Area::sized(2, 2), track), track};
}

// The dark parts of the shape change first.
Image matteOf(const TransitionFrame& step, const Surface& surface, DrawContext& drawing) {
  Surface grey = surface;
  grey.shape = shapeWith(0, 0, AV_PIX_FMT_YUV444P16, {AVCOL_SPC_BT709, AVCOL_RANGE_JPEG});
  const Image shape = drawing.spread(drawing.draw(step.shape, grey), grey, false);
  Image matte = drawing.mattes.blank(surface.bounds);
  const Plane levels = planeOf(*shape.frame, 0);
  const Plane weights = planeOf(*matte.frame, 0);
  const auto feather = static_cast<float>(std::max(step.transition.feather, 1e-4));
  const auto front = static_cast<float>(step.progress) * (1 + feather);
  const bool lightFirst = step.transition.outward;
  drawing.workers.eachRow(weights.height, weights.width, [&](int y, ThreadPool::Scratch&) {
    auto* row = weights.row<float>(y);
    loadRow(levels, 0, y, weights.width, row);
    for (int x = 0; x < weights.width; ++x)
      row[x] = std::clamp((front - (lightFirst ? 1 - row[x] : row[x])) / feather, 0.0F, 1.0F);
  });
  return matte;
}

Image mixed(const PlacedPicture& from, const PlacedPicture& to, double weight, const Surface& surface,
            DrawContext& drawing, const Image* matte = nullptr) {
  Painter painter(from, to, surface, drawing);
  painter.patch(kWhole, static_cast<float>(weight), {}, matte);
  return painter.result;
}

}  // namespace

Image drawTransition(const TransitionFrame& step, const Surface& surface, DrawContext& drawing) {
  const auto& [transition, progress, from, to, shape] = step;
  switch (transition.kind) {
    case Kind::dissolve:
    case Kind::crossfade:
      return mixed(from, to, progress, surface, drawing);
    case Kind::flash:
      return mixed(progress < 0.5 ? from : to, whiteOver(surface.track), 1 - std::abs(2 * progress - 1), surface,
                   drawing);
    case Kind::zoom:
      return mixed(zoomed(from, surface.track, std::pow(transition.magnification, progress)),
                   zoomed(to, surface.track, std::pow(transition.magnification, 1 - progress)), progress, surface,
                   drawing);
    case Kind::shapeWipe: {
      const Image matte = matteOf(step, surface, drawing);
      return mixed(from, to, 1, surface, drawing, &matte);
    }
    default:
      break;
  }
  // An outward transition is an inward one of the old picture, played backward.
  const bool out = transition.outward;
  const double shown = out ? 1 - progress : progress;
  Painter painter(out ? to : from, out ? from : to, surface, drawing);
  if (transition.kind == Kind::iris) {
    painter.patch({0.5 - shown / 2, 0.5 - shown / 2, 0.5 + shown / 2, 0.5 + shown / 2});
    return painter.result;
  }
  const bool slides = transition.kind == Kind::slide || transition.kind == Kind::bandSlide;
  const int bands = transition.kind == Kind::bandSlide || transition.kind == Kind::bandWipe ? transition.bands : 1;
  const bool sideways = transition.direction <= Transition::Direction::left;
  for (int band = 0; band < bands; ++band) {
    const Mapping move = behind(transition.direction, ((band % 2 == 0) != out ? 1 : -1) * (1 - shown));
    // Bands meet on whole pixels, or the picture under them would show between.
    const auto edge = [&](int index) {
      const AxisMapping axis = AxisMapping{sideways ? surface.track.height() : surface.track.width()}.then(
          sideways ? surface.mapping.y : surface.mapping.x);
      return index == 0 || index == bands ? 1.0 * index / bands
                                          : axis.inverse()(2 * std::round(axis(1.0 * index / bands) / 2));
    };
    const Area strip = sideways ? Area{0, edge(band), 1, edge(band + 1)} : Area{edge(band), 0, edge(band + 1), 1};
    painter.patch(move(kWhole) & strip, 1, slides ? move : Mapping{});
  }
  return painter.result;
}

}  // namespace cutty
