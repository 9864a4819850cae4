#pragma once

#include "effects/sound/context.h"
#include "media/filter_graph.h"

namespace cutty {

// Runs sound through FFmpeg's filters, as a processor for `SoundEffectContext::stream`. `chainAt` must always name the
// same filters and options. The input is read `pace` times as fast as the output is made, and the first `latency`
// samples are dropped.
using SoundChainAt = FilterChain (*)(const SoundEffectContext&, int64_t sample);

class SoundFilters {
 public:
  SoundFilters(SoundEffectContext& context, int64_t first, SoundChainAt chainAt, double pace = 1, int64_t latency = 0);
  void next(SoundEffectContext& context, int64_t at, Samples& block);

 private:
  FilterChain chainAt(const SoundEffectContext& context, int64_t sample) const;
  void feed(SoundEffectContext& context);

  SoundChainAt chainAt_;
  int64_t fed_;
  int64_t latencyLeft_;
  int64_t lastInput_;
  bool ended_ = false;
  FilterGraph graph_;
  Samples input_;
};

}  // namespace cutty
