#include "media/audio_decoder.h"

#include <algorithm>

namespace cutty {
namespace {

// Lossy decoders need the packets before a sample: overlapped blocks, MP3's bit reservoir, Opus's predictors.
Flicks prerollOf(const AVCodecParameters& sound) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(sound.codec_id);
  const bool lossy = descriptor == nullptr || (descriptor->props & AV_CODEC_PROP_LOSSY) != 0;
  return lossy ? std::max(kSecond / 2, startOfUnit(16384, {sound.sample_rate, 1})) : kSecond / 10;
}

}  // namespace

AudioDecoder::AudioDecoder(std::shared_ptr<const MediaFile> file, const StreamInfo& stream, Task& task)
    : file_(std::move(file)),
      stream_(stream),
      rate_{stream.sound.rate, 1},
      packets_(*file_, stream, task),
      filter_(file_->path(), file_->reading().audioFilters),
      window_(stream.sound.layout.count()) {}

void AudioDecoder::read(int64_t first, int64_t count, Samples& into) {
  into.resize(window_.size());
  for (auto& channel : into) channel.assign(count, 0);
  const int64_t from = std::max(first, nearestUnit(stream_.extent.start, rate_));
  const int64_t to = std::min(first + count, nearestUnit(stream_.extent.end, rate_));
  if (from >= to) return;

  const int64_t second = rate_.num;
  if (positioned_ && from < windowStart_ && from > windowStart_ - second) {
    // Reading backward: one seek then serves many reads.
    seek(from - second);
  } else if (!positioned_ || from < windowStart_ || from > windowEnd() + 2 * second) {
    seek(from);
  }
  while (windowEnd() < to && !finished_) decodeMore();

  const int64_t available = std::min(to, windowEnd()) - from;
  for (size_t channel = 0; channel < window_.size() && available > 0; ++channel) {
    std::copy_n(window_[channel].begin() + (from - windowStart_), available, into[channel].begin() + (from - first));
  }
  const int64_t stale = std::min(from, windowEnd()) - second - windowStart_;
  if (stale > second) {
    for (auto& channel : window_) channel.erase(channel.begin(), channel.begin() + stale);
    windowStart_ += stale;
  }
}

void AudioDecoder::seek(int64_t sample) {
  packets_.seek(startOfUnit(sample, rate_) - prerollOf(*stream_.parameters));
  // Flushing leaves some decoders with state from before, which would make the result depend on the order of reads.
  codec_ = openDecoder(*stream_.parameters, 1, file_->reading());
  filter_.flush();
  converter_.reset();
  for (auto& channel : window_) channel.clear();
  windowStart_ = sample;
  nextSample_ = nearestUnit(stream_.extent.start, rate_);
  waitingAt_.reset();
  positioned_ = true;
  finished_ = false;
}

void AudioDecoder::decodeMore() {
  if (waitingAt_) {
    // A long gap is filled a second at a time, so that it costs no memory until it is read.
    const int64_t silence = std::min<int64_t>(*waitingAt_ - windowEnd(), rate_.num);
    for (auto& channel : window_) channel.resize(channel.size() + silence);
    if (windowEnd() < *waitingAt_) return;
    waitingAt_.reset();
    place(*frame_);
    return;
  }
  // A decoder may refuse a packet until it has returned EAGAIN, so errors are retried first.
  constexpr int kMaxFailures = 8;
  int result = filter_.receive(*codec_, *frame_);
  for (int failures = 0; result < 0 && result != AVERROR(EAGAIN) && result != AVERROR_EOF && failures < kMaxFailures;
       ++failures) {
    noteDamage();
    result = filter_.receive(*codec_, *frame_);
  }
  if (result == AVERROR_EOF) {
    finished_ = true;
  } else if (result < 0) {
    const Packet packet = packets_.read();
    if (packet && packet->size == 0) return;
    if (avcodec_send_packet(codec_.get(), packet.get()) >= 0) return;
    finished_ = !packet;
    if (packet) noteDamage();
  } else if ((frame_->flags & AV_FRAME_FLAG_DISCARD) == 0 && frame_->sample_rate > 0) {
    const int64_t stamped = frame_->pts != kNoTime ? nearestUnit(frame_->pts, rate_) : nextSample_;
    // Resampling delays the samples a little, which must not be taken for a gap.
    const int64_t slack = frame_->sample_rate == rate_.num ? 1 : 64;
    if (!converter_ || std::abs(stamped - nextSample_) > slack) nextSample_ = stamped;
    if (nextSample_ > windowEnd()) {
      waitingAt_ = nextSample_;
    } else {
      place(*frame_);
    }
  }
}

// Errors before the first good frame are ignored, since the first packets after a seek may be fragments.
void AudioDecoder::noteDamage() const {
  if (converter_) file_->damage().note(startOfUnit(nextSample_, rate_));
}

// Appends the part of `frame`, which starts at `nextSample_`, that lies past the window.
void AudioDecoder::place(const AVFrame& frame) {
  const SoundFormat decoded{ChannelLayout(frame.ch_layout), frame.sample_rate,
                            static_cast<AVSampleFormat>(frame.format)};
  if (!converter_ || !(decoded == decodedFormat_)) {
    converter_ = makeResampler(decoded, stream_.sound);
    decodedFormat_ = decoded;
  }
  const int64_t before = lengthOf(window_);
  const int made = appendConverted(*converter_, frame.extended_data, frame.nb_samples, window_);
  const int64_t overlap = std::min<int64_t>(windowStart_ + before - nextSample_, made);
  for (auto& channel : window_) channel.erase(channel.begin() + before, channel.begin() + before + overlap);
  nextSample_ += made;
}

}  // namespace cutty
