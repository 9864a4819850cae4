#pragma once

#include "media/flicks.h"
#include "media/samples.h"

namespace cutty {

// Varispeed: resamples sound at a changing speed, so that its pitch changes too. `positions` holds the source position
// of each output sample, and of one more after the last.

// The range of source samples that `positions` needs.
Range samplesUnder(const std::vector<double>& positions);
// Interpolates `from`, whose first sample has the number `first`, at `positions`.
void warp(const Samples& from, int64_t first, const std::vector<double>& positions, Samples& into);

}  // namespace cutty
