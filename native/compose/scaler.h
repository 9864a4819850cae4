#pragma once

#include <array>

#include "compose/colour_map.h"
#include "compose/filter.h"

namespace cutty {

// `draft` is for pictures that are shown only briefly, as in playback.
enum class Quality { draft, best };

// Converts size, place, orientation, pixel format and colour. Its set-up is kept while those stay the same.
class Scaler {
 public:
  explicit Scaler(ThreadPool& workers) : workers_(workers) {}

  // Stretches the whole picture to `to`. Returns `frame` itself if nothing differs.
  SharedFrame convert(const SharedFrame& frame, const PictureShape& to, Orientation orientation = {},
                      Kernel kernel = Kernel::bicubic);
  // Fills `to` from `from`, which is turned upright and then mapped, with its edge pixels repeated. Both are planar.
  void draw(const AVFrame& from, Orientation orientation, Mapping mapping, Kernel kernel, AVFrame& to);
  // The same picture with a plane for each component.
  SharedFrame planar(const SharedFrame& frame);
  // Whether the frame's samples can be used in this shape without conversion.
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
