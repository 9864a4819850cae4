#include "audio/mixer.h"

#include "audio/sample_math.h"

namespace cutty {

void Mixer::mix(int64_t first, int64_t count, Samples& into, Task& task) {
  const AVRational rate{format_.rate, 1};
  into.resize(format_.layout.count());
  for (auto& channel : into) channel.assign(count, 0);
  const Range around{startOfUnit(first - 1, rate), startOfUnit(first + count + 1, rate)};
  for (size_t index = 0; index < tracks_.size(); ++index) {
    for (const PlanClip& clip : tracks_[index].clipsIn(around)) {
      const int64_t from = std::max(first, nearestUnit(clip.placed.start, rate));
      const int64_t to = std::min(first + count, nearestUnit(clip.placed.end, rate));
      if (from >= to) continue;
      // Rounding the offset, not each end, lets the halves of a split clip join without a seam.
      const int64_t offset = nearestUnit(clip.sourceTime(0), rate);
      read(cursors_[index], clip.source, from + offset, to - from, task);

      const auto& gains = plan_.sources[clip.source].gains;
      for (size_t output = 0; output < std::min(gains.size(), into.size()); ++output) {
        for (size_t input = 0; input < std::min(gains[output].size(), scratch_.size()); ++input) {
          const float gain = gains[output][input] * tracks_[index].level;
          if (gain != 0) addScaled(scratch_[input].data(), gain, into[output].data() + (from - first), to - from);
        }
      }
    }
  }
}

void Mixer::read(Cursor& cursor, size_t index, int64_t first, int64_t count, Task& task) {
  const PlanSource& source = plan_.sources[index];
  if (cursor.source != index) cursor = {index};
  if (const Plan* nested = source.nested.get()) {
    if (!cursor.nested)
      cursor.nested = std::make_unique<Mixer>(library_, *nested, nested->audio,
                                              SoundFormat{nested->format.sound.layout, format_.rate});
    return cursor.nested->mix(first, count, scratch_, task);
  }
  if (!cursor.reader) {
    const auto file = library_.open(source.path, task);
    cursor.reader =
        std::make_unique<SoundReader>(file, file->stream(source.stream, StreamKind::audio), format_.rate, task);
  }
  cursor.reader->read(first, count, scratch_);
}

}  // namespace cutty
