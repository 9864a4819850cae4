#include "encode/image.h"

namespace cutty {

std::string encodeImage(const Encoding& encoding, int width, int height,
                        const std::function<SharedFrame(const PictureShape&)>& draw) {
  PlanFormat format;
  format.width = width;
  format.height = height;
  const Codec encoder = makeVideoEncoder(encoding, format, AV_PIX_FMT_RGB24);
  encoder->thread_count = 1;
  startEncoder(*encoder, encoding.options);
  const Frame frame = frameFor(*encoder, *draw(shapeOf(*encoder)));
  frame->pts = 0;
  std::string bytes;
  const auto append = [&](AVPacket& packet) { bytes.append(reinterpret_cast<const char*>(packet.data), packet.size); };
  encode(*encoder, frame.get(), append);
  encode(*encoder, nullptr, append);
  return bytes;
}

}  // namespace cutty
