// Planar frames, in which every component has a plane of its own. All picture processing uses this form.
#pragma once

#include <map>
#include "compose/geometry.h"
#include "media/picture_memory.h"
#include "media/picture_shape.h"

namespace cutty {

enum class SampleType { byte, word, real };

struct Plane {
  uint8_t* data;
  ptrdiff_t stride;
  int width;
  int height;
  // Chroma planes are smaller by these powers of two.
  int shiftX;
  int shiftY;
  SampleType type;
  // A sample times `scale`, plus `bias`, is its level: 0 for black, 1 for white, and -0.5 to 0.5 for chroma.
  float scale;
  float bias;
  float largest;

  int sampleBytes() const { return 1 << static_cast<int>(type); }
  uint8_t* at(int x, int y) const { return data + y * stride + x * sampleBytes(); }

  template <typename Sample>
  Sample* row(int y) const {
    return reinterpret_cast<Sample*>(data + y * stride);
  }
};

constexpr int kColourPlanes = 3;
constexpr int kAlphaPlane = 3;

// Planes are numbered in the order Y, U, V or R, G, B.
Plane planeOf(const AVFrame& frame, int index);
int planeCount(const AVFrame& frame);
inline Rectangle boundsOf(const AVFrame& frame) { return {0, 0, frame.width, frame.height}; }
// Both return views that share the frame's pixels.
Frame partOf(const AVFrame& frame, Rectangle part);
Frame fieldOf(const AVFrame& frame, int parity);
bool isPlanar(AVPixelFormat pixels);
int depthOf(AVPixelFormat pixels);
// The planar format to work in: `pixels` itself if it is planar and has a variant with alpha, or else a format that
// holds it without loss.
AVPixelFormat workingFormat(AVPixelFormat pixels);
AVPixelFormat withAlpha(AVPixelFormat working);
AVPixelFormat withFullChroma(AVPixelFormat working);
AVPixelFormat withDepth(AVPixelFormat working, int depth);

// Calls `action` with a value of the type that holds one sample of `frame`.
template <typename Action>
void withSampleType(const AVFrame& frame, Action action) {
  const int depth = depthOf(static_cast<AVPixelFormat>(frame.format));
  if (depth > 16) {
    action(float{});
  } else if (depth > 8) {
    action(uint16_t{});
  } else {
    action(uint8_t{});
  }
}

// Fills the frame with black, which is transparent if the frame has alpha.
void fillBlack(AVFrame& frame);
// Copies `from` into the larger `to`, repeating its last row and column.
void extend(const AVFrame& from, AVFrame& to);
// Unpacks 8-bit packed RGB, which swscale would take through YUV when it has alpha. Returns false for other formats.
bool unpackBytes(const AVFrame& from, AVFrame& to);
void orient(const AVFrame& from, Orientation orientation, AVFrame& to);

// Hands out frames, and reuses their memory for later frames of about the same size.
class FramePool {
 public:
  Frame take(const PictureShape& shape);

 private:
  std::map<size_t, BufferPool> pools_;
};

}  // namespace cutty
