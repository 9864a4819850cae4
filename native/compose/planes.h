// Frames whose every component has a plane of its own: the form in which pictures are worked on.
#pragma once

#include "media/picture_shape.h"

namespace cutty {

struct Rectangle {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

struct Plane {
  uint8_t* data;
  ptrdiff_t stride;
  int width;
  int height;
  // Chroma planes are smaller by these powers of two.
  int shiftX;
  int shiftY;

  template <typename Sample>
  Sample* row(int y) const {
    return reinterpret_cast<Sample*>(data + y * stride);
  }
};

constexpr int kColourPlanes = 3;
constexpr int kAlphaPlane = 3;

Plane planeOf(const AVFrame& frame, int index);
int depthOf(AVPixelFormat pixels);
// `pixels` itself where it is planar and has a twin with alpha; otherwise a format that loses nothing of it.
AVPixelFormat workingFormat(AVPixelFormat pixels);
AVPixelFormat withAlpha(AVPixelFormat working);
AVPixelFormat withFullChroma(AVPixelFormat working);

// Calls `action` with a value of the type that holds one sample of `frame`.
template <typename Action>
void withSampleType(const AVFrame& frame, Action action) {
  if (depthOf(static_cast<AVPixelFormat>(frame.format)) > 8) {
    action(uint16_t{});
  } else {
    action(uint8_t{});
  }
}

void fillBlack(AVFrame& frame);
// Copies `from` into the larger `to`, repeating its last row and column.
void extend(const AVFrame& from, AVFrame& to);
void orient(const AVFrame& from, Orientation orientation, AVFrame& to);

// Hands out frames of one shape at a time and takes their memory back for the next.
class FramePool {
 public:
  Frame take(const PictureShape& shape);

 private:
  std::unique_ptr<AVBufferPool, Release<av_buffer_pool_uninit>> pool_;
  int bytes_ = 0;
};

}  // namespace cutty
