#pragma once

#include <array>

#include "compose/planes.h"

namespace cutty {

// `draft` is for pictures that are gone in a moment.
enum class Quality { draft, best };

// Converts size, pixel format, matrix and range. Its set-up is kept while the shapes stay the same.
class Scaler {
 public:
  // Returns `frame` itself where nothing differs.
  SharedFrame convert(const SharedFrame& frame, const PictureShape& to, Quality quality);

 private:
  void setUp(const PictureShape& from, const PictureShape& to, Quality quality);

  std::unique_ptr<SwsContext, Release<sws_freeContext>> context_;
  std::array<int, 11> settings_{};
  FramePool pool_;
};

// Scales and turns.
class Turner {
 public:
  SharedFrame convert(const SharedFrame& frame, Orientation orientation, const PictureShape& to, Quality quality);

 private:
  Scaler scaler_;
  Scaler subsampler_;
  FramePool turned_;
};

}  // namespace cutty
