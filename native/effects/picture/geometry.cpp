// Effects that move, scale and distort the picture.
#include "effects/picture/sampling.h"

namespace cutty {
namespace {

Shot flip(PictureStage& stage) {
  const Canvas from = stage.picture();
  return stage.paintRows(from.hasAlpha(), [&, across = stage.isOn("horizontal"), down = stage.isOn("vertical")](
                                              int channel, int y, float* row) {
    const float* source = from.row(channel, down ? from.height - 1 - y : y);
    across ? std::reverse_copy(source, source + from.width, row) : std::copy_n(source, from.width, row);
  });
}

Shot rotate(PictureStage& stage) {
  return warped(stage, stage.picture(), turning(stage, placeOf(stage), -radiansOf(stage["angle"]), 1, placeOf(stage)));
}

Shot scalePicture(PictureStage& stage) {
  const Mapping fromCentre = Mapping::shift(-stage.track.width() / 2, -stage.track.height() / 2);
  const double both = stage.percent("size");
  return stage.input().moved(
      fromCentre.then({{both * stage.percent("width")}, {both * stage.percent("height")}}).then(fromCentre.inverse()));
}

Shot translate(PictureStage& stage) { return stage.input().moved(Mapping::shift(stage["x"], stage["y"])); }

Shot cropPicture(PictureStage& stage) {
  Shot shot = stage.input();
  shot.area = shot.area & Area{stage["left"], stage["top"], stage.track.right - stage["right"],
                               stage.track.bottom - stage["bottom"]};
  return shot.area.empty() ? Shot{} : shot;
}

// The projective map from the unit square to four corners, as the rows of a matrix.
Matrix squareTo(const std::array<Place, 4>& corners) {
  const auto [a, b, c, d] = corners;
  const Place bend{a.x - b.x + c.x - d.x, a.y - b.y + c.y - d.y};
  const float area = (b.x - c.x) * (d.y - c.y) - (d.x - c.x) * (b.y - c.y);
  const float g = area == 0 ? 0 : (bend.x * (d.y - c.y) - bend.y * (d.x - c.x)) / area;
  const float h = area == 0 ? 0 : (bend.y * (b.x - c.x) - bend.x * (b.y - c.y)) / area;
  return {
      {{b.x - a.x + g * b.x, d.x - a.x + h * d.x, a.x}, {b.y - a.y + g * b.y, d.y - a.y + h * d.y, a.y}, {g, h, 1}}};
}

Shot perspective(PictureStage& stage) {
  const Place size{static_cast<float>(stage.track.width()), static_cast<float>(stage.track.height())};
  std::array<Place, 4> corners;
  for (size_t index = 0; index < corners.size(); ++index) {
    const std::string name = std::array{"top-left-", "top-right-", "bottom-right-", "bottom-left-"}[index];
    corners[index] = {stage.percent(name + "x"), stage.percent(name + "y")};
  }
  const Matrix m = stage.is("direction", "straighten") ? squareTo(corners) : inverseOf(squareTo(corners));
  return warped(stage, stage.picture(), [=](Place place) {
    const auto row = [&](int index) {
      return m[index][0] * place.x / size.x + m[index][1] * place.y / size.y + m[index][2];
    };
    // Beyond the horizon there is nothing.
    return row(2) > 1e-6F ? Place{size.x * row(0) / row(2), size.y * row(1) / row(2)} : Place{-9 * size.x, 0};
  });
}

// Distances from the centre are in radii, and the field of view is the angle across two of them.
Shot lens(PictureStage& stage) {
  const Place centre = placeOf(stage);
  const float radius =
      stage.percent("radius") * static_cast<float>(std::hypot(stage.track.width(), stage.track.height())) / 2;
  const float aspect = stage["aspect"] * static_cast<float>(av_q2d(stage.format.pixelAspect));
  const float half = radiansOf(stage["field"]) / 2;
  const bool sphere = stage.is("mode", "sphere") || stage.is("mode", "unsphere");
  const bool undoes = stage.is("mode", "unfish") || stage.is("mode", "unsphere");
  const float edge = sphere ? std::sin(half) : std::tan(half);
  const auto sourceOf = [=](float r) {
    if (sphere)
      return undoes         ? (r * half < 1.5707F ? std::sin(r * half) / edge : 99)
             : r * edge < 1 ? std::asin(r * edge) / half
                            : 99;
    return undoes ? std::atan(r * edge) / half : r * half < 1.5707F ? std::tan(r * half) / edge : 99;
  };
  return warped(stage, stage.picture(), [=](Place place) {
    const Place off{place.x - centre.x, place.y - centre.y};
    const float r = std::max(std::sqrt(off.x * off.x * aspect * aspect + off.y * off.y) / radius, 1e-6F);
    const float factor = sourceOf(r) / r;
    return Place{centre.x + off.x * factor, centre.y + off.y * factor};
  });
}

const RegisteredPicture kGeometry[] = {
    {"flip", {flip}},        {"rotate", {rotate}},           {"scale", {scalePicture}}, {"translate", {translate}},
    {"crop", {cropPicture}}, {"perspective", {perspective}}, {"lens", {lens}},
};

}  // namespace
}  // namespace cutty
