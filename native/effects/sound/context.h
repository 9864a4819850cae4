// What an audio effect is, what it is given, and how samples are pulled through a track's effects.
#pragma once

#include <cmath>
#include <functional>
#include <utility>

#include "compose/plan.h"
#include "compose/scaler.h"
#include "effects/registry.h"
#include "media/live_feed.h"
#include "media/samples.h"
#include "media/task.h"

namespace cutty {

class SoundEffectContext;

struct SoundEffect {
  // Fills `into`, which is already sized, with the samples `wanted` of the timeline. These lie within the effect.
  void (*apply)(SoundEffectContext&, Range wanted, Samples& into);
  AnalysisResult (*analyse)(SoundEffectContext&) = nullptr;
};
using SoundRegistration = EffectRegistration<SoundEffect>;

// Pulls sound through the effects of a plan's tracks, in the channels and at the rate of the mix.
class SoundEffectRunner {
 public:
  // Adds a track's clips to a silent buffer.
  using Source = std::function<void(const PlanTrack&, Range, Samples&)>;

  SoundEffectRunner(const Plan& plan, const SoundFormat& format, Quality quality, EffectStateCache& effectStates,
                    const LiveFeed& live, Task& task, Source source)
      : plan_(plan),
        format_(format),
        quality_(quality),
        effectStates_(effectStates),
        live_(live),
        task_(task.silent()),
        source_(std::move(source)) {}

  void pull(Tap tap, Range wanted, Samples& into);
  // Runs the analysis of the effect that comes after `tap`.
  AnalysisResult analyse(Tap tap, Task& task);

 private:
  friend class SoundEffectContext;
  void make(Tap tap, Range wanted, Samples& into);
  Range samplesOf(const PlanEffect& effect) const;

  template <typename State>
  State& state(int64_t serial) {
    return effectStates_.of<State>({plan_.stamp, serial, format_.rate, format_.layout.count()});
  }

  const Plan& plan_;
  const SoundFormat& format_;
  Quality quality_;
  EffectStateCache& effectStates_;
  const LiveFeed& live_;
  Task task_;
  Source source_;
  int depth_ = 0;
};

inline float gainOf(double decibels) { return static_cast<float>(std::pow(10, decibels / 20)); }

// Everything that an effect can use while it makes a block of samples: its parameters and its input.
class SoundEffectContext {
 public:
  SoundEffectContext(SoundEffectRunner& runner, Tap tap, Task& task)
      : effect(runner.plan_.audio.at(tap.track).effects.at(tap.effects)),
        format(runner.format_),
        rate(format.rate),
        samples(runner.samplesOf(effect)),
        task(task),
        runner_(runner),
        tap_(tap) {}

  const PlanEffect& effect;
  const SoundFormat& format;
  const int rate;
  // The samples of the timeline that the effect covers.
  const Range samples;
  Task& task;

  Flicks timeOf(int64_t sample) const { return startOfUnit(sample, {rate, 1}); }
  int64_t sampleAt(Flicks time) const { return nearestUnit(time, {rate, 1}); }
  double at(std::string_view name, int64_t sample) const { return effect.curve(name).at(timeOf(sample)); }
  const LiveFeed& live() const { return runner_.live_; }
  // The value of a parameter that has no keyframes.
  double operator[](std::string_view name) const { return at(name, samples.start); }
  bool is(std::string_view name, std::string_view choice) const { return effect.text(name) == choice; }
  // The integral of a curve from the start of the effect, in samples.
  double integralTo(const Curve& curve, int64_t sample) const {
    return (curve.integralTo(timeOf(sample)) - curve.integralTo(timeOf(samples.start))) * rate / kSecond;
  }

  void input(Range wanted, Samples& into) { runner_.pull(tap_, wanted, into); }
  // Reads the effect's input on another track that shares it. It is silent outside the range of that track's copy.
  void shared(Tap sharer, Range wanted, Samples& into);

  // Runs an effect that depends on earlier samples. A `Processor(context, first)` is made at sample `first`, and each
  // `next(context, at, block)` gives the samples from `at` on. After a seek, a new processor starts `preroll` seconds
  // early, or at the start of the effect.
  template <typename Processor>
  void stream(double preroll, Range wanted, Samples& into) {
    struct StreamState {
      std::unique_ptr<Processor> processor;
      int64_t at = 0;
      Samples block;
    };
    // Playback and meters cannot wait for a long preroll, so draft quality limits it to two seconds.
    const auto lead = static_cast<int64_t>(std::min(preroll, runner_.quality_ == Quality::draft ? 2 : 1e7) * rate);
    StreamState current = std::exchange(runner_.state<StreamState>(effect.serial), {});
    if (!current.processor || wanted.start < current.at || wanted.start - lead > current.at + lengthOf(current.block)) {
      const int64_t first = samples.start + std::max<int64_t>(0, wanted.start - lead - samples.start) / kBlock * kBlock;
      current = {std::make_unique<Processor>(*this, first), first};
    }
    while (true) {
      copyOverlap(current.block, current.at, into, wanted.start);
      if (current.at + lengthOf(current.block) >= wanted.end) break;
      current.at += lengthOf(current.block);
      current.processor->next(*this, current.at, current.block);
    }
    runner_.state<StreamState>(effect.serial) = std::move(current);
  }

  // Processors read their parameters once for each block of this many samples.
  static constexpr int kBlock = 256;
  static constexpr double kEndless = 1e7;

 private:
  SoundEffectRunner& runner_;
  Tap tap_;
};

}  // namespace cutty
