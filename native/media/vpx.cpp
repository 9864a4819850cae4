#include "media/vpx.h"

namespace cutty {

bool isVpxKeyframe(AVCodecID codec, std::span<const uint8_t> frame) {
  if (frame.empty()) return false;
  if (codec == AV_CODEC_ID_VP8) return (frame[0] & 1) == 0;
  // After the marker and the profile come show_existing_frame, frame_type and show_frame. Profile 3 has a spare bit
  // first.
  const bool isProfile3 = (frame[0] & 0x30) == 0x30;
  return (frame[0] >> (isProfile3 ? 0 : 1) & 7) == 1;
}

bool hasDependentAlpha(AVCodecID codec, const AVPacket& packet) {
  // The addition starts with its id, which is 1 for alpha.
  constexpr size_t kIdBytes = 8;
  size_t size = 0;
  const uint8_t* addition = av_packet_get_side_data(&packet, AV_PKT_DATA_MATROSKA_BLOCKADDITIONAL, &size);
  return isVpx(codec) && size > kIdBytes && addition[kIdBytes - 1] == 1 &&
         !isVpxKeyframe(codec, {addition + kIdBytes, size - kIdBytes});
}

}  // namespace cutty
