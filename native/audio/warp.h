#pragma once

#include "media/flicks.h"
#include "media/samples.h"

namespace cutty {

// Sound at a changing speed, as on tape. `positions` are those in the source of each sample, and of one more.

// The source's samples that are needed.
Range samplesUnder(const std::vector<double>& positions);
// `from` starts at sample `first`.
void warp(const Samples& from, int64_t first, const std::vector<double>& positions, Samples& into);

}  // namespace cutty
