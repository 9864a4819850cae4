#pragma once

#include <vector>

#include "effects/picture/canvas.h"

namespace cutty {

// A picture's brightness at its own size, and again and again at half the one before.
class Pyramid {
 public:
  explicit Pyramid(const Canvas& canvas);

  int levels() const { return static_cast<int>(levels_.size()); }
  // Places are in the pixels of the largest; its edges go on for ever.
  float at(int level, double x, double y) const;

 private:
  struct Level {
    int width;
    int height;
    std::vector<float> values;
  };
  std::vector<Level> levels_;
};

// The centre of a block, and how far it is turned clockwise in radians.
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

// Where the block that lies at `known` in one picture lies in another, near `guess`.
Pose findBlock(const Pyramid& from, Pose known, const Pyramid& in, Pose guess, Search search);

}  // namespace cutty
