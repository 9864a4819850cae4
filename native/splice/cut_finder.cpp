#include "splice/cut_finder.h"

#include "compose/footage_reader.h"
#include "compose/planes.h"
#include "media/retime.h"
#include "media/video_decoder.h"

namespace cutty {
namespace {

constexpr int kMaxReorderDistance = 17;

size_t hashOf(const AVFrame& frame) {
  const auto pixels = static_cast<AVPixelFormat>(frame.format);
  size_t hash = 0;
  for (int index = 0; index < av_pix_fmt_count_planes(pixels); ++index) {
    const Plane plane = planeOf(frame, index);
    const size_t rowBytes = static_cast<size_t>(plane.width) * (depthOf(pixels) > 8 ? 2 : 1);
    for (int y = 0; y < plane.height; ++y)
      hash = hash * 31 + std::hash<std::string_view>()({plane.row<char>(y), rowBytes});
  }
  return hash;
}

// Decodes packets to check that they are sound. It uses only this thread, so that FFmpeg's logged errors are known to
// be its own.
class TrialDecoder {
 public:
  explicit TrialDecoder(const StreamInfo& stream) : codec_(openDecoder(*stream.parameters, 1)) { forget(); }

  // A null packet drains the decoder.
  void decode(const AVPacket* packet) {
    damaged_ |= avcodec_send_packet(codec_.get(), packet) < 0;
    while (avcodec_receive_frame(codec_.get(), frame_.get()) >= 0) {
      damaged_ |= frame_->decode_error_flags != 0;
      hashes[frame_->pts] = hashOf(*frame_);
    }
  }
  // Sends the two fields of an H.264 picture separately, as a transport stream stores them. FFmpeg's output differs
  // slightly if they come in one packet.
  void decodeAsStored(AVPacket& picture, const AVCodecParameters& parameters) {
    const int whole = picture.size;
    int starts = 0;
    for (const ByteSpan unit :
         splitUnits(framingOf(parameters) == kStartCodes ? bytesIn(picture) : ByteSpan(), kStartCodes)) {
      // The top bit is set if first_mb_in_slice is 0, so the second such slice starts the second field.
      if (!isSlice(parameters.codec_id, unit) || (unit[1] & 0x80) == 0 || ++starts != 2) continue;
      picture.size = static_cast<int>(unit.data() - 3 - picture.data);
      decode(&picture);
      picture.data += picture.size;
      picture.size = whole - picture.size;
    }
    decode(&picture);
  }
  void forget() {
    clearLoggedError();
    damaged_ = false;
  }
  bool sawErrors() const { return damaged_ || errorWasLogged(); }

  std::map<Flicks, size_t> hashes;

