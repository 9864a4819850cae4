#include "preview/previewer.h"

#include <zlib.h>

#include "encode/image.h"

namespace cutty {
namespace {

std::string packRgb(const AVFrame& picture, Quality quality) {
  // Dropping the two lowest bits halves the compressed size, and cannot be seen in playback.
  const bool draft = quality == Quality::draft;
  const auto coarse = [draft](uint8_t value) {
    return static_cast<uint8_t>(draft ? (value & 0xfc) | value >> 6 : value);
  };
  std::string packed(static_cast<size_t>(picture.width) * picture.height * 3, '\0');
  auto* out = reinterpret_cast<uint8_t*>(packed.data());
  for (int y = 0; y < picture.height; ++y) {
    const RgbRow row(picture, y);
    for (int x = 0; x < picture.width; ++x) {
      *out++ = coarse(row.red[x]);
      *out++ = coarse(row.green[x]);
      *out++ = coarse(row.blue[x]);
    }
  }
  return packed;
}

std::string deflated(const std::string& packed) {
  uLongf size = compressBound(packed.size());
  std::string bytes(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(bytes.data()), &size, reinterpret_cast<const Bytef*>(packed.data()),
                packed.size(), Z_BEST_SPEED) != Z_OK) {
    throw std::bad_alloc();
  }
  bytes.resize(size);
  return bytes;
}

std::string palettedPng(const std::vector<Rgb>& colours, const std::vector<uint8_t>& indices, int stride,
                        Rectangle part) {
  return encodeImage({"png", {}, "pal8"}, part.width, part.height,
                     [&](const PictureShape&) { return palettedFrame(colours, indices, stride, part); });
}

}  // namespace

SharedFrame Previewer::compose(const Plan& plan, const PictureRequest& request, const PictureShape& shape, Task& task) {
  const auto render = [&](const PictureShape& wanted) {
    return compositor_.render(plan, request.moment, wanted, request.quality, task, request.window);
  };
  if (request.guides.empty() && request.scope == Scope::none) return render(shape);
  const PictureShape rgb = planarRgb(shape.width, shape.height);
  Frame canvas = canvases_.take(rgb);
  if (request.scope == Scope::none) {
    check(av_frame_copy(canvas.get(), render(rgb).get()), "Cannot copy the picture");
  } else if (request.scope == Scope::spectrogram) {
    drawSpectrogram(readers_, plan, request.moment.time, *canvas, task);
  } else {
    // The picture is rendered with a whole number of columns for each column of the chart.
    constexpr int kMinWidth = 320;
    drawScope(request.scope, *render(planarRgb((kMinWidth + shape.width - 1) / shape.width * shape.width, 270)),
              *canvas);
  }
  drawGuides(request.guides, *canvas);
  return compositor_.scaler().convert(std::move(canvas), shape);
}

SharedFrame Previewer::frame(const Plan& plan, const PictureRequest& request, const PictureShape& shape, Task& task) {
  const std::lock_guard lock(lock_);
  return compose(plan, request, shape, task);
}

// The parts of a picture share its palette, so no seam shows between them.
void Previewer::quantise(const AVFrame& picture, const PictureRequest& request) {
  // In playback, more colours than this cost more bytes than they are worth.
  constexpr int kDraftColours = 64;
  if (request.quality == Quality::best) {
    palette_.chooseFor(picture, request.colours);
    return palette_.mapDithered(picture, indices_);
  }
  palette_.chooseFor(picture, std::min(request.colours, kDraftColours));
  palette_.mapInRuns(picture, request.kind == PictureKind::sixel ? SixelEncoder::kBandHeight : 1, request.coarseness,
                     indices_);
}

std::string Previewer::encodePart(const AVFrame& picture, Rectangle part, const PictureRequest& request) {
  const SharedFrame pixels = partOf(picture, part);
  switch (request.kind) {
    case PictureKind::sixel:
      return sixel_.encode(palette_.colours(), indices_, picture.width, part);
    case PictureKind::paletted:
      return palettedPng(palette_.colours(), indices_, picture.width, part);
    case PictureKind::blocks:
      return blocks_.encode(*pixels, request.quality, request.coarseness);
    case PictureKind::deflatedRgb:
      return deflated(packRgb(*pixels, request.quality));
    case PictureKind::image:
      return encodeImage(request.image, part.width, part.height,
                         [&](const PictureShape& shape) { return compositor_.scaler().convert(pixels, shape); });
    default:
      return packRgb(*pixels, Quality::best);
  }
}

std::vector<Tile> Previewer::draw(const Plan& plan, const PictureRequest& request, Task& task) {
  const std::lock_guard lock(lock_);
  const auto compose = [&](const PictureShape& shape) { return this->compose(plan, request, shape, task); };
  const Rectangle whole{0, 0, request.width, request.height};
  if (request.kind == PictureKind::image && !request.cutting)
    return {{whole, encodeImage(request.image, request.width, request.height, compose)}};
  const SharedFrame picture = compose(planarRgb(request.width, request.height));
  const std::vector<Rectangle> parts =
      request.cutting ? cutter_.cut(*picture, *request.cutting, request.coarseness) : std::vector{whole};
  if (isOneOf(request.kind, {PictureKind::sixel, PictureKind::paletted}) && !parts.empty()) quantise(*picture, request);
  std::vector<Tile> tiles;
  tiles.reserve(parts.size());
  for (const Rectangle& part : parts) tiles.push_back({part, encodePart(*picture, part, request)});
  return tiles;
}

}  // namespace cutty
