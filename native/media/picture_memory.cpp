#include "media/picture_memory.h"

#include "media/av_versions.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace cutty {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;
constexpr size_t kLargePicture = kHugePage / 2;
// Pictures this large come from a slab, which returns freed memory to the system. The heap would keep it for one
// thread.
constexpr size_t kSmallestFromSlab = size_t{128} << 10;
#ifdef __SANITIZE_ADDRESS__
// The sanitizer guards only what comes from the heap.
constexpr bool kUsesSlabs = false;
#else
constexpr bool kUsesSlabs = true;
#endif

// Pictures are cut one after another from a slab, so that none has to be rounded up to whole huge pages.
AVBufferRef* cutFromSlab(size_t bytes) {
  static std::mutex lock;
  static std::span<uint8_t> rest;
  const std::lock_guard held(lock);
  const size_t length = FFALIGN(bytes, static_cast<size_t>(getpagesize()));
  if (rest.size() < length) {
    if (!rest.empty()) munmap(rest.data(), rest.size());
    rest = {};
    const size_t slabBytes = FFALIGN(std::max(length, 16 * kHugePage), kHugePage);
    void* slab = mmap(nullptr, slabBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (slab == MAP_FAILED) return nullptr;
    madvise(slab, slabBytes, MADV_HUGEPAGE);
    rest = {static_cast<uint8_t*>(slab), slabBytes};
  }
  const auto release = [](void* end, uint8_t* start) { munmap(start, static_cast<uint8_t*>(end) - start); };
  AVBufferRef* buffer = av_buffer_create(rest.data(), bytes, release, rest.data() + length, 0);
  if (buffer != nullptr) rest = rest.subspan(length);
  return buffer;
}

AVBufferRef* allocatePicture(size_t bytes) {
  return kUsesSlabs && bytes >= kSmallestFromSlab ? cutFromSlab(bytes) : av_buffer_allocz(bytes);
}

}  // namespace

BufferPool makePicturePool(size_t bytes) { return BufferPool(av_buffer_pool_init(bytes, allocatePicture)); }

int PictureAllocator::allocatePlanes(AVFrame& frame, int width, int height) {
  // Rows start aligned in the smaller planes too, and vector code may run past the end of a plane.
  constexpr int kWidthStep = 128;
  constexpr size_t kPlaneStep = 64;
  const auto pixels = static_cast<AVPixelFormat>(frame.format);
  if (const int error = av_image_fill_linesizes(frame.linesize, pixels, FFALIGN(width, kWidthStep)); error < 0)
    return error;
  std::array<ptrdiff_t, 4> strides{};
  std::copy_n(frame.linesize, strides.size(), strides.begin());
  std::array<size_t, 4> sizes{};
  if (const int error = av_image_fill_plane_sizes(sizes.data(), pixels, height, strides.data()); error < 0)
    return error;
  size_t bytes = 0;
  for (size_t& size : sizes) bytes += size = size > 0 ? FFALIGN(size, kPlaneStep) + 2 * kPlaneStep : 0;

  frame.buf[0] = lend(bytes);
  if (frame.buf[0] == nullptr) return AVERROR(ENOMEM);
  uint8_t* start = frame.buf[0]->data;
  for (size_t plane = 0; plane < sizes.size(); start += sizes[plane++])
    frame.data[plane] = sizes[plane] > 0 ? start : nullptr;
  frame.extended_data = frame.data;
  return 0;
}

SharedFrame PictureAllocator::adopt(SharedFrame frame) {
  if (const std::lock_guard held(lock_); frame->buf[0] == nullptr || loans_.contains(frame->buf[0]->data)) return frame;
  Frame copy = makeFrame();
  copy->format = frame->format;
  copy->width = frame->width;
  copy->height = frame->height;
  const bool copied = allocatePlanes(*copy, frame->width, frame->height + 1) >= 0 &&
                      av_frame_copy(copy.get(), frame.get()) >= 0 && av_frame_copy_props(copy.get(), frame.get()) >= 0;
  return copied ? SharedFrame(std::move(copy)) : frame;
}

AVBufferRef* PictureAllocator::lend(size_t bytes) {
  const std::lock_guard held(lock_);
  Block block;
  const auto spare = std::ranges::find_if(spares_, [bytes](const Block& each) { return each->size == bytes; });
  if (spare != spares_.end()) {
    block = std::move(*spare);
    spares_.erase(spare);
    spareBytes_ -= bytes;
  } else {
    block.reset(allocatePicture(bytes));
  }
  AVBufferRef* buffer = block ? av_buffer_create(block->data, bytes, takeBack, this, 0) : nullptr;
  if (buffer != nullptr) loans_[buffer->data] = {std::move(block), shared_from_this()};
  return buffer;
}

void PictureAllocator::takeBack(void* allocator, uint8_t* start) {
  constexpr size_t kMinSpares = 4;
  constexpr size_t kMaxSpares = 24;
  PictureAllocator& self = *static_cast<PictureAllocator*>(allocator);
  // `loan` is declared before the lock, since destroying the last loan may destroy the mutex.
  Loan loan;
  const std::lock_guard held(self.lock_);
  loan = std::move(self.loans_.extract(start).mapped());
  self.spareBytes_ += loan.block->size;
  self.spares_.push_front(std::move(loan.block));
  while (self.spares_.size() > (self.spareBytes_ > self.maxSpareBytes_ ? kMinSpares : kMaxSpares)) {
    self.spareBytes_ -= self.spares_.back()->size;
    self.spares_.pop_back();
  }
}

void DecoderBuffers::attach(AVCodecContext& decoder, std::shared_ptr<PictureAllocator> allocator) {
  allocator_ = allocator ? std::move(allocator) : std::make_shared<PictureAllocator>();
  decoder.opaque = static_cast<DecoderErrorFlag*>(this);
  if ((decoder.codec->capabilities & AV_CODEC_CAP_DR1) == 0 || decoder.hw_device_ctx != nullptr) return;
  decoder.get_buffer2 = getBuffer;
  declareCallbacksThreadSafe(decoder);
}

int DecoderBuffers::getBuffer(AVCodecContext* decoder, AVFrame* frame, int flags) {
  const auto pixels = static_cast<AVPixelFormat>(frame->format);
  const AVPixFmtDescriptor* layout = av_pix_fmt_desc_get(pixels);
  if (layout == nullptr || (layout->flags & AV_PIX_FMT_FLAG_PLANAR) == 0 || layout->log2_chroma_w > 1 ||
      static_cast<size_t>(frame->width) * frame->height < kLargePicture / 2)
    return avcodec_default_get_buffer2(decoder, frame, flags);

  int width = frame->width;
  int height = frame->height;
  std::array<int, AV_NUM_DATA_POINTERS> alignments{};
  avcodec_align_dimensions2(decoder, &width, &height, alignments.data());
  const auto& self = *static_cast<DecoderBuffers*>(static_cast<DecoderErrorFlag*>(decoder->opaque));
  return self.allocator_->allocatePlanes(*frame, width, height);
}

}  // namespace cutty
