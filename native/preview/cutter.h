#pragma once

#include <map>
#include <vector>

#include "compose/planes.h"

namespace cutty {

// How a picture is cut up for a terminal, along the edges of its cells.
struct Cutting {
  int cellWidth = 1;
  int cellHeight = 1;
  // The most cells in one part.
  int cells = 1;
  // Identifies a screen area whose last picture is remembered; 0 for none.
  int canvas = 0;
  // Set if the terminal still shows the remembered picture, so that only the changes are needed.
  bool follows = false;
  // Rectangles that text covers, in pixels. No part reaches into them.
  std::vector<Rectangle> hidden;
};

class Cutter {
 public:
  // The parts of a planar RGB picture that are to be sent, top first.
  std::vector<Rectangle> cut(const AVFrame& picture, const Cutting& cutting, float coarseness);

 private:
  // What the terminal shows, by canvas.
  std::map<int, Frame> shown_;
  FramePool pool_;
};

}  // namespace cutty
