#include "media/byte_source.h"

namespace cutty {

AVIOContext* ByteSource::contextFor(std::unique_ptr<ByteSource> source) {
  constexpr int kBuffer = 1 << 16;
  const auto read = [](void* opaque, uint8_t* into, int size) {
    auto& own = *static_cast<ByteSource*>(opaque);
    if (own.position_ >= own.size()) return AVERROR_EOF;
    const int count =
        own.read(own.position_, {into, static_cast<size_t>(std::min<int64_t>(size, own.size() - own.position_))});
    own.position_ += std::max(count, 0);
    return count == 0 ? AVERROR_EOF : count;
  };
  const auto seek = [](void* opaque, int64_t offset, int whence) -> int64_t {
    auto& own = *static_cast<ByteSource*>(opaque);
    if ((whence & AVSEEK_SIZE) != 0) return own.size();
    const int64_t target = offset + (whence == SEEK_END ? own.size() : whence == SEEK_CUR ? own.position_ : 0);
    if (target < 0) return AVERROR(EINVAL);
    return own.position_ = target;
  };
  auto* buffer = static_cast<uint8_t*>(allocated(av_malloc(kBuffer)));
  AVIOContext* context = allocated(avio_alloc_context(buffer, kBuffer, 0, source.get(), read, nullptr, seek));
  context->opaque = source.release();
  return context;
}

void ByteSource::release(AVIOContext* context) {
  if (context == nullptr) return;
  delete static_cast<ByteSource*>(context->opaque);
  av_free(context->buffer);
  avio_context_free(&context);
}

void CloseInput::operator()(AVFormatContext* input) const {
  AVIOContext* own = (input->flags & AVFMT_FLAG_CUSTOM_IO) != 0 ? input->pb : nullptr;
  avformat_close_input(&input);
  ByteSource::release(own);
}

}  // namespace cutty
