#pragma once

#include <array>
#include <span>

#include "compose/planes.h"

namespace cutty {

// The vector code of the picture path. Rows of floats must have room for a whole vector past their end.

// How a layer's colour meets what is under it; src/project/modes.ts has the same list, and docs/compositing.md the
// formulas.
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

// The levels of `count` samples from (x, y).
void loadRow(const Plane& plane, int x, int y, int count, float* to);
void storeRow(const float* from, const Plane& plane, int x, int y, int count);
// As `loadRow`, weighing the rows from `y` on.
void sumRows(const Plane& plane, int x, int y, std::span<const float> weights, int count, float* to);
// Each result weighs `taps` values from its own start. `taps` is a multiple of 4, and the tables run on to one of
// `count`.
void filterRow(const float* from, const int32_t* starts, const float* weights, int taps, int count, float* to);

// The same, much faster, where all results have the same weights and start `step` apart: 1, or 2 with at most 256
// weights.
void convolveRow(const float* from, int step, std::span<const float> weights, int count, float* to);

using Matrix = std::array<std::array<float, 3>, 3>;
using ColourRows = std::array<float*, 3>;
void multiplyRows(const Matrix& matrix, ColourRows rows, int count);
// The table spans the values from 0 to 1; with `byRoot` it is spaced by their square roots.
void lookUpRow(std::span<const float> table, bool byRoot, float* row, int count);
// Eases light above `knee` into the room below 1, keeping its hue.
void compressHighlights(float knee, ColourRows rows, int count);

// One channel of a layer and of what is under it, both multiplied by their alpha.
struct BlendRows {
  const float* over;
  const float* overAlpha;
  float* under;
  const float* underAlpha;
  // What the layer is first multiplied by.
  const float* gain;
  // How much of the result replaces what was there.
  const float* reach;
  bool isAlpha;
  bool clips;
};
void combineRow(Mode mode, const BlendRows& rows, int count);
// One for each sample, or else one for all.
struct Weights {
  const float* each;
  float all;
};
// The commonest case of that: an opaque layer, simply laid on.
void mixRow(const Plane& over, int overX, int overY, Weights weights, const Plane& under, int x, int y, int count);

}  // namespace cutty
