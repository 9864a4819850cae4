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

class SoundStage;

struct SoundEffect {
  // Fills `into`, which has its size already, with those samples of the timeline. They lie within the effect.
  void (*apply)(SoundStage&, Range wanted, Samples& into);
  Findings (*analyse)(SoundStage&) = nullptr;
};
using RegisteredSound = Registered<SoundEffect>;

// Pulls sound through the effects of a plan's tracks, in the channels and at the rate of the mix.
class SoundRack {
 public:
  // Adds a track's clips to samples that are silent.
  using Source = std::function<void(const PlanTrack&, Range, Samples&)>;

  SoundRack(const Plan& plan, const SoundFormat& format, Quality quality, Memories& memories, const LiveFeed& live,
            Task& task, Source source)
      : plan_(plan),
        format_(format),
        quality_(quality),
        memories_(memories),
        live_(live),
        task_(task.silent()),
        source_(std::move(source)) {}

  void pull(Tap tap, Range wanted, Samples& into);
  // Of the effect that comes after the tap.
  Findings analyse(Tap tap, Task& task);

 private:
  friend class SoundStage;
  void make(Tap tap, Range wanted, Samples& into);
  Range samplesOf(const PlanEffect& effect) const;

  template <typename Memory>
  Memory& memory(int64_t serial) {
    return memories_.of<Memory>({plan_.stamp, serial, format_.rate, format_.layout.count()});
  }

  const Plan& plan_;
  const SoundFormat& format_;
  Quality quality_;
  Memories& memories_;
  const LiveFeed& live_;
  Task task_;
  Source source_;
  int depth_ = 0;
};

inline float gainOf(double decibels) { return static_cast<float>(std::pow(10, decibels / 20)); }

// All that an effect sees while it makes some samples.
class SoundStage {
 public:
  SoundStage(SoundRack& rack, Tap tap, Task& task)
      : effect(rack.plan_.audio.at(tap.track).effects.at(tap.effects)),
        format(rack.format_),
        rate(format.rate),
        samples(rack.samplesOf(effect)),
        task(task),
        rack_(rack),
        tap_(tap) {}

  const PlanEffect& effect;
  const SoundFormat& format;
  const int rate;
  // The effect's own.
  const Range samples;
  Task& task;

  Flicks timeOf(int64_t sample) const { return startOfUnit(sample, {rate, 1}); }
  int64_t sampleAt(Flicks time) const { return nearestUnit(time, {rate, 1}); }
  double at(std::string_view name, int64_t sample) const { return effect.curve(name).at(timeOf(sample)); }
  const LiveFeed& live() const { return rack_.live_; }
  // For parameters that have no keys.
  double operator[](std::string_view name) const { return at(name, samples.start); }
  bool is(std::string_view name, std::string_view choice) const { return effect.text(name) == choice; }
  // The sum of a curve from the start of the effect, in samples.
  double integralTo(const Curve& curve, int64_t sample) const {
    return (curve.integralTo(timeOf(sample)) - curve.integralTo(timeOf(samples.start))) * rate / kSecond;
  }

  void input(Range wanted, Samples& into) { rack_.pull(tap_, wanted, into); }
  // What goes into the effect on one of the other tracks that share it; silence where that one's copy does not reach.
  void shared(Tap sharer, Range wanted, Samples& into);

  // For an effect with memory. A `Processor(stage, first)` is made at sample `first`, and each `next(stage, at, block)`
  // gives the samples from `at` on. After a jump it starts again `preroll` seconds early, or with the effect.
  template <typename Processor>
  void stream(double preroll, Range wanted, Samples& into) {
    struct Flow {
      std::unique_ptr<Processor> processor;
      int64_t at = 0;
      Samples block;
    };
    // The meters cannot wait for long memories.
    const auto lead = static_cast<int64_t>(std::min(preroll, rack_.quality_ == Quality::draft ? 2 : 1e7) * rate);
    Flow flow = std::exchange(rack_.memory<Flow>(effect.serial), {});
    if (!flow.processor || wanted.start < flow.at || wanted.start - lead > flow.at + lengthOf(flow.block)) {
      const int64_t first = samples.start + std::max<int64_t>(0, wanted.start - lead - samples.start) / kBlock * kBlock;
      flow = {std::make_unique<Processor>(*this, first), first};
    }
    while (true) {
      copyOverlap(flow.block, flow.at, into, wanted.start);
      if (flow.at + lengthOf(flow.block) >= wanted.end) break;
      flow.at += lengthOf(flow.block);
      flow.processor->next(*this, flow.at, flow.block);
    }
    rack_.memory<Flow>(effect.serial) = std::move(flow);
  }

  // Processors take their settings once for each block of this many samples.
  static constexpr int kBlock = 256;
  static constexpr double kEndless = 1e7;

 private:
  SoundRack& rack_;
  Tap tap_;
};

}  // namespace cutty
