#include "compose/footage_reader.h"

namespace cutty {

namespace {

Moment atOwnRate(Moment moment, const PlanSource& source, const StreamInfo& stream) {
  if (source.rate.num == 0) return moment;
  const int64_t frame = unitsBefore(moment.time + kTimeEpsilon, source.rate) - 1;
  return {startOfUnit(frame, stream.video.timing.rate), stream.video.frameLength(), moment.direction, moment.reader};
}

}  // namespace

Flicks lookupTime(const StreamInfo& stream, Moment moment) {
  if (stream.video.still) return 0;
  const Flicks frame = std::min(moment.span, stream.video.frameLength());
  const Flicks leeway = stream.video.timing.variable ? frame * 49 / 100 : frame / 10;
  return moment.time + std::max(leeway, std::min(stream.tick(), kMillisecond) / 2);
}

void FootageReader::nextFrame() {
  // An idle decoder saves a start-up when its file comes round again, but holds its reference frames.
  constexpr size_t kMaxIdle = 2;
  ++frameCount_;
  const std::shared_ptr<HardwareDevice> before = std::exchange(hardware_, library_.hardware());
  if (before != hardware_) cursors_.clear();
  std::stable_sort(cursors_.begin(), cursors_.end(), [](auto& a, auto& b) { return a.lastUse > b.lastUse; });
  const auto busy =
      std::count_if(cursors_.begin(), cursors_.end(), [&](auto& c) { return c.lastUse >= frameCount_ - 1; });
  if (cursors_.size() > busy + kMaxIdle) cursors_.resize(busy + kMaxIdle);
}

SourcePicture FootageReader::pictureOf(const PlanSource& source, Moment moment, Task& task) {
  const auto file = library_.open(source.path, task);
  const StreamInfo& stream = file->stream(source.stream, StreamKind::video);
  const Flicks time = lookupTime(stream, atOwnRate(moment, source, stream));
  VideoReader& reader = readerFor(file, stream, time, true, moment.reader);
  const TimedFrame found = reader.frameAt(time, moment.direction);
  // Going forward, old frames are seldom wanted again, and fresh memory costs more than reused.
  if (moment.direction == Direction::forward) cache_.dropOneBeyond(24 + 12 * cursors_.size());
  if (moment.direction == Direction::forward && !keepsPast_ && moment.reader == 0)
    cache_.dropBefore(reader.source(), found.shown.start);
  return {found.frame, stream.video.pixelAspect, stream.video.orientation,
          found.shown, stream.video.fieldOrder,  time - found.frame->pts >= stream.video.frameLength() / 2};
}

void FootageReader::prepare(const PlanSource& source, Moment moment, Task& task) {
  const auto file = library_.open(source.path, task);
  const StreamInfo& stream = file->stream(source.stream, StreamKind::video);
  const Flicks time = lookupTime(stream, atOwnRate(moment, source, stream));
  readerFor(file, stream, time, false).prepare(time, moment.direction);
}

// The nearest decoder of the source that is not serving another place.
VideoReader& FootageReader::readerFor(const std::shared_ptr<const MediaFile>& file, const StreamInfo& stream,
                                      Flicks time, bool now, size_t user) {
  const std::string source = VideoReader::sourceName(*file, stream);
  Cursor* nearest = nullptr;
  for (Cursor& cursor : cursors_) {
    const bool taken =
        cursor.lastUse == frameCount_ && (cursor.time != time || !now) && (user == 0 || cursor.user != user);
    if (cursor.reader->source() != source || taken) continue;
    if (nearest == nullptr || std::abs(cursor.time - time) < std::abs(nearest->time - time)) nearest = &cursor;
  }
  if (nearest == nullptr)
    nearest = &cursors_.emplace_back(Cursor{std::make_unique<VideoReader>(file, stream, cache_, hardware_)});
  nearest->time = time;
  nearest->user = user;
  nearest->lastUse = frameCount_;
  return *nearest->reader;
}

}  // namespace cutty
