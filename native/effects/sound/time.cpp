// Audio effects that read their input at other times.
#include "audio/warp.h"
#include "effects/sound/stage.h"

namespace cutty {
namespace {

// Calls `fill(part, region, samples)` for each part of `wanted` between two keyframes of the curve `name`.
template <typename Fill>
void byRegion(SoundStage& stage, const char* name, Range wanted, Samples& into, Fill fill) {
  Samples samples;
  for (int64_t at = wanted.start; at < wanted.end; at += lengthOf(samples)) {
    const Range times = stage.effect.regionAt(name, (stage.timeOf(at) + stage.timeOf(at + 1)) / 2);
    const Range region{stage.sampleAt(times.start), stage.sampleAt(times.end)};
    fill(Range{at, std::clamp(region.end, at + 1, wanted.end)}, region, samples);
    copyOverlap(samples, at, into, wanted.start);
  }
}

void reverseSound(SoundStage& stage, Range wanted, Samples& into) {
  byRegion(stage, "enabled", wanted, into, [&](Range part, Range region, Samples& samples) {
    if (stage.at("enabled", (region.start + region.end) / 2) < 0.5) return stage.input(part, samples);
    stage.input({region.start + region.end - part.end, region.start + region.end - part.start}, samples);
    for (auto& channel : samples) std::ranges::reverse(channel);
  });
}

void loopSound(SoundStage& stage, Range wanted, Samples& into) {
  byRegion(stage, "seconds", wanted, into, [&](Range part, Range region, Samples& samples) {
    const int64_t length = std::max<int64_t>(1, std::llround(stage.at("seconds", region.start) * stage.rate));
    const int64_t offset = std::max<int64_t>(0, part.start - region.start) % length;
    stage.input({region.start + offset, region.start + std::min(length, offset + part.length())}, samples);
  });
}

// Reads the input at a changing speed. `positionOf` gives the input position of each output sample.
template <typename PositionOf>
void readWarped(SoundStage& stage, Range wanted, Samples& into, PositionOf positionOf) {
  std::vector<double> positions;
  for (int64_t sample = wanted.start; sample <= wanted.end; ++sample) positions.push_back(positionOf(sample));
  const Range needed = samplesUnder(positions);
  Samples input;
  stage.input(needed, input);
  warp(input, needed.start, positions, into);
}

void delaySound(SoundStage& stage, Range wanted, Samples& into) {
  if (!stage.effect.curve("seconds").isConstantIn(stage.effect.placed))
    return readWarped(stage, wanted, into, [&](int64_t sample) {
      return static_cast<double>(sample) - stage.at("seconds", sample) * stage.rate;
    });
  const int64_t delay = std::llround(stage["seconds"] * stage.rate);
  stage.input({wanted.start - delay, wanted.end - delay}, into);
}

void resample(SoundStage& stage, Range wanted, Samples& into) {
  const Curve& factor = stage.effect.curve("factor");
  readWarped(stage, wanted, into, [&](int64_t sample) {
    return static_cast<double>(stage.samples.start) + stage.integralTo(factor, sample);
  });
}

const RegisteredSound kTime[] = {
    {"reverse", {reverseSound}},
    {"loop", {loopSound}},
    {"delay", {delaySound}},
    {"resample", {resample}},
};

}  // namespace
}  // namespace cutty
