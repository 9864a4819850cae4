#pragma once

#include <array>
#include <span>

#include "compose/planes.h"

namespace cutty {

// The vector code of the picture path. Rows of floats must have room for a whole vector past their end.

// The blend modes. src/project/modes.ts has the same list, and docs/guides/compositing.md has the formulas.
enum class Mode {
  normal,
  addition,
  subtract,
  multiply,
  divide,
  replace,
  max,
  min,
  darken,
  lighten,
  dst,
  dstAtop,
  dstIn,
  dstOut,
  dstOver,
  src,
  srcAtop,
  srcIn,
  srcOut,
  srcOver,
  both,
  either,
  exclusive,
  overlay,
  screen,
  burn,
  dodge,
  hardLight,
  softLight,
  difference,
};

// Loads the levels of `count` samples, starting at (x, y).
void loadRow(const Plane& plane, int x, int y, int count, float* to);
void storeRow(const float* from, const Plane& plane, int x, int y, int count);
// Like `loadRow`, but gives the weighted sum of the rows from `y` on.
void sumRows(const Plane& plane, int x, int y, std::span<const float> weights, int count, float* to);
// Each result is a weighted sum of `taps` values from its own start. `taps` is a multiple of 4, and the tables are
// padded to `count` rounded up to a multiple of 4.
void filterRow(const float* from, const int32_t* starts, const float* weights, int taps, int count, float* to);

// A much faster `filterRow` for results that all have the same weights and start `step` apart. `step` is 1, or 2 with
// at most 256 weights.
void convolveRow(const float* from, int step, std::span<const float> weights, int count, float* to);

using Matrix = std::array<std::array<float, 3>, 3>;
using ColourRows = std::array<float*, 3>;
void multiplyRows(const Matrix& matrix, ColourRows rows, int count);
// The table spans the values from 0 to 1; with `byRoot` it is spaced by their square roots.
void lookUpRow(std::span<const float> table, bool byRoot, float* row, int count);
// Compresses light above `knee` smoothly into the range below 1, keeping its hue.
void compressHighlights(float knee, ColourRows rows, int count);

// One row of one channel of a layer and of what is under it. Both are premultiplied.
struct BlendRows {
  const float* over;
  const float* overAlpha;
  float* under;
  const float* underAlpha;
  // The layer is multiplied by this first.
  const float* gain;
  // How much of the result replaces what was there.
  const float* reach;
  bool isAlpha;
  bool clips;
};
void combineRow(Mode mode, const BlendRows& rows, int count);
// A weight for each sample or, if `each` is null, one weight for all.
struct Weights {
  const float* each;
  float all;
};
// The fast path of `combineRow` for an opaque layer in normal mode.
void mixRow(const Plane& over, int overX, int overY, Weights weights, const Plane& under, int x, int y, int count);

}  // namespace cutty
