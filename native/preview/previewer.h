#pragma once

#include <mutex>

#include "compositor/compositor.h"
#include "encode/encoder.h"
#include "preview/blocks.h"
#include "preview/cutter.h"
#include "preview/scopes.h"
#include "preview/sixel.h"
#include "preview/spectrogram.h"

namespace cutty {

enum class PictureKind { sixel, paletted, rgb, deflatedRgb, blocks, image, display };

struct PictureRequest {
  Moment moment;
  int width = 0;
  int height = 0;
  Quality quality = Quality::best;
  PictureKind kind = PictureKind::image;
  // The palette size, for sixel and paletted pictures.
  int colours = 256;
  // The encoding, for the `image` kind.
  Encoding image;
  // The part that is shown, as fractions of the picture.
  Area window = Area::sized(1, 1);
  std::vector<Guide> guides;
  // A scope to draw instead of the picture.
  Scope scope = Scope::none;
  // Values above 1 make a draft merge colours that are further apart, which saves bytes.
  float coarseness = 1;
  std::optional<Cutting> cutting;
};

struct Tile {
  Rectangle part;
  std::string bytes;
};

// Single pictures of a plan, composited at the size they are shown and encoded for a terminal or a file.
class Previewer {
 public:
  Previewer(MediaLibrary& library, size_t cacheBytes)
      : compositor_(library, cacheBytes), readers_(library, Quality::draft) {}

  // Returns one tile, unless the request says how to cut the picture up.
  std::vector<Tile> draw(const Plan& plan, const PictureRequest& request, Task& task);
  // Returns the picture without encoding it. The request's size and kind are ignored.
  SharedFrame frame(const Plan& plan, const PictureRequest& request, const PictureShape& shape, Task& task);
  size_t cachedBytes() const { return compositor_.cachedBytes(); }

 private:
  SharedFrame compose(const Plan& plan, const PictureRequest& request, const PictureShape& shape, Task& task);

  void quantise(const AVFrame& picture, const PictureRequest& request);
  std::string encodePart(const AVFrame& picture, Rectangle part, const PictureRequest& request);

  // Guards everything below: one picture is made at a time.
  std::mutex lock_;
  Compositor compositor_;
  SoundReaders readers_;
  Cutter cutter_;
  Palette palette_;
  std::vector<uint8_t> indices_;
  SixelEncoder sixel_;
  BlockEncoder blocks_;
  FramePool canvases_;
};

}  // namespace cutty
