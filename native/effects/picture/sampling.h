#pragma once

#include <numbers>

#include "effects/picture/stage.h"

namespace cutty {

// Its rows must have room for a whole vector past their end.
struct Sampling {
  // Across and down, in the canvas's pixels.
  std::array<float*, 2> places;
  std::array<float*, 4> sums;
  float weight;
  bool cubic;
  // Otherwise the canvas's edges go on for ever.
  bool clearsOutside;
};

// Adds the canvas's levels at those places to the sums.
void sampleRow(const Canvas& from, const Sampling& how, int count);

struct Place {
  float x = 0;
  float y = 0;
};

// Each pixel is the mean of `count` samples. `mapOf(n)` gives the function from a place to where sample n is taken, in
// the track's pixels. One sample is a warp, and is clear outside the picture; more are a blur.
template <typename MapOf>
Canvas resampled(PictureStage& stage, const Canvas& from, int count, MapOf mapOf) {
  Canvas result = stage.blank(count == 1 || from.hasAlpha());
  const int width = result.width;
  const Place scale{static_cast<float>(stage.surface.mapping.x.scale),
                    static_cast<float>(stage.surface.mapping.y.scale)};
  stage.studio.workers.eachRow(result.height, 16 * width, [&](int y, Workers::Scratch& scratch) {
    const Sampling how{{scratch.row(0, width), scratch.row(1, width)},
                       {scratch.row(2, width), scratch.row(3, width), scratch.row(4, width), scratch.row(5, width)},
                       1.0F / count,
                       count == 1 && stage.surface.kernel >= Kernel::bicubic,
                       count == 1};
    for (float* sums : how.sums) std::fill_n(sums, width, 0);
    for (int sample = 0; sample < count; ++sample) {
      const auto map = mapOf(sample);
      for (int x = 0; x < width; ++x) {
        const Place place = map(Place{(x + 0.5F) / scale.x, (y + 0.5F) / scale.y});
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
Canvas warped(PictureStage& stage, const Canvas& from, Map map) {
  return resampled(stage, from, 1, [&](int) { return map; });
}

// Given in percent of the track, by the parameters `prefix`x and `prefix`y.
inline Place placeOf(const PictureStage& stage, const std::string& prefix = "") {
  return {stage.percent(prefix + "x") * static_cast<float>(stage.track.width()),
          stage.percent(prefix + "y") * static_cast<float>(stage.track.height())};
}

inline float radiansOf(double degrees) { return static_cast<float>(degrees * std::numbers::pi / 180); }

// Turns clockwise about `from`, enlarges, and carries that to `to`. Pixels need not be square.
inline auto turning(const PictureStage& stage, Place from, float angle, float factor, Place to) {
  const auto aspect = static_cast<float>(av_q2d(stage.format.pixelAspect));
  return [from, to, aspect, cosine = factor * std::cos(angle), sine = factor * std::sin(angle)](Place place) {
    const Place offset{place.x - from.x, place.y - from.y};
    return Place{to.x + offset.x * cosine - offset.y * sine / aspect,
                 to.y + offset.x * sine * aspect + offset.y * cosine};
  };
}

}  // namespace cutty
