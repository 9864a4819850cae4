// Effects that move, scale and distort the picture.
#include "effects/picture/sampling.h"

namespace cutty {
namespace {

PlacedPicture flip(PictureEffectContext& context) {
  const Canvas from = context.picture();
  return context.paintRows(from.hasAlpha(), [&, across = context.isOn("horizontal"), down = context.isOn("vertical")](
                                                int channel, int y, float* row) {
    const float* source = from.row(channel, down ? from.height - 1 - y : y);
    across ? std::reverse_copy(source, source + from.width, row) : std::copy_n(source, from.width, row);
  });
}

PlacedPicture rotate(PictureEffectContext& context) {
  return warpCanvas(
      context, context.picture(),
      rotationMap(context, pointParameter(context), -radiansOf(context["angle"]), 1, pointParameter(context)));
}

PlacedPicture scalePicture(PictureEffectContext& context) {
  const Mapping fromCentre = Mapping::shift(-context.track.width() / 2, -context.track.height() / 2);
  const double both = context.percent("size");
  return context.input().moved(fromCentre.then({{both * context.percent("width")}, {both * context.percent("height")}})
                                   .then(fromCentre.inverse()));
}

PlacedPicture translate(PictureEffectContext& context) {
  return context.input().moved(Mapping::shift(context["x"], context["y"]));
}

PlacedPicture cropPicture(PictureEffectContext& context) {
  PlacedPicture shot = context.input();
  shot.area = shot.area & Area{context["left"], context["top"], context.track.right - context["right"],
                               context.track.bottom - context["bottom"]};
  return shot.area.empty() ? PlacedPicture{} : shot;
}

// The projective map from the unit square to four corners, as the rows of a matrix.
Matrix squareTo(const std::array<Position, 4>& corners) {
  const auto [a, b, c, d] = corners;
  const Position bend{a.x - b.x + c.x - d.x, a.y - b.y + c.y - d.y};
  const float area = (b.x - c.x) * (d.y - c.y) - (d.x - c.x) * (b.y - c.y);
  const float g = area == 0 ? 0 : (bend.x * (d.y - c.y) - bend.y * (d.x - c.x)) / area;
  const float h = area == 0 ? 0 : (bend.y * (b.x - c.x) - bend.x * (b.y - c.y)) / area;
  return {
      {{b.x - a.x + g * b.x, d.x - a.x + h * d.x, a.x}, {b.y - a.y + g * b.y, d.y - a.y + h * d.y, a.y}, {g, h, 1}}};
}

PlacedPicture perspective(PictureEffectContext& context) {
  const Position size{static_cast<float>(context.track.width()), static_cast<float>(context.track.height())};
  std::array<Position, 4> corners;
  for (size_t index = 0; index < corners.size(); ++index) {
    const std::string name = std::array{"top-left-", "top-right-", "bottom-right-", "bottom-left-"}[index];
    corners[index] = {context.percent(name + "x"), context.percent(name + "y")};
  }
  const Matrix m = context.is("direction", "straighten") ? squareTo(corners) : inverseOf(squareTo(corners));
  return warpCanvas(context, context.picture(), [=](Position place) {
    const auto row = [&](int index) {
      return m[index][0] * place.x / size.x + m[index][1] * place.y / size.y + m[index][2];
    };
    // Beyond the horizon there is nothing.
    return row(2) > 1e-6F ? Position{size.x * row(0) / row(2), size.y * row(1) / row(2)} : Position{-9 * size.x, 0};
  });
}

// Distances from the centre are in radii, and the field of view is the angle across two of them.
PlacedPicture lens(PictureEffectContext& context) {
  const Position centre = pointParameter(context);
  const float radius =
      context.percent("radius") * static_cast<float>(std::hypot(context.track.width(), context.track.height())) / 2;
  const float aspect = context["aspect"] * static_cast<float>(av_q2d(context.format.pixelAspect));
  const float half = radiansOf(context["field"]) / 2;
  const bool sphere = context.is("mode", "sphere") || context.is("mode", "unsphere");
  const bool undoes = context.is("mode", "unfish") || context.is("mode", "unsphere");
  const float edge = sphere ? std::sin(half) : std::tan(half);
  const auto sourceOf = [=](float r) {
    if (sphere)
      return undoes         ? (r * half < 1.5707F ? std::sin(r * half) / edge : 99)
             : r * edge < 1 ? std::asin(r * edge) / half
                            : 99;
    return undoes ? std::atan(r * edge) / half : r * half < 1.5707F ? std::tan(r * half) / edge : 99;
  };
  return warpCanvas(context, context.picture(), [=](Position place) {
    const Position off{place.x - centre.x, place.y - centre.y};
    const float r = std::max(std::sqrt(off.x * off.x * aspect * aspect + off.y * off.y) / radius, 1e-6F);
    const float factor = sourceOf(r) / r;
    return Position{centre.x + off.x * factor, centre.y + off.y * factor};
  });
}

const PictureRegistration kGeometry[] = {
    {"flip", {flip}},        {"rotate", {rotate}},           {"scale", {scalePicture}}, {"translate", {translate}},
    {"crop", {cropPicture}}, {"perspective", {perspective}}, {"lens", {lens}},
};

}  // namespace
}  // namespace cutty
