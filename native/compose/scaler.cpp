#include "compose/scaler.h"

#include <utility>

namespace cutty {
namespace {

AVPixelFormat planarEquivalent(AVPixelFormat pixels) {
  if (isPlanar(pixels)) return pixels;
  const AVPixelFormat working = pixels == AV_PIX_FMT_NV12 ? AV_PIX_FMT_YUV420P : workingFormat(pixels);
  return hasAlpha(pixels) || pixels == AV_PIX_FMT_PAL8 ? withAlpha(working) : working;
}

// The shape with its matrix made explicit, so that a crop or a field does not guess another from its size.
PictureShape reshaped(const PictureShape& shape, int width, int height, AVPixelFormat pixels) {
  PictureShape result{width, height, pixels, shape.colour};
  result.colour.matrix = effectiveMatrix(shape);
  return result;
}

// Maps a frame's coordinates to those of one of its planes. Chroma is sited left in video, and centred in JPEG.
Mapping toPlane(const AVFrame& frame, const Plane& plane) {
  const double across = 1.0 / (1 << plane.shiftX);
  const bool centred = shapeOf(frame).colour.range == AVCOL_RANGE_JPEG;
  return {{across, centred ? 0 : 0.5 - across / 2}, {1.0 / (1 << plane.shiftY)}};
}

}  // namespace

bool Scaler::suits(const AVFrame& frame, const PictureShape& shape) {
  colours_.prepare(shapeOf(frame), shape);
  return colours_.changesNothing() && sameEncoding(shapeOf(frame), shape);
}

SharedFrame Scaler::convert(const SharedFrame& frame, const PictureShape& to, Orientation orientation, Kernel kernel) {
  const bool sameSize = frame->width == to.width && frame->height == to.height && orientation.upright();
  if (sameSize && suits(*frame, to)) return frame;
  SharedFrame result = planar(frame);
  const PictureShape target = reshaped(to, to.width, to.height, planarEquivalent(to.pixels));
  if (!sameSize || !suits(*result, target)) {
    Frame drawn = pool_.take(target);
    const Area upright =
        orientation.transpose ? Area::sized(frame->height, frame->width) : Area::sized(frame->width, frame->height);
    draw(*result, orientation, Mapping::between(upright, Area::sized(to.width, to.height)), kernel, *drawn);
    result = std::move(drawn);
  }
  return target.pixels == to.pixels ? result : repack(packer_, *result, to);
}

SharedFrame Scaler::planar(const SharedFrame& frame) {
  const PictureShape shape = shapeOf(*frame);
  return isPlanar(shape.pixels)
             ? frame
             : repack(unpacker_, *frame, reshaped(shape, shape.width, shape.height, planarEquivalent(shape.pixels)));
}

SharedFrame Scaler::repack(Repacker& repacker, const AVFrame& frame, const PictureShape& to) {
  Frame result = pool_.take(to);
  if (unpackBytes(frame, *result)) return result;
  const PictureShape from = shapeOf(frame);
  const int full = from.colour.range == AVCOL_RANGE_JPEG ? 1 : 0;
  const std::array<int, 5> settings{from.width, from.height, from.pixels, to.pixels, full};
  if (std::exchange(repacker.settings, {}) != settings) {
    repacker.context.reset(allocated(sws_alloc_context()));
    const int flags = SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP;
    for (const auto& [name, value] : std::initializer_list<std::pair<const char*, int>>{{"srcw", from.width},
                                                                                        {"srch", from.height},
                                                                                        {"src_format", from.pixels},
                                                                                        {"src_range", full},
                                                                                        {"dstw", from.width},
                                                                                        {"dsth", from.height},
                                                                                        {"dst_format", to.pixels},
                                                                                        {"dst_range", full},
                                                                                        {"sws_flags", flags}}) {
      av_opt_set_int(repacker.context.get(), name, value, 0);
    }
    check(
        sws_init_context(repacker.context.get(), nullptr, nullptr),
        "Cannot convert " + textOf(av_get_pix_fmt_name(from.pixels)) + " to " + textOf(av_get_pix_fmt_name(to.pixels)));
  }
  repacker.settings = settings;
  check(sws_scale(repacker.context.get(), frame.data, frame.linesize, 0, from.height, result->data, result->linesize),
        "Cannot convert the picture");
  return result;
}

// Turning comes last, since the result is usually the smaller.
void Scaler::draw(const AVFrame& from, Orientation orientation, Mapping mapping, Kernel kernel, AVFrame& to) {
  if (orientation.upright()) return drawUpright(from, mapping, kernel, to);
  const auto unflip = [](AxisMapping& axis, int fromSize, int toSize) { axis.shift = toSize - axis(fromSize); };
  if (orientation.flipX) unflip(mapping.x, orientation.transpose ? from.height : from.width, to.width);
  if (orientation.flipY) unflip(mapping.y, orientation.transpose ? from.width : from.height, to.height);
  const Plane chroma = planeOf(to, 1);
  const PictureShape shape = shapeOf(to);
  // 4:2:2 on its side would be 4:4:0.
  const bool lopsided = orientation.transpose && chroma.shiftX != chroma.shiftY;
  PictureShape stored =
      reshaped(shape, shape.width, shape.height, lopsided ? withFullChroma(shape.pixels) : shape.pixels);
  const Frame turned = lopsided ? pool_.take(stored) : nullptr;
  if (orientation.transpose) {
    std::swap(stored.width, stored.height);
    std::swap(mapping.x, mapping.y);
  }
  const Frame unturned = pool_.take(stored);
  drawUpright(from, mapping, kernel, *unturned);
  orient(*unturned, orientation, turned ? *turned : to);
  if (turned) drawUpright(*turned, {}, kernel, to);
}

std::pair<const Filter*, const Filter*> Scaler::filtersFor(const AVFrame& from, const AVFrame& to, int plane,
                                                           Mapping mapping, Kernel kernel) {
  const Plane source = planeOf(from, plane);
  const Plane target = planeOf(to, plane);
  const Mapping between = toPlane(from, source).inverse().then(mapping).then(toPlane(to, target));
  return {&filters_.of({between.x, source.width, target.width, kernel}),
          &filters_.of({between.y, source.height, target.height, kernel})};
}

void Scaler::drawPlane(const AVFrame& from, int index, Mapping mapping, Kernel kernel, AVFrame& to) {
  const Plane target = planeOf(to, index);
  if (index >= planeCount(from)) {
    return workers_.eachRow(target.height, target.width, [&](int y, ThreadPool::Scratch& scratch) {
      float* opaque = scratch.row(1, target.width);
      std::fill_n(opaque, target.width, 1);
      storeRow(opaque, target, 0, y, target.width);
    });
  }
  const Plane source = planeOf(from, index);
  const auto filters = filtersFor(from, to, index, mapping, kernel);
  const bool copies = filters.first->onlyShifts() && filters.second->onlyShifts() && source.scale == target.scale &&
                      source.bias == target.bias;
  workers_.eachRow(target.height, target.width, [&](int y, ThreadPool::Scratch& scratch) {
    if (copies) {
      std::copy_n(source.at(filters.first->start(0), filters.second->start(y)), target.width * target.sampleBytes(),
                  target.at(0, y));
      return;
    }
    float* row = scratch.row(1, target.width);
    resampleRow(source, *filters.first, *filters.second, y, scratch, row);
    storeRow(row, target, 0, y, target.width);
  });
}

void Scaler::drawUpright(const AVFrame& from, Mapping mapping, Kernel kernel, AVFrame& to) {
  const PictureShape shape = shapeOf(to);
  colours_.prepare(shapeOf(from), shape);
  if (colours_.changesNothing()) {
    for (int index = 0; index < planeCount(to); ++index) drawPlane(from, index, mapping, kernel, to);
    return;
  }
  if (withFullChroma(shape.pixels) != shape.pixels && !isRgb(shape.pixels)) {
    const Frame full = pool_.take(reshaped(shape, shape.width, shape.height, withFullChroma(shape.pixels)));
    drawUpright(from, mapping, kernel, *full);
    return drawUpright(*full, {}, Kernel::bilinear, to);
  }
  std::array<std::pair<const Filter*, const Filter*>, kColourPlanes> filters;
  std::array<Plane, kColourPlanes> sources{};
  std::array<Plane, kColourPlanes> targets{};
  for (int index = 0; index < kColourPlanes; ++index) {
    filters[index] = filtersFor(from, to, index, mapping, kernel);
    sources[index] = planeOf(from, index);
    targets[index] = planeOf(to, index);
  }
  workers_.eachRow(to.height, kColourPlanes * to.width, [&](int y, ThreadPool::Scratch& scratch) {
    const ColourRows rows{scratch.row(1, to.width), scratch.row(2, to.width), scratch.row(3, to.width)};
    for (int index = 0; index < kColourPlanes; ++index)
      resampleRow(sources[index], *filters[index].first, *filters[index].second, y, scratch, rows[index]);
    colours_.apply(rows, to.width);
    for (int index = 0; index < kColourPlanes; ++index) storeRow(rows[index], targets[index], 0, y, to.width);
  });
  if (planeCount(to) > kColourPlanes) drawPlane(from, kAlphaPlane, mapping, kernel, to);
}

}  // namespace cutty
