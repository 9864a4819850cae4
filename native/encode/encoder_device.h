#pragma once

#include "media/av.h"

namespace cutty {

// Sets an encoder up to take its frames on a hardware device, such as vaapi.
void attachDevice(AVCodecContext& encoder, const std::string& kind);
// The pixel format of the encoder's input in main memory, before any upload to a device.
AVPixelFormat pixelsFedTo(const AVCodecContext& encoder);
Frame uploaded(const AVCodecContext& encoder, const AVFrame& frame);

}  // namespace cutty
