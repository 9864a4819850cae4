#include "preview/previewer.h"

#include <zlib.h>

#include "encode/image.h"

namespace cutty {
namespace {

std::string deflateRgb(const AVFrame& picture, Quality quality) {
  // Dropping the two noisiest bits halves a moving picture, unseen.
  const bool draft = quality == Quality::draft;
  const auto coarse = [draft](uint8_t value) {
    return static_cast<uint8_t>(draft ? (value & 0xfc) | value >> 6 : value);
  };
  std::vector<uint8_t> packed(static_cast<size_t>(picture.width) * picture.height * 3);
  uint8_t* out = packed.data();
  for (int y = 0; y < picture.height; ++y) {
    const RgbRow row(picture, y);
    for (int x = 0; x < picture.width; ++x) {
      *out++ = coarse(row.red[x]);
      *out++ = coarse(row.green[x]);
      *out++ = coarse(row.blue[x]);
    }
  }
  uLongf size = compressBound(packed.size());
  std::string deflated(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(deflated.data()), &size, packed.data(), packed.size(), Z_BEST_SPEED) != Z_OK) {
    throw std::bad_alloc();
  }
  deflated.resize(size);
  return deflated;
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
    // A column of the picture for each of the chart, or a whole number of them.
    constexpr int kLeastWidth = 320;
    drawScope(request.scope, *render(planarRgb((kLeastWidth + shape.width - 1) / shape.width * shape.width, 270)),
              *canvas);
  }
  drawGuides(request.guides, *canvas);
  return compositor_.scaler().convert(std::move(canvas), shape);
}

std::string Previewer::draw(const Plan& plan, const PictureRequest& request, Task& task) {
  const std::lock_guard lock(lock_);
  const auto compose = [&](const PictureShape& shape) { return this->compose(plan, request, shape, task); };
  if (request.kind == PictureKind::image) return encodeImage(request.image, request.width, request.height, compose);
  const SharedFrame picture = compose(planarRgb(request.width, request.height));
  if (request.kind == PictureKind::sixel) return sixel_.encode(*picture, request.registers, request.quality);
  if (request.kind == PictureKind::blocks) return blocks_.encode(*picture, request.quality);
  return deflateRgb(*picture, request.quality);
}

}  // namespace cutty
