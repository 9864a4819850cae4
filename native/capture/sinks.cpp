#include "capture/sinks.h"

#include <cmath>

#include "compose/scaler.h"
#include "encode/encoded_streams.h"

namespace cutty {

namespace {

class CopyingSink : public CaptureSink {
 public:
  CopyingSink(Muxer& muxer, const CaptureSources::Stream& source) : muxer_(muxer) {
    stream = &muxer.addStream(*source.parameters, {1, 90'000});
    stream->sample_aspect_ratio = source.parameters->sample_aspect_ratio;
    if (source.parameters->codec_type == AVMEDIA_TYPE_VIDEO) stream->avg_frame_rate = rateOfCapture(source);
  }

  Flicks write(CapturedUnit& unit, const RecordedRange& range) override {
    AVPacket& packet = *unit.packet;
    if (!range.kept.contains(unit.time.start)) return 0;
    // After a pause, a reordered frame could be due before the frames written earlier, so keep the timestamps rising.
    last_ = packet.dts = std::max(packet.dts + range.shift, last_ + kMillisecond);
    packet.pts = std::max(packet.pts + range.shift, packet.dts);
    muxer_.write(*stream, packet, kFlickBase);
    return unit.time.end + range.shift;
  }

  void finish(Flicks /*length*/) override {}

 private:
  Muxer& muxer_;
  Flicks last_ = -kForever;
};

class PictureSink : public CaptureSink {
 public:
  PictureSink(Muxer& muxer, const CaptureSources::Stream& source, const Encoding& encoding) : muxer_(muxer) {
    const AVCodecParameters& own = *source.parameters;
    const auto pixels = own.format < 0 ? AV_PIX_FMT_YUV420P : static_cast<AVPixelFormat>(own.format);
    PlanFormat format{own.width, own.height,
                      own.sample_aspect_ratio.num > 0 ? own.sample_aspect_ratio : AVRational{1, 1},
                      rateOfCapture(source)};
    format.fieldOrder = isOneOf(own.field_order, {AV_FIELD_TT, AV_FIELD_BB}) ? own.field_order : AV_FIELD_PROGRESSIVE;
    format.colour = isRgb(pixels) ? Colour{AVCOL_SPC_BT709, AVCOL_RANGE_MPEG, AVCOL_PRI_BT709, AVCOL_TRC_BT709}
                                  : Colour{own.color_space, AVCOL_RANGE_MPEG, own.color_primaries, own.color_trc};
    encoder_ = makeVideoEncoder(encoding, format, pixels);
    // One I-frame each second, so that a file which is cut off is still seekable to its end.
    encoder_->gop_size = static_cast<int>(std::ceil(av_q2d(format.frameRate)));
    stream = &muxer.addStream(*encoder_, encoding);
  }

  // Writes at a constant rate, repeating the previous picture wherever the device has missed a frame.
  Flicks write(CapturedUnit& unit, const RecordedRange& range) override {
    const AVRational rate = encoder_->framerate;
    const double place = static_cast<double>(unit.time.start + range.shift) * av_q2d(rate) / kSecond;
    // Jitter alone neither drops nor repeats a frame.
    if (place > static_cast<double>(frames_) - 0.9) {
      while (last_ && place > static_cast<double>(frames_) + 0.9) send(last_.get());
      last_ = scaler_.convert(unit.frame, shapeOf(*encoder_));
      send(last_.get());
    }
    return startOfUnit(frames_, rate);
  }

  void finish(Flicks /*length*/) override { send(nullptr); }

 private:
  void send(const AVFrame* picture) {
    const Frame frame = picture != nullptr ? frameFor(*encoder_, *picture) : nullptr;
    if (frame) frame->pts = frames_++;
    encode(*encoder_, frame.get(), [&](AVPacket& packet) {
      packet.duration = 1;
      muxer_.write(*stream, packet, av_inv_q(encoder_->framerate));
    });
  }

  Muxer& muxer_;
  Codec encoder_;
  ThreadPool workers_;
  Scaler scaler_{workers_};
  SharedFrame last_;
  int64_t frames_ = 0;
};

class SoundSink : public CaptureSink {
 public:
  SoundSink(Muxer& muxer, const CaptureSources::Stream& source, const Encoding& encoding) : muxer_(muxer) {
    const ChannelLayout layout(source.parameters->ch_layout);
    Codec encoder = makeSoundEncoder(encoding, {layout, source.parameters->sample_rate});
    stream = &muxer.addStream(*encoder, encoding);
    rate_ = {encoder->sample_rate, 1};
    adapter_.emplace(SoundFormat{layout, rate_.num});
    waiting_.resize(layout.count());
    samples_.emplace(std::move(encoder), layout, 0, INT64_MAX, [this](int64_t, int64_t count, Samples& into, Task&) {
      makeSilent(into, waiting_.size(), count);
      copyOverlap(waiting_, 0, into, 0);
      for (auto& channel : waiting_)
        channel.erase(channel.begin(), channel.begin() + std::min<int64_t>(count, std::ssize(channel)));
    });
  }

  // Sound is written without a break as long as it stays within kSlack of its timestamps.
  Flicks write(CapturedUnit& unit, const RecordedRange& range) override {
    constexpr Flicks kSlack = 60 * kMillisecond;
    if (unit.time.end <= range.kept.start || unit.time.start >= range.kept.end) return 0;
    Samples own(waiting_.size());
    adapter_->append(*unit.frame, own);
    const int64_t reached = samples_->position() + lengthOf(waiting_);
    const int64_t stamped = nearestUnit(unit.time.start + range.shift, rate_);
    const bool isContinuous = std::exchange(rangeStart_, range.kept.start) == range.kept.start &&
                              std::abs(stamped - reached) < nearestUnit(kSlack, rate_);
    const int64_t first = isContinuous ? reached : stamped;
    const int64_t end = std::min(first + lengthOf(own),
                                 nearestUnit(std::min(range.kept.end, unit.time.end + kSecond) + range.shift, rate_));
    for (auto& channel : waiting_) channel.resize(std::max(end, reached) - samples_->position());
    copyOverlap(own, first, waiting_, samples_->position());
    while (lengthOf(waiting_) >= std::max(samples_->encoder().frame_size, 2048)) advance();
    return startOfUnit(std::max(end, reached), rate_);
  }

  void finish(Flicks length) override {
    samples_->endAt(nearestUnit(length, rate_));
    while (advance()) {
    }
  }

 private:
  bool advance() {
    Task unwatched;
    return samples_->advance(unwatched, [this](AVPacket& packet) { muxer_.write(*stream, packet, av_inv_q(rate_)); });
  }

  Muxer& muxer_;
  AVRational rate_{};
  std::optional<SoundAdapter> adapter_;
  std::optional<SampleEncoder> samples_;
  Samples waiting_;
  Flicks rangeStart_ = kForever;
};

}  // namespace

void SoundAdapter::append(const AVFrame& frame, Samples& into) {
  const SoundFormat own{ChannelLayout(frame.ch_layout), frame.sample_rate, static_cast<AVSampleFormat>(frame.format)};
  if (!resampler_ || own != from_) resampler_ = makeResampler(from_ = own, to_);
  appendConverted(*resampler_, frame.extended_data, frame.nb_samples, into);
}

AVRational rateOfCapture(const CaptureSources::Stream& source) {
  return source.rate.num > 0 && source.rate.den > 0 && av_q2d(source.rate) <= 240 ? source.rate : AVRational{30, 1};
}

std::unique_ptr<CaptureSink> copyingSink(Muxer& muxer, const CaptureSources::Stream& source) {
  return std::make_unique<CopyingSink>(muxer, source);
}

std::unique_ptr<CaptureSink> encodingSink(Muxer& muxer, const CaptureSources::Stream& source,
                                          const Encoding& encoding) {
  if (source.parameters->codec_type == AVMEDIA_TYPE_VIDEO)
    return std::make_unique<PictureSink>(muxer, source, encoding);
  return std::make_unique<SoundSink>(muxer, source, encoding);
}

}  // namespace cutty
