// How a frame's samples are interpreted: its size, pixel format, colour space and orientation.
#pragma once

#include <span>

#include "media/av.h"

namespace cutty {

struct Colour {
  AVColorSpace matrix = AVCOL_SPC_UNSPECIFIED;
  AVColorRange range = AVCOL_RANGE_MPEG;
  AVColorPrimaries primaries = AVCOL_PRI_UNSPECIFIED;
  AVColorTransferCharacteristic transfer = AVCOL_TRC_UNSPECIFIED;

  bool operator==(const Colour&) const = default;
};

struct PictureShape {
  int width = 0;
  int height = 0;
  AVPixelFormat pixels = AV_PIX_FMT_NONE;
  Colour colour;

  bool operator==(const PictureShape&) const = default;
};

// The steps that make a stored picture upright, applied in this order.
struct Orientation {
  bool transpose = false;
  bool flipX = false;
  bool flipY = false;

  bool upright() const { return !transpose && !flipX && !flipY; }
  bool mirrored() const { return transpose != (flipX != flipY); }
  int degreesClockwise() const;
  Orientation inverse() const { return transpose ? Orientation{true, flipY, flipX} : *this; }
  bool operator==(const Orientation&) const = default;
};

// The deprecated YUVJ formats are returned as plain YUV with the range set to full.
PictureShape shapeOf(const AVFrame& frame);
PictureShape shapeWith(int width, int height, AVPixelFormat pixels, Colour colour);
void tagColour(AVFrame& frame, const Colour& colour);
// An untagged picture is read as players read it: BT.709 when it is HD, else BT.601.
AVColorSpace effectiveMatrix(const PictureShape& shape);
// Whether equal sample values mean equal colours in both shapes.
bool sameEncoding(const PictureShape& a, const PictureShape& b);
bool isRgb(AVPixelFormat pixels);
bool hasAlpha(AVPixelFormat pixels);
// Like `hasAlpha`, but also true of a palette, since any of its colours may be transparent.
bool mayBeTransparent(AVPixelFormat pixels);
// Throws for a picture that is larger than a project may be.
void checkPictureSize(const std::string& path, int width, int height);
// Converts a display matrix to the nearest quarter turn and flip.
Orientation orientationOf(std::span<const uint8_t> displayMatrix);

}  // namespace cutty
