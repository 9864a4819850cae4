#include "audio/mixer.h"

#include <cmath>
#include <numbers>

#include "dsp/sample_math.h"
#include "dsp/stretch.h"
#include "dsp/warp.h"

namespace cutty {
namespace {

constexpr double kSilence = -96;
constexpr double kQuarterTurn = std::numbers::pi / 2;

// The gain of a speaker at `place`, which falls as the sound is panned away from it.
double balance(double pan, float place) {
  return pan * place < 0 ? std::cos(kQuarterTurn * pan) * (std::abs(pan) < 1 ? 1 : 0) : 1;
}

}  // namespace

Mixer::Mixer(SoundReaders& readers, const Plan& plan, SoundFormat format)
    : readers_(readers), plan_(plan), format_(std::move(format)), rate_{format_.rate, 1} {
  for (int channel = 0; channel < format_.layout.count(); ++channel) {
    const std::string name = format_.layout.nameOf(channel);
    const float side = name.ends_with('L') ? -1 : name.ends_with('R') ? 1 : 0;
    const float front = name.starts_with('F') ? 1 : name.starts_with('B') || name.starts_with('S') ? -1 : 0;
    speakers_.push_back({side, front, name.ends_with('C') && format_.layout.count() > 1});
  }
}

void Mixer::mix(int64_t first, int64_t count, Samples& into, Task& task) {
  readers_.nextBlock();
  sum(first, count, into, task);
}

void Mixer::sum(int64_t first, int64_t count, Samples& into, Task& task) {
  makeSilent(into, format_.layout.count(), count);
  peaks_.assign(plan_.audio.size(), 0);
  const Range block{first, first + count};
  for (size_t index = 0; index < plan_.audio.size(); ++index) {
    const PlanTrack& track = plan_.audio[index];
    const Range times{startOfUnit(block.start - 1, rate_), startOfUnit(block.end + 1, rate_)};
    if (track.mute.isConstantIn(times) && track.mute.at(times.start) >= 0.5) continue;
    if (track.hasEffectIn(times)) {
      effectRunner(task).pull({index, track.effects.size()}, block, track_);
    } else if (track.clipsIn(times).empty()) {
      continue;
    } else {
      makeSilent(track_, into.size(), count);
      addClips(track, block, track_, task);
    }
    addTrack(track, block, into);
    for (const auto& channel : track_) peaks_[index] = std::max(peaks_[index], peakOf(channel.data(), count));
  }
}

SoundEffectRunner Mixer::effectRunner(Task& task) {
  return {plan_,
          format_,
          readers_.quality,
          readers_.effectStates,
          readers_.live,
          task,
          [this, &task](const PlanTrack& track, Range block, Samples& into) { addClips(track, block, into, task); }};
}

void Mixer::addClips(const PlanTrack& track, Range block, Samples& into, Task& task) {
  for (const PlanClip& clip : track.clipsIn({startOfUnit(block.start - 1, rate_), startOfUnit(block.end + 1, rate_)}))
    addClip(track, clip, block, into, task);
}

void Mixer::addClip(const PlanTrack& track, const PlanClip& clip, Range block, Samples& into, Task& task) {
  const int64_t start = nearestUnit(clip.placed.start, rate_);
  const Range heard{std::max(block.start, start), std::min(block.end, nearestUnit(clip.placed.end, rate_))};
  if (heard.length() <= 0) return;
  const int64_t length = clip.transition ? nearestUnit(clip.transition->length, rate_) : 0;
  const Range crossing{heard.start, std::min(heard.end, start + length)};
  const auto fade = [&](bool in) {
    for (int64_t sample = crossing.start; sample < crossing.end; ++sample) {
      const double progress = static_cast<double>(sample - start) / static_cast<double>(length);
      const double share = in ? progress : 1 - progress;
      const auto gain = static_cast<float>(clip.transition->equalPower ? std::sin(kQuarterTurn * share) : share);
      for (auto& channel : clip_) channel[sample - heard.start] *= gain;
    }
  };
  if (const PlanClip* before = crossing.length() > 0 ? track.before(clip) : nullptr) {
    readClip(track, *before, crossing, task);
    fade(false);
    route(plan_.sources[before->playedSource()], heard.start - block.start, into);
  }
  readClip(track, clip, heard, task);
  fade(true);
  route(plan_.sources[clip.playedSource()], heard.start - block.start, into);
}

void Mixer::readClip(const PlanTrack& track, const PlanClip& clip, Range samples, Task& task) {
  const PlanSource& source = plan_.sources[clip.playedSource()];
  if (!clip.isRetimed() && track.runsNormally({clip.placed.start, startOfUnit(samples.end, rate_)})) {
    // Rounding the offset, not each end, lets the halves of a split clip join without a seam.
    readSource(source, samples.start + nearestUnit(clip.sourceTime(0), rate_), samples.length(), clip_, task);
  } else {
    readRetimed(track, clip, samples, task);
  }
  if (!clip.settings || (!clip.settings->fadeIn && !clip.settings->fadeOut)) return;
  for (int64_t sample = samples.start; sample < samples.end; ++sample) {
    const auto level = static_cast<float>(clip.settings->fadeLevel(track.clipTime(clip, startOfUnit(sample, rate_))));
    for (auto& channel : clip_) channel[sample - samples.start] *= level;
  }
}

void Mixer::readRetimed(const PlanTrack& track, const PlanClip& clip, Range samples, Task& task) {
  const PlanSource& source = plan_.sources[clip.playedSource()];
  const auto positionOf = [&](int64_t sample) {
    return track.sourceTime(clip, startOfUnit(sample, rate_)) * rate_.num / kSecond;
  };
  const auto read = [&](Range wanted, Samples& into) { readSource(source, wanted.start, wanted.length(), into, task); };
  if (clip.settings && clip.settings->keepsPitch && source.nested) {
    // The halves of a split clip have the same key, so the second goes on from the first.
    const EffectStateCache::Key key{plan_.stamp, source.nested->audio.at(0).serial, clip.sourceTime(0), format_.rate};
    return readers_.effectStates.of<TimeStretcher>(key).read({format_.rate, clip.isReversed(), positionOf, read},
                                                             samples, clip_);
  }
  positions_.clear();
  for (int64_t sample = samples.start; sample <= samples.end; ++sample) positions_.push_back(positionOf(sample));
  // Sound in reverse is made forward, and then turned round.
  if (clip.isReversed()) std::ranges::reverse(positions_);
  const Range needed = samplesUnder(positions_);
  read(needed, unwarped_);
  warp(unwarped_, needed.start, positions_, clip_);
  if (!clip.isReversed()) return;
  for (auto& channel : clip_) std::ranges::reverse(channel);
}

void Mixer::readSource(const PlanSource& source, int64_t first, int64_t count, Samples& into, Task& task) {
  if (!source.nested) return readers_.read(source, format_.rate, first, count, into, task);
  Mixer(readers_, *source.nested, {source.nested->format.sound.layout, format_.rate}).sum(first, count, into, task);
}

void Mixer::route(const PlanSource& source, int64_t offset, Samples& into) {
  for (size_t output = 0; output < std::min(source.gains.size(), into.size()); ++output) {
    for (size_t input = 0; input < std::min(source.gains[output].size(), clip_.size()); ++input) {
      const float gain = source.gains[output][input];
      if (gain != 0) addScaled(clip_[input].data(), gain, into[output].data() + offset, clip_[input].size());
    }
  }
}

// Applies a track's fade, mute and pan, and adds it to the mix. Curves that change are evaluated for every sample.
void Mixer::addTrack(const PlanTrack& track, Range block, Samples& into) {
  const Range times{startOfUnit(block.start, rate_), startOfUnit(block.end, rate_)};
  const bool panMoves = !track.pan.isConstantIn(times) || !track.depth.isConstantIn(times);
  const bool fadeMoves = !track.fade.isConstantIn(times) || !track.mute.isConstantIn(times);
  const auto timeOf = [&](int64_t index) { return startOfUnit(block.start + index, rate_); };
  gains_.resize(block.length());
  for (int64_t index = 0; index < block.length(); ++index) {
    if (index > 0 && !fadeMoves) {
      gains_[index] = gains_[0];
      continue;
    }
    const double level = track.fade.at(timeOf(index));
    gains_[index] =
        level <= kSilence || track.mute.at(timeOf(index)) >= 0.5 ? 0 : static_cast<float>(std::pow(10, level / 20));
  }
  for (size_t channel = 0; channel < into.size(); ++channel) {
    const Speaker speaker = speakers_[channel];
    float share = 1;
    for (int64_t index = 0; index < block.length(); ++index) {
      if (index == 0 || panMoves) {
        const double pan = track.pan.at(timeOf(index));
        share = static_cast<float>((speaker.isCentre ? balance(-std::abs(pan), 1) : balance(pan, speaker.side)) *
                                   balance(track.depth.at(timeOf(index)), speaker.front));
      }
      into[channel][index] += track_[channel][index] *= gains_[index] * share;
    }
  }
}

}  // namespace cutty
