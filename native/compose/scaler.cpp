#include "compose/scaler.h"

namespace cutty {

SharedFrame Scaler::convert(const SharedFrame& frame, const PictureShape& to, Quality quality) {
  const PictureShape from = shapeOf(*frame);
  if (from.width == to.width && from.height == to.height && sameEncoding(from, to)) return frame;
  setUp(from, to, quality);
  Frame result = pool_.take(to);
  check(sws_scale(context_.get(), frame->data, frame->linesize, 0, from.height, result->data, result->linesize),
        "Cannot scale the picture");
  return result;
}

void Scaler::setUp(const PictureShape& from, const PictureShape& to, Quality quality) {
  const bool fromFull = from.colour.range == AVCOL_RANGE_JPEG;
  const bool toFull = to.colour.range == AVCOL_RANGE_JPEG;
  // The RGB side has no matrix of its own: the conversion is by the other side's.
  const AVColorSpace fromMatrix = effectiveMatrix(isRgb(from.pixels) ? to : from);
  const AVColorSpace toMatrix = effectiveMatrix(isRgb(to.pixels) ? from : to);
  const int flags = quality == Quality::draft
                        ? SWS_BILINEAR | SWS_FULL_CHR_H_INT
                        : SWS_BICUBIC | SWS_ACCURATE_RND | SWS_FULL_CHR_H_INT | SWS_FULL_CHR_H_INP;
  const std::array<int, 11> settings{from.width,       from.height,    from.pixels, fromMatrix,
                                     fromFull ? 1 : 0, to.width,       to.height,   to.pixels,
                                     toMatrix,         toFull ? 1 : 0, flags};
  if (context_ && settings == settings_) return;

  context_.reset(allocated(sws_alloc_context()));
  // The ranges must be known before the start, or swscale picks a plain copy.
  for (const auto& [name, value] : std::initializer_list<std::pair<const char*, int>>{{"srcw", from.width},
                                                                                      {"srch", from.height},
                                                                                      {"src_format", from.pixels},
                                                                                      {"src_range", fromFull},
                                                                                      {"dstw", to.width},
                                                                                      {"dsth", to.height},
                                                                                      {"dst_format", to.pixels},
                                                                                      {"dst_range", toFull},
                                                                                      {"sws_flags", flags}}) {
    av_opt_set_int(context_.get(), name, value, 0);
  }
  settings_ = {};
  check(sws_init_context(context_.get(), nullptr, nullptr),
        "Cannot convert " + textOf(av_get_pix_fmt_name(from.pixels)) + " to " + textOf(av_get_pix_fmt_name(to.pixels)));
  constexpr int kUnity = 1 << 16;
  sws_setColorspaceDetails(context_.get(), sws_getCoefficients(fromMatrix), fromFull ? 1 : 0,
                           sws_getCoefficients(toMatrix), toFull ? 1 : 0, 0, kUnity, kUnity);
  settings_ = settings;
}

SharedFrame Turner::convert(const SharedFrame& frame, Orientation orientation, const PictureShape& to,
                            Quality quality) {
  if (orientation.upright()) return scaler_.convert(frame, to, quality);
  PictureShape turned = to;
  turned.pixels = hasAlpha(to.pixels) ? to.pixels : workingFormat(to.pixels);
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(turned.pixels);
  // 4:2:2 on its side would be 4:4:0.
  if (orientation.transpose && format.log2_chroma_w != format.log2_chroma_h)
    turned.pixels = withFullChroma(turned.pixels);
  PictureShape stored = turned;
  if (orientation.transpose) std::swap(stored.width, stored.height);

  Frame result = turned_.take(turned);
  orient(*scaler_.convert(frame, stored, quality), orientation, *result);
  return subsampler_.convert(std::move(result), to, quality);
}

}  // namespace cutty
