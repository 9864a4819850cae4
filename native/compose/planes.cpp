#include "compose/planes.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <algorithm>
#include <bit>
#include <span>

namespace cutty {
namespace {

bool hasPlaneEach(const AVPixFmtDescriptor& format) {
  const uint64_t foreign = AV_PIX_FMT_FLAG_BE | AV_PIX_FMT_FLAG_HWACCEL;
  const bool isHalf = (format.flags & AV_PIX_FMT_FLAG_FLOAT) != 0 && format.comp[0].depth != 32;
  return (format.flags & foreign) == 0 && !isHalf && format.nb_components >= kColourPlanes &&
         format.comp[0].shift == 0 && av_pix_fmt_count_planes(av_pix_fmt_desc_get_id(&format)) == format.nb_components;
}

AVPixelFormat findPlanar(const AVPixFmtDescriptor& like, int components, bool fullChroma) {
  for (const AVPixFmtDescriptor* each = av_pix_fmt_desc_next(nullptr); each != nullptr;
       each = av_pix_fmt_desc_next(each)) {
    if (hasPlaneEach(*each) && each->nb_components == components && each->comp[0].depth == like.comp[0].depth &&
        ((each->flags ^ like.flags) & AV_PIX_FMT_FLAG_RGB) == 0 &&
        each->log2_chroma_w == (fullChroma ? 0 : like.log2_chroma_w) &&
        each->log2_chroma_h == (fullChroma ? 0 : like.log2_chroma_h)) {
      return av_pix_fmt_desc_get_id(each);
    }
  }
  return AV_PIX_FMT_NONE;
}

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
  const int depth = format.comp[0].depth;
  const SampleType type = depth > 16 ? SampleType::real : depth > 8 ? SampleType::word : SampleType::byte;
  const float largest = type == SampleType::real ? 1 : static_cast<float>((1 << depth) - 1);
  float black = 0;
  float span = largest;
  if ((format.flags & AV_PIX_FMT_FLAG_RGB) == 0 && index != kAlphaPlane && depth >= 8 && depth <= 16) {
    const bool full = shapeOf(frame).colour.range == AVCOL_RANGE_JPEG;
    black = static_cast<float>((chroma ? 128 : full ? 0 : 16) << (depth - 8));
    if (!full) span = static_cast<float>((chroma ? 224 : 219) << (depth - 8));
  }
  const int stored = format.comp[index].plane;
  return {frame.data[stored],
          frame.linesize[stored],
          AV_CEIL_RSHIFT(frame.width, shiftX),
          AV_CEIL_RSHIFT(frame.height, shiftY),
          shiftX,
          shiftY,
          type,
          1 / span,
          -black / span,
          largest};
}

int planeCount(const AVFrame& frame) { return av_pix_fmt_count_planes(static_cast<AVPixelFormat>(frame.format)); }

bool isPlanar(AVPixelFormat pixels) { return hasPlaneEach(*av_pix_fmt_desc_get(pixels)); }

Frame partOf(const AVFrame& frame, Rectangle part) {
  Frame view = cloneFrame(frame);
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(frame.format));
  for (int index = 0; index < planeCount(frame); ++index) {
    const Plane plane = planeOf(frame, index);
    view->data[format.comp[index].plane] = plane.at(part.x >> plane.shiftX, part.y >> plane.shiftY);
  }
  view->width = part.width;
  view->height = part.height;
  return view;
}

Frame fieldOf(const AVFrame& frame, int parity) {
  Frame view = cloneFrame(frame);
  for (int index = 0; index < planeCount(frame); ++index) {
    view->data[index] += parity * frame.linesize[index];
    view->linesize[index] *= 2;
  }
  view->height = frame.height / 2;
  return view;
}

int depthOf(AVPixelFormat pixels) { return av_pix_fmt_desc_get(pixels)->comp[0].depth; }

AVPixelFormat workingFormat(AVPixelFormat pixels) {
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(pixels);
  if (hasPlaneEach(format) && withAlpha(pixels) != AV_PIX_FMT_NONE &&
      findPlanar(format, kColourPlanes, false) != AV_PIX_FMT_NONE) {
    return format.nb_components == kColourPlanes ? pixels : findPlanar(format, kColourPlanes, false);
  }
  const bool deep = depthOf(pixels) > 8;
  if ((format.flags & AV_PIX_FMT_FLAG_FLOAT) != 0 && isRgb(pixels)) return AV_PIX_FMT_GBRPF32;
  if (isRgb(pixels)) return deep ? AV_PIX_FMT_GBRP16 : AV_PIX_FMT_GBRP;
  return deep ? AV_PIX_FMT_YUV444P16 : AV_PIX_FMT_YUV444P;
}

AVPixelFormat withAlpha(AVPixelFormat working) { return findPlanar(*av_pix_fmt_desc_get(working), 4, false); }

AVPixelFormat withFullChroma(AVPixelFormat working) {
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(working);
  return findPlanar(format, format.nb_components, true);
}

AVPixelFormat withDepth(AVPixelFormat working, int depth) {
  AVPixFmtDescriptor format = *av_pix_fmt_desc_get(working);
  format.comp[0].depth = depth;
  return findPlanar(format, format.nb_components, false);
}

void fillBlack(AVFrame& frame) {
  withSampleType(frame, [&]<typename Sample>(Sample) {
    for (int index = 0; index < planeCount(frame); ++index) {
      const Plane plane = planeOf(frame, index);
      const auto black = static_cast<Sample>(std::round(-plane.bias / plane.scale));
      for (int y = 0; y < plane.height; ++y) std::fill_n(plane.row<Sample>(y), plane.width, black);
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

bool unpackBytes(const AVFrame& from, AVFrame& to) {
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(from.format));
  const auto components = std::span(format.comp).first(format.nb_components);
  if ((format.flags & ~AV_PIX_FMT_FLAG_ALPHA) != AV_PIX_FMT_FLAG_RGB ||
      std::ranges::any_of(components, [](auto& each) { return each.depth != 8; }))
    return false;
  for (int index = 0; index < planeCount(to); ++index) {
    const Plane plane = planeOf(to, index);
    const ptrdiff_t step = components[index].step;
    for (ptrdiff_t y = 0; y < plane.height; ++y) {
      const uint8_t* samples = from.data[0] + y * from.linesize[0] + components[index].offset;
      auto* row = plane.row<uint8_t>(y);
      for (int x = 0, width = plane.width; x < width; ++x) row[x] = samples[x * step];
    }
  }
  return true;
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
  // Sizes go in steps of an eighth, so that a picture that grows or shrinks mostly finds its memory there.
  constexpr size_t kMaxPools = 12;
  const size_t step = std::bit_floor(static_cast<size_t>(bytes)) / 8 + 1;
  const size_t size = (bytes + kAlignment + step - 1) / step * step;
  if (!pools_.contains(size) && pools_.size() >= kMaxPools) pools_.clear();
  auto& pool = pools_[size];
  if (!pool) pool = makePicturePool(size);
  Frame frame = makeFrame();
  frame->buf[0] = allocated(av_buffer_pool_get(allocated(pool.get())));
  av_image_fill_arrays(frame->data, frame->linesize, frame->buf[0]->data, shape.pixels, width, shape.height,
                       kAlignment);
  frame->width = shape.width;
  frame->height = shape.height;
  frame->format = shape.pixels;
  tagColour(*frame, shape.colour);
  return frame;
}

}  // namespace cutty
