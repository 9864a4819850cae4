#include "audio/peaks.h"

#include <algorithm>
#include <cmath>

#include "dsp/sample_math.h"
#include "media/audio_decoder.h"

namespace cutty {

std::string readPeaks(const std::shared_ptr<const MediaFile>& file, int streamIndex, Task& task) {
  const StreamInfo& stream = file->stream(streamIndex, StreamKind::audio);
  const std::string name = file->identity() + "-" + std::to_string(streamIndex) + ".peaks1";
  if (auto stored = file->cache().get(name)) return std::move(*stored);

  AudioDecoder decoder(file, stream, task);
  const int64_t rate = stream.sound.rate;
  const int64_t seconds = unitsBefore(stream.extent.end, {1, 1});
  std::string peaks;
  Samples samples;
  for (int64_t second = 0; second < seconds; ++second) {
    task.report(static_cast<double>(second) / static_cast<double>(seconds));
    decoder.read(second * rate, rate, samples);
    for (int bin = 0; bin < kPeaksPerSecond; ++bin) {
      const int64_t from = bin * rate / kPeaksPerSecond;
      const int64_t to = (bin + 1) * rate / kPeaksPerSecond;
      float peak = 0;
      for (const auto& channel : samples) peak = std::max(peak, peakOf(channel.data() + from, to - from));
      peaks.push_back(static_cast<char>(std::lround(255 * std::sqrt(std::min(peak, 1.0F)))));
    }
  }
  file->cache().put(name, peaks);
  return peaks;
}

}  // namespace cutty
