#include "media/picture_shape.h"

#include <array>
#include <cstdlib>
#include <cstring>

namespace cutty {
namespace {

AVPixelFormat withoutJpegRange(AVPixelFormat pixels) {
  switch (pixels) {
    case AV_PIX_FMT_YUVJ411P:
      return AV_PIX_FMT_YUV411P;
    case AV_PIX_FMT_YUVJ420P:
      return AV_PIX_FMT_YUV420P;
    case AV_PIX_FMT_YUVJ422P:
      return AV_PIX_FMT_YUV422P;
    case AV_PIX_FMT_YUVJ440P:
      return AV_PIX_FMT_YUV440P;
    case AV_PIX_FMT_YUVJ444P:
      return AV_PIX_FMT_YUV444P;
    default:
      return pixels;
  }
}

bool hasFlag(AVPixelFormat pixels, uint64_t flags) {
  const AVPixFmtDescriptor* descriptor = av_pix_fmt_desc_get(pixels);
  return descriptor != nullptr && (descriptor->flags & flags) != 0;
}

bool isGrey(AVPixelFormat pixels) {
  const AVPixFmtDescriptor* descriptor = av_pix_fmt_desc_get(pixels);
  return descriptor != nullptr && descriptor->nb_components < 3;
}

}  // namespace

int Orientation::degreesClockwise() const {
  if (transpose) return flipX ? 90 : 270;
  return flipY ? 180 : 0;
}

PictureShape shapeWith(int width, int height, AVPixelFormat pixels, Colour colour) {
  const AVPixelFormat plain = withoutJpegRange(pixels);
  const bool untaggedGrey = isGrey(pixels) && colour.range == AVCOL_RANGE_UNSPECIFIED;
  const bool full = plain != pixels || isRgb(pixels) || untaggedGrey || colour.range == AVCOL_RANGE_JPEG;
  colour.range = full ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
  if (isRgb(pixels)) {
    colour.matrix = AVCOL_SPC_RGB;
  } else if (colour.matrix == AVCOL_SPC_RGB || colour.matrix == AVCOL_SPC_RESERVED) {
    colour.matrix = AVCOL_SPC_UNSPECIFIED;
  }
  return {width, height, plain, colour};
}

PictureShape shapeOf(const AVFrame& frame) {
  return shapeWith(frame.width, frame.height, static_cast<AVPixelFormat>(frame.format),
                   {frame.colorspace, frame.color_range, frame.color_primaries, frame.color_trc});
}

void tagColour(AVFrame& frame, const Colour& colour) {
  frame.colorspace = colour.matrix;
  frame.color_range = colour.range;
  frame.color_primaries = colour.primaries;
  frame.color_trc = colour.transfer;
}

AVColorSpace effectiveMatrix(const PictureShape& shape) {
  if (shape.colour.matrix == AVCOL_SPC_SMPTE170M) return AVCOL_SPC_BT470BG;
  if (shape.colour.matrix != AVCOL_SPC_UNSPECIFIED) return shape.colour.matrix;
  const bool highDefinition = std::max(shape.width, shape.height) >= 1280 || std::min(shape.width, shape.height) > 576;
  return highDefinition ? AVCOL_SPC_BT709 : AVCOL_SPC_BT470BG;
}

bool sameEncoding(const PictureShape& a, const PictureShape& b) {
  return a.pixels == b.pixels && a.colour.range == b.colour.range && effectiveMatrix(a) == effectiveMatrix(b);
}

bool isRgb(AVPixelFormat pixels) { return hasFlag(pixels, AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL); }

bool hasAlpha(AVPixelFormat pixels) { return hasFlag(pixels, AV_PIX_FMT_FLAG_ALPHA); }

bool mayBeTransparent(AVPixelFormat pixels) { return hasAlpha(pixels) || pixels == AV_PIX_FMT_PAL8; }

void checkPictureSize(const std::string& path, int width, int height) {
  // The same limit as in src/project/limits.ts.
  constexpr int kMaxSide = 16'384;
  if (std::max(width, height) <= kMaxSide) return;
  throw Failure(path + " is " + std::to_string(width) + "×" + std::to_string(height) + "; a picture has at most " +
                std::to_string(kMaxSide) + " pixels a side.");
}

Orientation orientationOf(std::span<const uint8_t> displayMatrix) {
  std::array<int32_t, 9> matrix{};
  if (displayMatrix.size() < sizeof matrix) return {};
  std::memcpy(matrix.data(), displayMatrix.data(), sizeof matrix);
  // A stored point (x, y) is shown at (a·x + c·y, b·x + d·y).
  const int64_t a = matrix[0];
  const int64_t b = matrix[1];
  const int64_t c = matrix[3];
  const int64_t d = matrix[4];
  if (std::abs(b) > std::abs(a)) return {true, c < 0, b < 0};
  return {false, a < 0, d < 0};
}

}  // namespace cutty
