#include "effects/sound/context.h"

#include "effects/crash_report.h"

namespace cutty {

namespace {

// The last few seconds of sound at one point in a chain, since effects read the same samples more than once.
struct SampleCache {
  int64_t start = 0;
  Samples samples;
};

}  // namespace

Range SoundEffectRunner::samplesOf(const PlanEffect& effect) const {
  return {nearestUnit(effect.placed.start, {format_.rate, 1}), nearestUnit(effect.placed.end, {format_.rate, 1})};
}

void SoundEffectRunner::pull(Tap tap, Range wanted, Samples& into) {
  const RecursionGuard guard(depth_);
  task_.report(0);
  const auto& effects = plan_.audio.at(tap.track).effects;
  const auto isApart = [&](Range own) { return own.end <= wanted.start || own.start >= wanted.end; };
  while (tap.effects > 0 && isApart(samplesOf(effects.at(tap.effects - 1)))) --tap.effects;

  const int64_t serial = tap.effects > 0 ? effects[tap.effects - 1].serial : plan_.audio[tap.track].serial;
  SampleCache cache = std::exchange(state<SampleCache>(serial), {});
  if (wanted.start < cache.start || wanted.start > cache.start + lengthOf(cache.samples)) {
    // A reader that has just stepped back will probably do so again, so start two seconds early.
    const bool stepsBack =
        !cache.samples.empty() && wanted.start < cache.start && wanted.end > cache.start - format_.rate;
    cache = {wanted.start - (stepsBack ? 2 * format_.rate : 0), {}};
  }
  cache.samples.resize(format_.layout.count());
  if (const int64_t end = cache.start + lengthOf(cache.samples); wanted.end > end) {
    make(tap, {end, wanted.end}, into);
    for (size_t channel = 0; channel < into.size(); ++channel)
      cache.samples[channel].insert(cache.samples[channel].end(), into[channel].begin(), into[channel].end());
  }
  makeSilent(into, cache.samples.size(), wanted.length());
  copyOverlap(cache.samples, cache.start, into, wanted.start);
  const int64_t kept = int64_t{4} * format_.rate;
  if (const int64_t spare = wanted.start - cache.start - kept; spare > kept) {
    for (auto& channel : cache.samples) channel.erase(channel.begin(), channel.begin() + spare);
    cache.start += spare;
  }
  state<SampleCache>(serial) = std::move(cache);
}

void SoundEffectRunner::make(Tap tap, Range wanted, Samples& into) {
  makeSilent(into, format_.layout.count(), wanted.length());
  if (tap.effects == 0) {
    const CrashSuspect noEffect;
    return source_(plan_.audio[tap.track], wanted, into);
  }
  SoundEffectContext context(*this, {tap.track, tap.effects - 1}, task_);
  const Range inside{std::clamp(context.samples.start, wanted.start, wanted.end),
                     std::clamp(context.samples.end, wanted.start, wanted.end)};
  Samples part;
  const auto take = [&](Range range, bool applies) {
    if (range.length() <= 0) return;
    makeSilent(part, into.size(), range.length());
    const CrashSuspect suspect(context.effect.name, context.timeOf(range.start));
    applies ? SoundRegistration::named(context.effect.name).apply(context, range, part) : context.input(range, part);
    // Zero any huge or NaN samples, so that an unstable plugin cannot spoil all that follows it.
    for (auto& channel : part)
      std::ranges::replace_if(
          channel, [](float sample) { return !(std::abs(sample) < 1e6F); }, 0.0F);
    copyOverlap(part, range.start, into, wanted.start);
  };
  take({wanted.start, inside.start}, false);
  take(inside, true);
  take({inside.end, wanted.end}, false);
}

AnalysisResult SoundEffectRunner::analyse(Tap tap, Task& task) {
  SoundEffectContext context(*this, tap, task);
  const auto analyser = SoundRegistration::named(context.effect.name).analyse;
  return analyser != nullptr ? analyser(context) : AnalysisResult{};
}

void SoundEffectContext::shared(Tap sharer, Range wanted, Samples& into) {
  const Range own = runner_.samplesOf(runner_.plan_.audio.at(sharer.track).effects.at(sharer.effects));
  const Range heard{std::max(own.start, wanted.start), std::min(own.end, wanted.end)};
  makeSilent(into, format.layout.count(), wanted.length());
  if (heard.length() <= 0) return;
  Samples part;
  runner_.pull(sharer, heard, part);
  copyOverlap(part, heard.start, into, wanted.start);
}

}  // namespace cutty
