// VP8 and VP9. Matroska keeps their alpha as a second stream of the same codec, in additions to the packets.
#pragma once

#include "media/av.h"

namespace cutty {

inline bool isVpx(AVCodecID codec) { return codec == AV_CODEC_ID_VP8 || codec == AV_CODEC_ID_VP9; }

// Whether a VP8 or VP9 frame is a keyframe that is shown.
bool isVpxKeyframe(AVCodecID codec, std::span<const uint8_t> frame);

// Whether the packet has alpha that depends on earlier packets. The two streams choose their keyframes apart, and
// decoding can start only where both have one.
bool hasDependentAlpha(AVCodecID codec, const AVPacket& packet);

}  // namespace cutty
