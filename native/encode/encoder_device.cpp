#include "encode/encoder_device.h"

#include <utility>

#include "media/hardware.h"

extern "C" {
#include <libavutil/hwcontext.h>
}

namespace cutty {

namespace {

AVHWFramesContext& framesOf(const AVCodecContext& encoder) {
  return *reinterpret_cast<AVHWFramesContext*>(encoder.hw_frames_ctx->data);
}

}  // namespace

void attachDevice(AVCodecContext& encoder, const std::string& kind) {
  const AVHWDeviceType type = av_hwdevice_find_type_by_name(kind.c_str());
  for (int index = 0; const AVCodecHWConfig* way = avcodec_get_hw_config(encoder.codec, index); ++index) {
    if (way->device_type != type || (way->methods & AV_CODEC_HW_CONFIG_METHOD_HW_FRAMES_CTX) == 0) continue;
    constexpr int kPooled = 32;
    encoder.hw_frames_ctx = allocated(av_hwframe_ctx_alloc(HardwareDevice(kind).device()));
    AVHWFramesContext& frames = framesOf(encoder);
    frames.sw_format = std::exchange(encoder.pix_fmt, way->pix_fmt);
    frames.format = way->pix_fmt;
    frames.width = encoder.width;
    frames.height = encoder.height;
    frames.initial_pool_size = kPooled;
    check(av_hwframe_ctx_init(encoder.hw_frames_ctx),
          "The " + kind + " device does not support this frame size or pixel format");
    return;
  }
  throw Failure("The " + textOf(encoder.codec->name) + " encoder cannot use a " + kind + " device.");
}

AVPixelFormat pixelsFedTo(const AVCodecContext& encoder) {
  return encoder.hw_frames_ctx != nullptr ? framesOf(encoder).sw_format : encoder.pix_fmt;
}

Frame uploaded(const AVCodecContext& encoder, const AVFrame& frame) {
  Frame result = makeFrame();
  check(av_hwframe_get_buffer(encoder.hw_frames_ctx, result.get(), 0), "The encoder's device has no room for a frame");
  check(av_hwframe_transfer_data(result.get(), &frame, 0), "Cannot send a frame to the encoder's device");
  return result;
}

}  // namespace cutty
