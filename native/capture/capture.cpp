#include "capture/capture.h"

#include <deque>
#include <numbers>

#include "audio/sample_math.h"
#include "capture/sinks.h"
#include "media/input.h"

namespace cutty {

namespace {

bool isCompressed(AVCodecID codec) {
  return !isOneOf(codec, {AV_CODEC_ID_RAWVIDEO, AV_CODEC_ID_WRAPPED_AVFRAME, AV_CODEC_ID_BMP}) &&
         av_get_exact_bits_per_sample(codec) == 0;
}

// Writes captured streams to a file. The first stream leads: recording starts and pauses at its frames, and the data of
// the other streams waits until the leader has passed it.
class Recording : public OutputStream {
 public:
  Recording(const CaptureJob& job, CaptureSources& sources, Muxer* muxer, CaptureControl& control, LiveFeed& live,
            std::function<bool()> isGivenUp)
      : job_(job), sources_(sources), control_(control), live_(live), isGivenUp_(std::move(isGivenUp)) {
    for (const CaptureSources::Stream& stream : sources.streams) {
      const AVCodecParameters& own = *stream.parameters;
      const bool isPicture = own.codec_type == AVMEDIA_TYPE_VIDEO;
      const std::optional<Encoding>& encoding = isPicture ? job.video : job.audio;
      if (muxer != nullptr && !encoding) continue;
      Lane& lane = lanes_.emplace_back(Lane{&stream});
      lane.isCopied = muxer != nullptr && job.mayCopy && isCompressed(own.codec_id) && muxer->container().holds(own);
      lane.isShown = job.isMonitored && (isPicture || control.peaks[0] < 0);
      if (!lane.isCopied || lane.isShown) lane.decoder = openDecoder(own, lane.isCopied ? 0 : 1);
      if (isPicture)
        control.displayAspect =
            (own.sample_aspect_ratio.num > 0 ? av_q2d(own.sample_aspect_ratio) : 1) * own.width / own.height;
      if (!isPicture) control.peaks[0] = control.peaks[1] = 0;
      if (muxer == nullptr) continue;
      lane.sink = lane.isCopied ? copyingSink(*muxer, stream) : encodingSink(*muxer, stream, *encoding);
      if (!stream.language.empty()) av_dict_set(&lane.sink->stream->metadata, "language", stream.language.c_str(), 0);
      account.push_back(std::string(isPicture ? "Picture (" : "Sound (") +
                        avcodec_get_name(lane.sink->stream->codecpar->codec_id) +
                        (lane.isCopied ? "): copied." : "): encoded."));
    }
    if (lanes_.empty()) throw Failure(job.sources[0].name + " gives nothing that can be recorded so.");
    control.isOpen = true;
  }

  Flicks position() const override { return 0; }

  bool advance(Task& /*task*/) override {
    if (std::optional<CapturedPacket> next = sources_.next()) take(*next);
    control_.dropped = sources_.dropped();
    // At the limit, the other streams get half a second to catch up with the last frame.
    const bool isFull =
        recorded_ >= job_.limit - kDust && led_ > gate_.kept.end + (lanes_.size() > 1 ? kSecond / 2 : 0);
    if (!isFull && !sources_.haveEnded() && !isGivenUp_()) return true;
    for (Lane& lane : lanes_) decode(lane, nullptr);
    closeGate();
    led_ = kForever;
    passFollowers();
    for (Lane& lane : lanes_) {
      if (lane.sink) lane.sink->finish(recorded_);
    }
    return false;
  }

  std::vector<std::string> account;

 private:
  struct Lane {
    const CaptureSources::Stream* source;
    Codec decoder;
    std::unique_ptr<CaptureSink> sink;
    bool isCopied = false;
    bool isShown = false;
    std::vector<CapturedUnit> waiting;
  };

  void take(CapturedPacket& next) {
    for (Lane& lane : lanes_) {
      if (lane.source->source != next.source || lane.source->index != next.packet->stream_index) continue;
      decode(lane, next.packet.get());
      const Flicks length = next.packet->duration > 0 || lane.source->parameters->width == 0
                                ? next.packet->duration
                                : startOfUnit(1, rateOfCapture(*lane.source));
      if (lane.isCopied) keep(lane, {{next.packet->pts, next.packet->pts + length}, std::move(next.packet)});
      return;
    }
  }

