#include "effects/sound/stage.h"

#include "effects/crash_report.h"

namespace cutty {

namespace {

// The last few seconds of sound at one point in a chain, since effects read the same samples more than once.
struct Tape {
  int64_t start = 0;
  Samples samples;
};

}  // namespace

Range SoundRack::samplesOf(const PlanEffect& effect) const {
  return {nearestUnit(effect.placed.start, {format_.rate, 1}), nearestUnit(effect.placed.end, {format_.rate, 1})};
}

void SoundRack::pull(Tap tap, Range wanted, Samples& into) {
  const Descent descent(depth_);
  task_.report(0);
  const auto& effects = plan_.audio.at(tap.track).effects;
  const auto isApart = [&](Range own) { return own.end <= wanted.start || own.start >= wanted.end; };
  while (tap.effects > 0 && isApart(samplesOf(effects.at(tap.effects - 1)))) --tap.effects;

  const int64_t serial = tap.effects > 0 ? effects[tap.effects - 1].serial : plan_.audio[tap.track].serial;
  Tape tape = std::exchange(memory<Tape>(serial), {});
  if (wanted.start < tape.start || wanted.start > tape.start + lengthOf(tape.samples)) {
    // A reader that has just stepped back will probably do so again, so start two seconds early.
    const bool stepsBack = !tape.samples.empty() && wanted.start < tape.start && wanted.end > tape.start - format_.rate;
    tape = {wanted.start - (stepsBack ? 2 * format_.rate : 0), {}};
  }
  tape.samples.resize(format_.layout.count());
  if (const int64_t end = tape.start + lengthOf(tape.samples); wanted.end > end) {
    make(tap, {end, wanted.end}, into);
    for (size_t channel = 0; channel < into.size(); ++channel)
      tape.samples[channel].insert(tape.samples[channel].end(), into[channel].begin(), into[channel].end());
  }
  makeSilent(into, tape.samples.size(), wanted.length());
  copyOverlap(tape.samples, tape.start, into, wanted.start);
  const int64_t kept = int64_t{4} * format_.rate;
  if (const int64_t spare = wanted.start - tape.start - kept; spare > kept) {
    for (auto& channel : tape.samples) channel.erase(channel.begin(), channel.begin() + spare);
    tape.start += spare;
  }
  memory<Tape>(serial) = std::move(tape);
}

void SoundRack::make(Tap tap, Range wanted, Samples& into) {
  makeSilent(into, format_.layout.count(), wanted.length());
  if (tap.effects == 0) {
    const CrashSuspect noEffect;
    return source_(plan_.audio[tap.track], wanted, into);
  }
  SoundStage stage(*this, {tap.track, tap.effects - 1}, task_);
  const Range inside{std::clamp(stage.samples.start, wanted.start, wanted.end),
                     std::clamp(stage.samples.end, wanted.start, wanted.end)};
  Samples part;
  const auto take = [&](Range range, bool applies) {
    if (range.length() <= 0) return;
    makeSilent(part, into.size(), range.length());
    const CrashSuspect suspect(stage.effect.name, stage.timeOf(range.start));
    applies ? RegisteredSound::named(stage.effect.name).apply(stage, range, part) : stage.input(range, part);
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

Findings SoundRack::analyse(Tap tap, Task& task) {
  SoundStage stage(*this, tap, task);
  const auto analyser = RegisteredSound::named(stage.effect.name).analyse;
  return analyser != nullptr ? analyser(stage) : Findings{};
}

void SoundStage::shared(Tap sharer, Range wanted, Samples& into) {
  const Range own = rack_.samplesOf(rack_.plan_.audio.at(sharer.track).effects.at(sharer.effects));
  const Range heard{std::max(own.start, wanted.start), std::min(own.end, wanted.end)};
  makeSilent(into, format.layout.count(), wanted.length());
  if (heard.length() <= 0) return;
  Samples part;
  rack_.pull(sharer, heard, part);
  copyOverlap(part, heard.start, into, wanted.start);
}

}  // namespace cutty
