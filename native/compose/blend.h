#pragma once

#include "compose/planes.h"

namespace cutty {

// Lays `layer` over `canvas` with its corner at (x, y), which must fall on a chroma sample. Both have the same
// working format, except that the layer may add alpha.
void blend(const AVFrame& layer, float opacity, int x, int y, AVFrame& canvas);

}  // namespace cutty
