#pragma once

#include <vector>

#include "media/av.h"

namespace cutty {

// Planar float sound: one vector a channel, all of one length.
using Samples = std::vector<std::vector<float>>;

inline int64_t lengthOf(const Samples& samples) {
  return samples.empty() ? 0 : static_cast<int64_t>(samples[0].size());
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
