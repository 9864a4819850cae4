#include "render/sound_feed.h"

#include <cmath>
#include <numbers>

namespace cutty {

SoundFeed::SoundFeed(MediaLibrary& library, const Plan& plan, Range range, const SoundFormat& format)
    : plan_(plan),
      range_(range),
      rate_{format.rate, 1},
      origin_(nearestUnit(range.start, rate_)),
      reach_(std::max(format.rate / 500, 4)),
      readers_(library),
      mixer_(readers_, plan, format) {}

void SoundFeed::smoothSeams(const std::vector<SourceClip>& sourceClips) {
  for (const PlanTrack& track : plan_.audio) {
    for (const PlanClip& clip : track.clipsIn(range_)) {
      for (const Flicks time : {clip.placed.start, clip.placed.end}) {
        const auto around = std::partition_point(sourceClips.begin(), sourceClips.end(),
                                                 [&](auto& each) { return each.clip.placed.end <= time; });
        const bool runsOn = around != sourceClips.end() && around->clip.placed.start < time;
        const PlanClip* starting = track.clipAt(time);
        const bool fades = starting != nullptr && starting->transition;
        if (!runsOn && !fades && time > range_.start && time < range_.end) seams_[nearestUnit(time, rate_) - origin_];
      }
    }
  }
}

void SoundFeed::follow(std::vector<SoundRun> runs, int64_t length) {
  runs_ = std::move(runs);
  for (SoundRun& run : runs_) {
    // Extend the runs past the ends of the output, so that an encoder's priming hears the sound go on.
    if (run.placed.start <= 0) run.placed.start = -kForever;
    if (run.placed.end >= length) run.placed.end = kForever;
    seams_[run.placed.start];
    seams_[run.placed.end];
  }
}

void SoundFeed::readUnsmoothed(int64_t first, int64_t count, Samples& into, Task& task) {
  mixer_.mix(origin_ + first, count, into, task);
  auto run = std::partition_point(runs_.begin(), runs_.end(), [&](auto& each) { return each.placed.end <= first; });
  for (; run != runs_.end() && run->placed.start < first + count; ++run) {
    const SourceClip& sourceClip = *run->sourceClip;
    if (std::exchange(readerStream_, sourceClip.stream) != sourceClip.stream)
      reader_ = std::make_unique<SoundReader>(sourceClip.file, *sourceClip.stream, rate_.num, task);
    const int64_t from = std::max(first, run->placed.start);
    reader_->read(from + run->offset, std::min(first + count, run->placed.end) - from, scratch_);
    for (size_t channel = 0; channel < std::min(into.size(), scratch_.size()); ++channel)
      std::ranges::copy(scratch_[channel], into[channel].begin() + (from - first));
  }
}

// A click is a bend in the wave far sharper than any near it.
bool SoundFeed::clicksAt(int64_t seam, Task& task) {
  constexpr float kInaudible = 0.002F;
  Samples around;
  readUnsmoothed(seam - reach_, 2 * reach_, around, task);
  return std::any_of(around.begin(), around.end(), [&](const std::vector<float>& samples) {
    float atSeam = 0;
    float nearby = kInaudible;
    for (int64_t index = 1; index + 1 < 2 * reach_; ++index) {
      float& sharpest = index == reach_ - 1 || index == reach_ ? atSeam : nearby;
      sharpest = std::max(sharpest, std::abs(samples[index - 1] - 2 * samples[index] + samples[index + 1]));
    }
    return atSeam > 2 * nearby;
  });
}

void SoundFeed::read(int64_t first, int64_t count, Samples& into, Task& task) {
  readUnsmoothed(first, count, into, task);
  for (auto seam = seams_.upper_bound(first - reach_); seam != seams_.end() && seam->first < first + count + reach_;
       ++seam) {
    auto& [at, clicks] = *seam;
    if (!clicks) clicks = clicksAt(at, task);
    if (!*clicks) continue;
    for (int64_t sample = std::max(first, at - reach_); sample < std::min(first + count, at + reach_); ++sample) {
      const double phase = std::numbers::pi * (static_cast<double>(sample - at) + 0.5) / static_cast<double>(reach_);
      for (auto& channel : into) channel[sample - first] *= static_cast<float>(0.5 - 0.5 * std::cos(phase));
    }
  }
}

}  // namespace cutty
