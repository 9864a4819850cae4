#pragma once

#include <vector>

#include "effects/picture/canvas.h"

namespace cutty {

// An image pyramid: a picture's luma at full size, and at successively halved sizes.
class Pyramid {
 public:
  explicit Pyramid(const Canvas& canvas);

  int levels() const { return static_cast<int>(levels_.size()); }
  // Samples a level. Positions are in full-size pixels, and edge pixels are repeated outside the picture.
  float at(int level, double x, double y) const;

 private:
  struct Level {
    int width;
    int height;
    std::vector<float> values;
  };
  std::vector<Level> levels_;
};

// The centre of a block, and its clockwise rotation in radians.
struct Pose {
  double x = 0;
  double y = 0;
  double angle = 0;
};

struct Search {
  // Half the side of the block, and how far it may have moved and turned.
  double half = 0;
  double reach = 0;
  double turn = 0;
};

// Finds the block that lies at `known` in the picture `from` in the picture `in`, searching near `guess`.
Pose findBlock(const Pyramid& from, Pose known, const Pyramid& in, Pose guess, Search search);

}  // namespace cutty
