#pragma once

#include <vector>

#include "media/av.h"

namespace cutty {

// Planar float sound: one vector a channel, all of one length.
using Samples = std::vector<std::vector<float>>;

inline int64_t lengthOf(const Samples& samples) {
  return samples.empty() ? 0 : static_cast<int64_t>(samples[0].size());
}

// Copies the samples that both buffers cover. `fromStart` and `toStart` number the first sample of each.
inline void copyOverlap(const Samples& from, int64_t fromStart, Samples& to, int64_t toStart) {
  const int64_t first = std::max(fromStart, toStart);
  const int64_t count = std::min(fromStart + lengthOf(from), toStart + lengthOf(to)) - first;
  for (size_t channel = 0; channel < to.size() && count > 0; ++channel)
    std::copy_n(from[channel].begin() + (first - fromStart), count, to[channel].begin() + (first - toStart));
}

inline void makeSilent(Samples& samples, size_t channels, int64_t count) {
  samples.resize(channels);
  for (auto& channel : samples) channel.assign(count, 0);
}

inline std::vector<uint8_t*> planesOf(Samples& samples, int64_t from = 0) {
  std::vector<uint8_t*> planes;
  for (auto& channel : samples) planes.push_back(reinterpret_cast<uint8_t*>(channel.data() + from));
  return planes;
}

// Returns how many samples were added to `to`.
inline int appendConverted(SwrContext& resampler, uint8_t* const* planes, int count, Samples& to) {
  const int64_t before = lengthOf(to);
  const int room = swr_get_out_samples(&resampler, count);
  for (auto& channel : to) channel.resize(before + room);
  const int made =
      check(swr_convert(&resampler, planesOf(to, before).data(), room, const_cast<const uint8_t**>(planes), count),
            "Cannot convert the sound");
  for (auto& channel : to) channel.resize(before + made);
  return made;
}

}  // namespace cutty
