// The inner loops of palette mapping.
#pragma once

#include <cstddef>
#include <cstdint>

namespace cutty {

// Colour space is cut into cubes, six bits a component.
constexpr size_t kCubeCount = size_t{1} << 18;
// Vectors of any width divide this.
constexpr size_t kPaletteStep = 64;

inline int32_t cubeOf(int red, int green, int blue) { return (red >> 2) << 12 | (green >> 2) << 6 | blue >> 2; }

void findCubes(const uint8_t* red, const uint8_t* green, const uint8_t* blue, int32_t* cubes, size_t count);

// `palette` holds all reds, then greens, then blues, `size` of each; `size` is a multiple of kPaletteStep, at most 256.
int nearestColour(const int32_t* palette, size_t size, int red, int green, int blue);

}  // namespace cutty
