// Resamples a canvas at arbitrary positions, for warps and blurs.
#pragma once

#include <numbers>

#include "effects/picture/context.h"

namespace cutty {

// One row's worth of sampling. Each buffer must have room for a whole SIMD vector past its end.
struct Sampling {
  // The x and y positions to sample, in the canvas's pixels.
  std::array<float*, 2> places;
  std::array<float*, 4> sums;
  float weight;
  bool cubic;
  // Set if everything outside the canvas is transparent. Otherwise its edge pixels are repeated.
  bool clearsOutside;
};

// Adds the canvas's levels at `how.places` to `how.sums`.
void sampleRow(const Canvas& from, const Sampling& how, int count);

struct Position {
  float x = 0;
  float y = 0;
};

// Makes each pixel the mean of `count` samples. `mapOf(n)` returns the function from a pixel's position to that of its
// sample n, in the track's pixels. One sample makes a warp, which is transparent outside the picture; more make a blur.
template <typename MapOf>
Canvas resampleCanvas(PictureEffectContext& context, const Canvas& from, int count, MapOf mapOf) {
  Canvas result = context.blank(count == 1 || from.hasAlpha());
  const int width = result.width;
  const Position scale{static_cast<float>(context.surface.mapping.x.scale),
                       static_cast<float>(context.surface.mapping.y.scale)};
  context.drawing.workers.eachRow(result.height, 16 * width, [&](int y, ThreadPool::Scratch& scratch) {
    const Sampling how{{scratch.row(0, width), scratch.row(1, width)},
                       {scratch.row(2, width), scratch.row(3, width), scratch.row(4, width), scratch.row(5, width)},
                       1.0F / count,
                       count == 1 && context.surface.kernel >= Kernel::bicubic,
                       count == 1};
    for (float* sums : how.sums) std::fill_n(sums, width, 0);
    for (int sample = 0; sample < count; ++sample) {
      const auto map = mapOf(sample);
      for (int x = 0; x < width; ++x) {
        const Position place = map(Position{(x + 0.5F) / scale.x, (y + 0.5F) / scale.y});
        how.places[0][x] = place.x * scale.x;
        how.places[1][x] = place.y * scale.y;
      }
      sampleRow(from, how, width);
    }
    for (int channel = 0; channel < result.channels; ++channel)
      std::copy_n(how.sums[channel], width, result.row(channel, y));
  });
  return result;
}

template <typename Map>
Canvas warpCanvas(PictureEffectContext& context, const Canvas& from, Map map) {
  return resampleCanvas(context, from, 1, [&](int) { return map; });
}

// The point that the parameters `prefix`x and `prefix`y give in percent of the track.
inline Position pointParameter(const PictureEffectContext& context, const std::string& prefix = "") {
  return {context.percent(prefix + "x") * static_cast<float>(context.track.width()),
          context.percent(prefix + "y") * static_cast<float>(context.track.height())};
}

inline float radiansOf(double degrees) { return static_cast<float>(degrees * std::numbers::pi / 180); }

// Returns a map that rotates clockwise about `from`, scales by `factor`, and moves `from` to `to`. It allows for pixels
// that are not square.
inline auto rotationMap(const PictureEffectContext& context, Position from, float angle, float factor, Position to) {
  const auto aspect = static_cast<float>(av_q2d(context.format.pixelAspect));
  return [from, to, aspect, cosine = factor * std::cos(angle), sine = factor * std::sin(angle)](Position place) {
    const Position offset{place.x - from.x, place.y - from.y};
    return Position{to.x + offset.x * cosine - offset.y * sine / aspect,
                    to.y + offset.x * sine * aspect + offset.y * cosine};
  };
}

}  // namespace cutty
