// Audio effects that read their input at other times.
#include "dsp/warp.h"
#include "effects/sound/context.h"

namespace cutty {
namespace {

// Calls `fill(part, region, samples)` for each part of `wanted` between two keyframes of the curve `name`.
template <typename Fill>
void byRegion(SoundEffectContext& context, const char* name, Range wanted, Samples& into, Fill fill) {
  Samples samples;
  for (int64_t at = wanted.start; at < wanted.end; at += lengthOf(samples)) {
    const Range times = context.effect.regionAt(name, (context.timeOf(at) + context.timeOf(at + 1)) / 2);
    const Range region{context.sampleAt(times.start), context.sampleAt(times.end)};
    fill(Range{at, std::clamp(region.end, at + 1, wanted.end)}, region, samples);
    copyOverlap(samples, at, into, wanted.start);
  }
}

void reverseSound(SoundEffectContext& context, Range wanted, Samples& into) {
  byRegion(context, "enabled", wanted, into, [&](Range part, Range region, Samples& samples) {
    if (context.at("enabled", (region.start + region.end) / 2) < 0.5) return context.input(part, samples);
    context.input({region.start + region.end - part.end, region.start + region.end - part.start}, samples);
    for (auto& channel : samples) std::ranges::reverse(channel);
  });
}

void loopSound(SoundEffectContext& context, Range wanted, Samples& into) {
  byRegion(context, "seconds", wanted, into, [&](Range part, Range region, Samples& samples) {
    const int64_t length = std::max<int64_t>(1, std::llround(context.at("seconds", region.start) * context.rate));
    const int64_t offset = std::max<int64_t>(0, part.start - region.start) % length;
    context.input({region.start + offset, region.start + std::min(length, offset + part.length())}, samples);
  });
}

// Reads the input at a changing speed. `positionOf` gives the input position of each output sample.
template <typename PositionOf>
void readWarped(SoundEffectContext& context, Range wanted, Samples& into, PositionOf positionOf) {
  std::vector<double> positions;
  for (int64_t sample = wanted.start; sample <= wanted.end; ++sample) positions.push_back(positionOf(sample));
  const Range needed = samplesUnder(positions);
  Samples input;
  context.input(needed, input);
  warp(input, needed.start, positions, into);
}

void delaySound(SoundEffectContext& context, Range wanted, Samples& into) {
  if (!context.effect.curve("seconds").isConstantIn(context.effect.placed))
    return readWarped(context, wanted, into, [&](int64_t sample) {
      return static_cast<double>(sample) - context.at("seconds", sample) * context.rate;
    });
  const int64_t delay = std::llround(context["seconds"] * context.rate);
  context.input({wanted.start - delay, wanted.end - delay}, into);
}

void resample(SoundEffectContext& context, Range wanted, Samples& into) {
  const Curve& factor = context.effect.curve("factor");
  readWarped(context, wanted, into, [&](int64_t sample) {
    return static_cast<double>(context.samples.start) + context.integralTo(factor, sample);
  });
}

const SoundRegistration kSoundTimeEffects[] = {
    {"reverse", {reverseSound}},
    {"loop", {loopSound}},
    {"delay", {delaySound}},
    {"resample", {resample}},
};

}  // namespace
}  // namespace cutty
