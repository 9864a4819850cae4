#include "render/level_meter.h"

#include <cmath>

#include "media/input.h"

namespace cutty {

void LevelMeter::add(const Samples& block) {
  channels_ = block.size();
  loudness_.add(block);
  addPeaks(block);
}

void LevelMeter::addPeaks(const Samples& block) {
  for (const float peak : detector_.peaksOf(block, peak_)) peak_ = std::max(peak_, peak);
}

SoundLevel LevelMeter::finish() {
  Samples silence;
  makeSilent(silence, channels_, TruePeakDetector::kDelay);
  if (channels_ > 0) addPeaks(silence);
  return {loudness_.integrated(), 20 * std::log10(peak_)};
}

PacketLevelMeter::PacketLevelMeter(const AVCodecParameters& stream, Flicks length)
    : format_{ChannelLayout(stream.ch_layout), stream.sample_rate},
      decoder_(openDecoder(stream, 1)),
      heard_{stream.initial_padding, stream.initial_padding + nearestUnit(length, {stream.sample_rate, 1})},
      meter_(format_) {}

void PacketLevelMeter::add(const AVPacket& packet) {
  // An empty packet only carries side data, and would flush the decoder.
  if (packet.size > 0) decode(&packet);
}

SoundLevel PacketLevelMeter::finish() {
  decode(nullptr);
  return meter_.finish();
}

void PacketLevelMeter::decode(const AVPacket* packet) {
  check(avcodec_send_packet(decoder_.get(), packet), "Cannot decode the sound to measure its loudness");
  const Frame frame = makeFrame();
  while (avcodec_receive_frame(decoder_.get(), frame.get()) >= 0) {
    if (!converter_) {
      const bool isRenamed = frame->ch_layout.nb_channels == format_.layout.count();
      converter_ = makeResampler({isRenamed ? format_.layout : ChannelLayout(frame->ch_layout), frame->sample_rate,
                                  static_cast<AVSampleFormat>(frame->format)},
                                 format_);
    }
    Samples all(format_.layout.count());
    const int64_t start = decoded_;
    decoded_ += appendConverted(*converter_, frame->extended_data, frame->nb_samples, all);
    const int64_t first = std::max(start, heard_.start);
    Samples heard;
    makeSilent(heard, all.size(), std::max<int64_t>(0, std::min(decoded_, heard_.end) - first));
    copyOverlap(all, start, heard, first);
    meter_.add(heard);
  }
}

}  // namespace cutty
