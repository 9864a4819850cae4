#pragma once

#include "media/av.h"

namespace cutty {

// Has an encoder take its frames on a device, such as vaapi, where it can take no others.
void attachDevice(AVCodecContext& encoder, const std::string& kind);
// As they lie in this machine's memory.
AVPixelFormat pixelsFedTo(const AVCodecContext& encoder);
Frame uploaded(const AVCodecContext& encoder, const AVFrame& frame);

}  // namespace cutty
