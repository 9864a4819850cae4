#include "capture/capture.h"

#include <deque>
#include <numbers>

#include "capture/sinks.h"
#include "dsp/sample_math.h"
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
            std::function<bool()> shouldStop)
      : job_(job), sources_(sources), control_(control), live_(live), shouldStop_(std::move(shouldStop)) {
    for (const CaptureSources::Stream& stream : sources.streams) {
      const AVCodecParameters& own = *stream.parameters;
      const bool isPicture = own.codec_type == AVMEDIA_TYPE_VIDEO;
      const std::optional<Encoding>& encoding = isPicture ? job.video : job.audio;
      if (muxer != nullptr && !encoding) continue;
      StreamState& state = streams_.emplace_back(StreamState{&stream});
      state.isCopied = muxer != nullptr && job.mayCopy && isCompressed(own.codec_id) && muxer->container().holds(own);
      state.isShown = job.isMonitored && (isPicture || control.peaks[0] < 0);
      if (!state.isCopied || state.isShown) state.decoder = openDecoder(own, state.isCopied ? 0 : 1);
      if (isPicture)
        control.displayAspect =
            (own.sample_aspect_ratio.num > 0 ? av_q2d(own.sample_aspect_ratio) : 1) * own.width / own.height;
      if (!isPicture) control.peaks[0] = control.peaks[1] = 0;
      if (muxer == nullptr) continue;
      state.sink = state.isCopied ? copyingSink(*muxer, stream) : encodingSink(*muxer, stream, *encoding);
      if (!stream.language.empty()) av_dict_set(&state.sink->stream->metadata, "language", stream.language.c_str(), 0);
      summary.push_back(std::string(isPicture ? "Picture (" : "Sound (") +
                        avcodec_get_name(state.sink->stream->codecpar->codec_id) +
                        (state.isCopied ? "): copied." : "): encoded."));
    }
    if (streams_.empty())
      throw Failure(job.sources[0].name + " has no stream that can be recorded with this preset and type of file.");
    control.isOpen = true;
  }

  Flicks position() const override { return 0; }

  bool advance(Task& /*task*/) override {
    if (std::optional<CapturedPacket> next = sources_.next()) take(*next);
    control_.dropped = sources_.dropped();
    // At the limit, the other streams get half a second to catch up with the last frame.
    const bool isFull = recorded_ >= job_.limit - kTimeEpsilon &&
                        leaderTime_ > range_.kept.end + (streams_.size() > 1 ? kSecond / 2 : 0);
    if (!isFull && !sources_.haveEnded() && !shouldStop_()) return true;
    for (StreamState& state : streams_) decode(state, nullptr);
    endRange();
    leaderTime_ = kForever;
    writeFollowers();
    for (StreamState& state : streams_) {
      if (state.sink) state.sink->finish(recorded_);
    }
    return false;
  }

  std::vector<std::string> summary;

 private:
  struct StreamState {
    const CaptureSources::Stream* source;
    Codec decoder;
    std::unique_ptr<CaptureSink> sink;
    bool isCopied = false;
    bool isShown = false;
    std::vector<CapturedUnit> waiting;
  };

  void take(CapturedPacket& next) {
    for (StreamState& state : streams_) {
      if (state.source->source != next.source || state.source->index != next.packet->stream_index) continue;
      decode(state, next.packet.get());
      const Flicks length = next.packet->duration > 0 || state.source->parameters->width == 0
                                ? next.packet->duration
                                : startOfUnit(1, rateOfCapture(*state.source));
      if (state.isCopied) keep(state, {{next.packet->pts, next.packet->pts + length}, std::move(next.packet)});
      return;
    }
  }

  // Decoding errors are ignored, since damage in a broadcast is no reason to stop.
  void decode(StreamState& state, const AVPacket* packet) {
    if (!state.decoder || avcodec_send_packet(state.decoder.get(), packet) < 0) return;
    for (Frame frame = makeFrame(); avcodec_receive_frame(state.decoder.get(), frame.get()) >= 0; frame = makeFrame()) {
      const Flicks start = frame->best_effort_timestamp;
      const Flicks length = frame->nb_samples > 0 ? startOfUnit(frame->nb_samples, {frame->sample_rate, 1})
                                                  : startOfUnit(1, rateOfCapture(*state.source));
      const SharedFrame decoded = std::move(frame);
      if (state.isShown) show(decoded);
      if (state.sink && !state.isCopied && start != kNoTime) keep(state, {{start, start + length}, nullptr, decoded});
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

  void keep(StreamState& state, CapturedUnit unit) {
    if (&state != &streams_.front()) {
      state.waiting.push_back(std::move(unit));
      return writeFollowers();
    }
    const bool isSingle = control_.isPaused && control_.framesAsked > 0 && !isOpen_ && unit.canStart();
    const bool isWanted = (!control_.isPaused || isSingle) && recorded_ < job_.limit - kTimeEpsilon;
    if (!isWanted) endRange();
    if (isWanted && !isOpen_ && unit.canStart()) {
      range_ = {{unit.time.start, kForever}, recorded_ - unit.time.start};
      // A recording of sound alone can end at the exact sample.
      if (job_.limit < kForever && state.source->parameters->width == 0) range_.kept.end = job_.limit - range_.shift;
      isOpen_ = true;
    }
    if (isOpen_) control_.recorded = recorded_ = std::max(recorded_, state.sink->write(unit, range_));
    if (isSingle) --control_.framesAsked;
    leaderTime_ = std::max(leaderTime_, unit.time.end);
    writeFollowers();
  }

  void endRange() {
    if (std::exchange(isOpen_, false)) range_.kept.end = recorded_ - range_.shift;
  }

  // Writes what the leading stream has passed. If the picture freezes, the other streams wait at most three seconds.
  void writeFollowers() {
    for (StreamState& state : streams_) {
      const auto isEarly = [&](const CapturedUnit& unit) {
        return unit.time.end > leaderTime_ && unit.time.end > state.waiting.back().time.end - 3 * kSecond;
      };
      const auto early = std::find_if(state.waiting.begin(), state.waiting.end(), isEarly);
      std::for_each(state.waiting.begin(), early, [&](CapturedUnit& unit) { state.sink->write(unit, range_); });
      state.waiting.erase(state.waiting.begin(), early);
    }
  }

  const CaptureJob& job_;
  CaptureSources& sources_;
  CaptureControl& control_;
  LiveFeed& live_;
  std::function<bool()> shouldStop_;
  SoundAdapter monitor_{{ChannelLayout("stereo"), LiveFeed::kRate}};
  std::deque<StreamState> streams_;
  RecordedRange range_;
  bool isOpen_ = false;
  Flicks leaderTime_ = -kForever;
  Flicks recorded_ = 0;
};

}  // namespace

std::vector<std::string> capture(const CaptureJob& job, CaptureControl& control, LiveFeed& live, Task& task) {
  const auto shouldStop = [&] {
    try {
      task.report(0);
      return control.isStopped.load();
    } catch (const Cancelled&) {
      return true;
    }
  };
  const std::unique_ptr<LiveFeed, void (*)(LiveFeed*)> clearer(&live, [](LiveFeed* feed) { feed->clear(); });
  CaptureSources sources(job.sources, shouldStop);
  if (sources.streams.empty() && shouldStop()) throw Cancelled();
  if (sources.streams.empty())
    throw Failure(sources.failure().empty() ? job.sources[0].name + " has neither picture nor sound."
                                            : sources.failure());

  std::optional<Muxer> muxer;
  if (job.destination) muxer.emplace(*job.destination);
  Recording recording(job, sources, muxer ? &*muxer : nullptr, control, live, shouldStop);
  Task unwatched;
  if (muxer) muxer->run({&recording}, kSecond, unwatched);
  while (!muxer && recording.advance(unwatched)) {
  }
  if (!sources.failure().empty()) throw Failure(sources.failure());
  return recording.summary;
}

}  // namespace cutty