  // Decoding errors are ignored, since damage in a broadcast is no reason to stop.
  void decode(Lane& lane, const AVPacket* packet) {
    if (!lane.decoder || avcodec_send_packet(lane.decoder.get(), packet) < 0) return;
    for (Frame frame = makeFrame(); avcodec_receive_frame(lane.decoder.get(), frame.get()) >= 0; frame = makeFrame()) {
      const Flicks start = frame->best_effort_timestamp;
      const Flicks length = frame->nb_samples > 0 ? startOfUnit(frame->nb_samples, {frame->sample_rate, 1})
                                                  : startOfUnit(1, rateOfCapture(*lane.source));
      const SharedFrame decoded = std::move(frame);
      if (lane.isShown) show(decoded);
      if (lane.sink && !lane.isCopied && start != kNoTime) keep(lane, {{start, start + length}, nullptr, decoded});
    }
  }

  void show(const SharedFrame& frame) {
    if (frame->nb_samples == 0) return live_.show(frame);
    Samples sound(2);
    monitor_.append(*frame, sound);
    live_.add(sound);
    // Mono that is spread over two channels is 3 dB down, which would hide its clipping.
    const float gain = frame->ch_layout.nb_channels == 1 ? std::numbers::sqrt2_v<float> : 1;
    for (size_t side = 0; side < 2; ++side)
      control_.peaks[side] = std::max<float>(control_.peaks[side], gain * peakOf(sound[side].data(), lengthOf(sound)));
  }

  void keep(Lane& lane, CapturedUnit unit) {
    if (&lane != &lanes_.front()) {
      lane.waiting.push_back(std::move(unit));
      return passFollowers();
    }
    const bool isSingle = control_.isPaused && control_.framesAsked > 0 && !isOpen_ && unit.canStart();
    const bool isWanted = (!control_.isPaused || isSingle) && recorded_ < job_.limit - kDust;
    if (!isWanted) closeGate();
    if (isWanted && !isOpen_ && unit.canStart()) {
      gate_ = {{unit.time.start, kForever}, recorded_ - unit.time.start};
      // A recording of sound alone can end at the exact sample.
      if (job_.limit < kForever && lane.source->parameters->width == 0) gate_.kept.end = job_.limit - gate_.shift;
      isOpen_ = true;
    }
    if (isOpen_) control_.recorded = recorded_ = std::max(recorded_, lane.sink->write(unit, gate_));
    if (isSingle) --control_.framesAsked;
    led_ = std::max(led_, unit.time.end);
    passFollowers();
  }

  void closeGate() {
    if (std::exchange(isOpen_, false)) gate_.kept.end = recorded_ - gate_.shift;
  }

  // Writes what the leading stream has passed. If the picture freezes, the other streams wait at most three seconds.
  void passFollowers() {
    for (Lane& lane : lanes_) {
      const auto isEarly = [&](const CapturedUnit& unit) {
        return unit.time.end > led_ && unit.time.end > lane.waiting.back().time.end - 3 * kSecond;
      };
      const auto early = std::find_if(lane.waiting.begin(), lane.waiting.end(), isEarly);
      std::for_each(lane.waiting.begin(), early, [&](CapturedUnit& unit) { lane.sink->write(unit, gate_); });
      lane.waiting.erase(lane.waiting.begin(), early);
    }
  }

  const CaptureJob& job_;
  CaptureSources& sources_;
  CaptureControl& control_;
  LiveFeed& live_;
  std::function<bool()> isGivenUp_;
  SoundAdapter monitor_{{ChannelLayout("stereo"), LiveFeed::kRate}};
  std::deque<Lane> lanes_;
  Gate gate_;
  bool isOpen_ = false;
  Flicks led_ = -kForever;
  Flicks recorded_ = 0;
};

}  // namespace

std::vector<std::string> capture(const CaptureJob& job, CaptureControl& control, LiveFeed& live, Task& task) {
  const auto isGivenUp = [&] {
    try {
      task.report(0);
      return control.isStopped.load();
    } catch (const Cancelled&) {
      return true;
    }
  };
  const std::unique_ptr<LiveFeed, void (*)(LiveFeed*)> clearer(&live, [](LiveFeed* feed) { feed->clear(); });
  CaptureSources sources(job.sources, isGivenUp);
  if (sources.streams.empty() && isGivenUp()) throw Cancelled();
  if (sources.streams.empty())
    throw Failure(sources.fault().empty() ? job.sources[0].name + " gives neither picture nor sound."
                                          : sources.fault());

  std::optional<Muxer> muxer;
  if (job.destination) muxer.emplace(*job.destination);
  Recording recording(job, sources, muxer ? &*muxer : nullptr, control, live, isGivenUp);
  Task unwatched;
  if (muxer) muxer->run({&recording}, kSecond, unwatched);
  while (!muxer && recording.advance(unwatched)) {
  }
  if (!sources.fault().empty()) throw Failure(sources.fault());
  return recording.account;
}

}  // namespace cutty
