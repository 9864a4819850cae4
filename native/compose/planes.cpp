#include "compose/planes.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>

namespace cutty {
namespace {

bool isPlanar(const AVPixFmtDescriptor& format) {
  const uint64_t foreign = AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_BE | AV_PIX_FMT_FLAG_HWACCEL;
  return (format.flags & foreign) == 0 && format.nb_components >= kColourPlanes && format.comp[0].shift == 0 &&
         av_pix_fmt_count_planes(av_pix_fmt_desc_get_id(&format)) == format.nb_components;
}

AVPixelFormat findPlanar(const AVPixFmtDescriptor& like, int components, bool fullChroma) {
  for (const AVPixFmtDescriptor* each = av_pix_fmt_desc_next(nullptr); each != nullptr;
       each = av_pix_fmt_desc_next(each)) {
    if (isPlanar(*each) && each->nb_components == components && each->comp[0].depth == like.comp[0].depth &&
        ((each->flags ^ like.flags) & AV_PIX_FMT_FLAG_RGB) == 0 &&
        each->log2_chroma_w == (fullChroma ? 0 : like.log2_chroma_w) &&
        each->log2_chroma_h == (fullChroma ? 0 : like.log2_chroma_h)) {
      return av_pix_fmt_desc_get_id(each);
    }
  }
  return AV_PIX_FMT_NONE;
}

int planeCount(const AVFrame& frame) { return av_pix_fmt_count_planes(static_cast<AVPixelFormat>(frame.format)); }

template <typename Sample>
void orientPlane(const Plane& from, Orientation orientation, const Plane& to) {
  const ptrdiff_t down = from.stride / static_cast<ptrdiff_t>(sizeof(Sample));
  const ptrdiff_t alongX = orientation.transpose ? down : 1;
  const ptrdiff_t alongY = orientation.transpose ? 1 : down;
  const ptrdiff_t stepX = orientation.flipX ? -alongX : alongX;
  const ptrdiff_t stepY = orientation.flipY ? -alongY : alongY;
  const Sample* corner = from.row<Sample>(0) + (orientation.flipX ? (to.width - 1) * alongX : 0) +
                         (orientation.flipY ? (to.height - 1) * alongY : 0);
  // Narrow strips keep the columns being read in the cache.
  constexpr int kStrip = 64;
  for (int left = 0; left < to.width; left += kStrip) {
    const int right = std::min(left + kStrip, to.width);
    for (int y = 0; y < to.height; ++y) {
      auto* row = to.row<Sample>(y);
      for (int x = left; x < right; ++x) row[x] = corner[y * stepY + x * stepX];
    }
  }
}

}  // namespace

Plane planeOf(const AVFrame& frame, int index) {
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
  const bool chroma = index == 1 || index == 2;
  const int shiftX = chroma ? format.log2_chroma_w : 0;
  const int shiftY = chroma ? format.log2_chroma_h : 0;
  return {frame.data[index],
          frame.linesize[index],
          AV_CEIL_RSHIFT(frame.width, shiftX),
          AV_CEIL_RSHIFT(frame.height, shiftY),
          shiftX,
          shiftY};
}

int depthOf(AVPixelFormat pixels) { return av_pix_fmt_desc_get(pixels)->comp[0].depth; }

AVPixelFormat workingFormat(AVPixelFormat pixels) {
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(pixels);
  if (isPlanar(format) && format.nb_components == kColourPlanes && withAlpha(pixels) != AV_PIX_FMT_NONE) return pixels;
  const bool deep = depthOf(pixels) > 8;
  if (isRgb(pixels)) return deep ? AV_PIX_FMT_GBRP16 : AV_PIX_FMT_GBRP;
  return deep ? AV_PIX_FMT_YUV444P16 : AV_PIX_FMT_YUV444P;
}

AVPixelFormat withAlpha(AVPixelFormat working) { return findPlanar(*av_pix_fmt_desc_get(working), 4, false); }

AVPixelFormat withFullChroma(AVPixelFormat working) {
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(working);
  return findPlanar(format, format.nb_components, true);
}

void fillBlack(AVFrame& frame) {
  const PictureShape shape = shapeOf(frame);
  const int scale = 1 << (depthOf(shape.pixels) - 8);
  const int luma = shape.colour.range == AVCOL_RANGE_JPEG ? 0 : 16 * scale;
  const int chroma = isRgb(shape.pixels) ? 0 : 128 * scale;
  withSampleType(frame, [&]<typename Sample>(Sample) {
    for (int index = 0; index < kColourPlanes; ++index) {
      const Plane plane = planeOf(frame, index);
      for (int y = 0; y < plane.height; ++y) std::fill_n(plane.row<Sample>(y), plane.width, index == 0 ? luma : chroma);
    }
  });
}

void extend(const AVFrame& from, AVFrame& to) {
  withSampleType(from, [&]<typename Sample>(Sample) {
    for (int index = 0; index < planeCount(from); ++index) {
      const Plane source = planeOf(from, index);
      const Plane target = planeOf(to, index);
      for (int y = 0; y < target.height; ++y) {
        const auto* row = source.row<Sample>(std::min(y, source.height - 1));
        Sample* rest = std::copy_n(row, source.width, target.row<Sample>(y));
        std::fill_n(rest, target.width - source.width, row[source.width - 1]);
      }
    }
  });
}

void orient(const AVFrame& from, Orientation orientation, AVFrame& to) {
  withSampleType(from, [&]<typename Sample>(Sample) {
    for (int index = 0; index < planeCount(from); ++index) {
      orientPlane<Sample>(planeOf(from, index), orientation, planeOf(to, index));
    }
  });
}

Frame FramePool::take(const PictureShape& shape) {
  // Vector code reads and writes a little past the end of each row.
  constexpr int kAlignment = 64;
  const int width = FFALIGN(shape.width, kAlignment);
  const int bytes =
      check(av_image_get_buffer_size(shape.pixels, width, shape.height + 1, kAlignment),
            "Cannot make a picture of " + std::to_string(shape.width) + "×" + std::to_string(shape.height));
  if (bytes != bytes_) pool_.reset(allocated(av_buffer_pool_init(bytes + kAlignment, nullptr)));
  bytes_ = bytes;
  Frame frame = makeFrame();
  frame->buf[0] = allocated(av_buffer_pool_get(pool_.get()));
  av_image_fill_arrays(frame->data, frame->linesize, frame->buf[0]->data, shape.pixels, width, shape.height,
                       kAlignment);
  frame->width = shape.width;
  frame->height = shape.height;
  frame->format = shape.pixels;
  tagColour(*frame, shape.colour);
  return frame;
}

}  // namespace cutty
