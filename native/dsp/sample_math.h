#pragma once

#include <cstddef>

namespace cutty {

void addScaled(const float* from, float gain, float* to, size_t count);
float peakOf(const float* samples, size_t count);

}  // namespace cutty
