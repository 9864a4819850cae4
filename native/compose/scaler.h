#pragma once

#include <array>

#include "compose/colour_map.h"
#include "compose/filter.h"

namespace cutty {

// `draft` is for pictures that are gone in a moment.
enum class Quality { draft, best };

// Converts size, place, orientation, pixel format and colour. Its set-up is kept while those stay the same.
class Scaler {
 public:
  explicit Scaler(ThreadPool& workers) : workers_(workers) {}

  // The whole picture, stretched to `to`. Returns `frame` itself where nothing differs.
  SharedFrame convert(const SharedFrame& frame, const PictureShape& to, Orientation orientation = {},
                      Kernel kernel = Kernel::bicubic);
  // Fills the planar `to` from the planar `from`, stood upright and then mapped; its edges go on for ever.
  void draw(const AVFrame& from, Orientation orientation, Mapping mapping, Kernel kernel, AVFrame& to);
  // The same picture with a plane for each component.
  SharedFrame planar(const SharedFrame& frame);
  // Whether a frame's samples can stand in one of that shape as they are.
  bool suits(const AVFrame& frame, const PictureShape& shape);

 private:
  struct Repacker {
    std::unique_ptr<SwsContext, Release<sws_freeContext>> context;
    std::array<int, 5> settings{};
  };

  SharedFrame repack(Repacker& repacker, const AVFrame& frame, const PictureShape& to);
  void drawUpright(const AVFrame& from, Mapping mapping, Kernel kernel, AVFrame& to);
  std::pair<const Filter*, const Filter*> filtersFor(const AVFrame& from, const AVFrame& to, int plane, Mapping mapping,
                                                     Kernel kernel);
  void drawPlane(const AVFrame& from, int index, Mapping mapping, Kernel kernel, AVFrame& to);

  ThreadPool& workers_;
  Repacker unpacker_;
  Repacker packer_;
  Filters filters_;
  ColourMap colours_;
  FramePool pool_;
};

}  // namespace cutty
