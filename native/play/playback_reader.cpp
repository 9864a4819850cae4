#include "play/playback_reader.h"

#include "audio/mixer.h"
#include "dsp/sample_math.h"
#include "dsp/warp.h"

namespace cutty {

PlaybackReader::PlaybackReader(SoundReaders& readers, PlayRange run, int rate)
    : readers_(readers),
      run_(run),
      rate_(rate),
      start_(nearestUnit(run.from, {rate, 1}) * (run.speed < 0 ? -1 : 1)),
      length_(run.speed == 0 ? 0
                             : std::llround(static_cast<double>(nearestUnit(run.until, {rate, 1}) -
                                                                nearestUnit(run.from, {rate, 1})) /
                                            run.speed)),
      buffer_(2) {}

// Mixes the samples `needed` into the buffer. Each is mixed once and in order, which is fastest for stateful effects.
void PlaybackReader::mixAhead(const TransportState& cue, Range needed, Task& task) {
  const int64_t spent = std::clamp<int64_t>(needed.start - bufferStart_, 0, lengthOf(buffer_));
  for (auto& channel : buffer_) channel.erase(channel.begin(), channel.begin() + spent);
  bufferStart_ = lengthOf(buffer_) == 0 ? needed.start : bufferStart_ + spent;
  const int64_t next = bufferStart_ + lengthOf(buffer_);
  if (next >= needed.end) return;
  const bool reverse = run_.speed < 0;
  // Each read in reverse costs a seek, so read at least a quarter of a second.
  const int64_t count = std::max<int64_t>(needed.end - next, reverse ? rate_ / 4 : 0);
  Mixer(readers_, cue.sound, {cue.sound.format.sound.layout, rate_})
      .mix(reverse ? -(next + count) : next, count, mix_, task);
  for (size_t side = 0; side < buffer_.size(); ++side) {
    std::vector<float>& channel = buffer_[side];
    channel.resize(channel.size() + count);
    for (size_t input = 0; input < mix_.size(); ++input)
      addScaled(mix_[input].data(), cue.gains.at(side).at(input), &*(channel.end() - count), count);
    if (reverse) std::reverse(channel.end() - count, channel.end());
  }
}

void PlaybackReader::read(const TransportState& cue, int64_t first, int64_t count, Samples& into, Task& task) {
  const int64_t heard = std::min(count, length_ - first);
  makeSilent(into, 2, std::max<int64_t>(heard, 0));
  if (heard > 0 && std::abs(run_.speed) == 1) {
    mixAhead(cue, {start_ + first, start_ + first + heard}, task);
    copyOverlap(buffer_, bufferStart_, into, start_ + first);
  } else if (heard > 0) {
    std::vector<double> positions(heard + 1);
    for (int64_t index = 0; index <= heard; ++index)
      positions[index] = static_cast<double>(start_) + static_cast<double>(first + index) * std::abs(run_.speed);
    mixAhead(cue, samplesUnder(positions), task);
    warp(buffer_, bufferStart_, positions, into);
  }
  const float fade = static_cast<float>(rate_) / 200;
  for (auto& channel : into) {
    for (int64_t index = 0; run_.soft && index < heard; ++index)
      channel[index] *= std::min(1.0F, static_cast<float>(std::min(first + index, length_ - 1 - first - index)) / fade);
    channel.resize(count);
  }
}

}  // namespace cutty