 private:
  Codec codec_;
  Frame frame_ = makeFrame();
  bool damaged_ = false;
};

}  // namespace

CutFinder::CutFinder(const MediaFile& file, const StreamInfo& stream, Task& task)
    : file_(file),
      stream_(stream),
      task_(task.silent()),
      pictures_(file, stream, {framingOf(*stream.parameters), NalPackaging::ParameterSetMode::atSeams}, task),
      depth_(std::max(stream.video.reorderDepth, stream.parameters->video_delay)) {}

// The presentation times of the pictures near `time`, in decode order, with enough margin for reordering.
std::vector<Flicks> CutFinder::timesAround(Flicks time) {
  const int reach = depth_ > 0 ? kMaxReorderDistance : 1;
  pictures_.seek(time - reach * stream_.video.frameLength());
  std::vector<Flicks> times;
  sawEnd_ = false;
  for (int past = 0; past <= reach && !sawEnd_;) {
    task_.report(0);
    const Packet packet = pictures_.read();
    sawEnd_ = !packet;
    if (packet) times.push_back(packet->pts);
    if (packet && (past > 0 || packet->pts > time)) ++past;
  }
  depth_ = std::max(depth_, reorderDepthOf(times));
  return times;
}

Flicks CutFinder::frameAt(Flicks time) {
  Flicks frame = stream_.extent.start;
  for (const Flicks each : timesAround(time)) frame = each <= time ? std::max(frame, each) : frame;
  return frame;
}

std::optional<CopyRun> CutFinder::findStart(Flicks from, Flicks to) {
  constexpr int kMaxFailures = 3;
  pictures_.seek(from);
  int past = 0;
  for (Packet packet = pictures_.read(); packet && past < kMaxReorderDistance;) {
    task_.report(0);
    Packet next = pictures_.read();
    if (packet->pts > to) ++past;
    Flicks earliest = packet->pts;
    for (; isKey(*packet) && next && next->pts < packet->pts && !isKey(*next); next = pictures_.read())
      earliest = std::min(earliest, next->pts);
    const bool keepsLeading = isKey(*packet) && earliest >= from && pictures_.syntax().isClosed(*packet);
    const Flicks first = keepsLeading ? earliest : packet->pts;
    if (isKey(*packet) && first >= from && first <= to) {
      const CopyRun run{
          .key = packet->pts, .first = first, .rewrite = pictures_.syntax().mustRewrite(*packet, earliest < first)};
      if (!run.rewrite) return run;
      if (failedRestarts_ < kMaxFailures) {
        const bool clean = restartsCleanly(run);
        failedRestarts_ = clean ? 0 : failedRestarts_ + 1;
        if (clean) return run;
      }
    }
    packet = std::move(next);
  }
  return std::nullopt;
}

// Finds the end of a run. A run can stop wherever every picture so far is shown before every later one.
bool CutFinder::findEnd(CopyRun& run, Flicks last, bool beyond) {
  const std::vector<Flicks> times = timesAround(last);
  std::vector<Flicks> earliestFrom(times.size() + 1, kForever);
  for (size_t index = times.size(); index-- > 0;) earliestFrom[index] = std::min(times[index], earliestFrom[index + 1]);
  const bool mayBeCutOff = sawEnd_ && stream_.usesPacketIndex;

  bool found = false;
  Flicks latest = -kForever;
  for (size_t count = 1; count <= times.size() && !(found && run.end > last); ++count) {
    latest = std::max(latest, times[count - 1]);
    if (latest > (beyond ? stream_.extent.end - stream_.video.frameLength() / 2 : last)) break;
    if (latest >= earliestFrom[count] || latest < run.first) continue;
    if (count == times.size() && mayBeCutOff && !lastPictureIsWhole(times.back())) break;
    run.last = latest;
    run.end = earliestFrom[count];
    found = true;
  }
  return found;
}

std::optional<CopyRun> CutFinder::runWithin(Flicks first, Flicks last) {
  std::optional<CopyRun> run = findStart(frameAt(first), last);
  return run && findEnd(*run, last, false) ? run : std::nullopt;
}

std::optional<CopyRun> CutFinder::runAround(Flicks first, Flicks last) {
  std::optional<CopyRun> run;
  Flicks to = frameAt(first);
  for (Flicks back = kSecond / 2; !run && to >= stream_.extent.start; back *= 2) {
    Flicks from = std::max(to - back, stream_.extent.start);
    const Flicks before = from - 1;
    while (const std::optional<CopyRun> later = findStart(from, to)) from = (run = later)->first + 1;
    to = before;
  }
  if (!run) run = findStart(first, last);
  return run && findEnd(*run, last, true) ? run : std::nullopt;
}

// Checks a rewritten start by decoding it: it must give no errors, and exactly the source's pixels.
bool CutFinder::restartsCleanly(const CopyRun& run) {
  constexpr size_t kDecoded = 24;
  constexpr size_t kRewritten = 150;
  TrialDecoder trial(stream_);
  size_t count = 0;
  try {
    CodedPictureReader reader(file_, stream_, {framingOf(*stream_.parameters), NalPackaging::ParameterSetMode::atSeams},
                              task_);
    reader.startRun(run);
    trial.forget();
    for (Packet packet; count < kRewritten && (packet = reader.readRun()); ++count) {
      if (count < kDecoded) trial.decodeAsStored(*packet, *stream_.parameters);
    }
  } catch (const Unspliceable&) {
    return false;
  }
  trial.decode(nullptr);
  if (trial.sawErrors() || trial.hashes.size() != std::min(count, kDecoded)) return false;

  VideoDecoder reference(file_, stream_, 0, task_);
  const auto frameAt = [&](Flicks time) {
    std::optional<TimedFrame> found;
    while (!found || !found->shown.contains(time)) found = reference.stepToward(time, time);
    return *found;
  };
  TimedFrame frame = frameAt(run.first - 1);
  return std::all_of(trial.hashes.begin(), trial.hashes.end(), [&](auto& entry) {
    if (!frame.shown.contains(entry.first)) frame = frameAt(entry.first);
    return hashOf(*frame.frame) == entry.second;
  });
}

// A recording that was cut off may end in half a picture.
bool CutFinder::lastPictureIsWhole(Flicks time) {
  TrialDecoder trial(stream_);
  pictures_.seek(time);
  bool corrupt = false;
  while (const Packet packet = pictures_.read()) {
    trial.forget();
    trial.decode(packet.get());
    corrupt = (packet->flags & AV_PKT_FLAG_CORRUPT) != 0;
  }
  trial.decode(nullptr);
  return !corrupt && !trial.sawErrors();
}

std::vector<Range> copyableAround(const MediaFile& file, const StreamInfo& stream, const std::vector<Range>& ranges,
                                  Task& task) {
  if (!isSpliceable(stream.parameters->codec_id)) return ranges;
  CutFinder finder(file, stream, task);
  const Flicks frame = stream.video.frameLength();
  std::vector<Range> widened;
  for (const Range range : ranges) {
    const auto run =
        finder.runAround(lookupTime(stream, {range.start, frame}), lookupTime(stream, {range.end - frame, frame}));
    widened.push_back(run ? Range{run->first, std::min(run->end, stream.extent.end)} : range);
  }
  return widened;
}

}  // namespace cutty
