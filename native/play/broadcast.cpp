#include "play/broadcast.h"

#include <thread>

#include "compose/letterbox.h"
#include "compositor/compositor.h"
#include "encode/encoded_streams.h"
#include "play/playback_reader.h"

namespace cutty {
namespace {

constexpr int kBroadcastRate = 48'000;

// Makes the stream's pictures and sound, following the editor's transport. Times called `at` count from the stream's
// start.
class TransportFollower {
 public:
  TransportFollower(MediaLibrary& library, size_t cacheBytes, const SharedTransport& board, AVRational frameRate)
      : board_(board), frameRate_(frameRate), compositor_(library, cacheBytes), readers_(library, Quality::draft) {}

  TimedFrame picture(Flicks at, const PictureShape& shape, Task& task) {
    waitFor(at);
    takeCue(at);
    const AVRational rate = cue_->picture.format.frameRate;
    const Flicks place = seen_.after(at - takenAt_);
    const Flicks time = startOfUnit(unitsBefore(place + kTimeEpsilon, rate) - 1, rate);
    if (!shown_ || time != shownTime_) shown_ = draw(time, shape, task);
    shownTime_ = time;
    // A picture that was slow to draw is held for longer, so that the next is not late too.
    const int64_t next = std::max(nearestUnit(at, frameRate_) + 1, unitsBefore(flicksSince(origin_), frameRate_) - 1);
    return {shown_, {at, startOfUnit(next, frameRate_)}};
  }

  void sound(int64_t first, int64_t count, Samples& into, Task& task) {
    // The short burst of sound for a scrub is played whole. Any other sound stays in step with the picture.
    if (!readerStart_)
      readerStart_ = seen_.speed == 0 ? first : std::min(first, nearestUnit(takenAt_, {kBroadcastRate, 1}));
    orElse(
        [&] {
          if (reader_) reader_->read(*cue_, first - *readerStart_, count, into, task);
        },
        [&] { reader_.reset(); });
    if (!reader_) makeSilent(into, 2, count);
  }

 private:
  // Runs `instead` if `work` fails. The editor reports problems with media, so the stream simply goes on.
  template <typename Work, typename Instead>
  static void orElse(Work work, Instead instead) {
    try {
      work();
    } catch (const Cancelled&) {
      throw;
    } catch (const Failure&) {
      instead();
    }
  }

  // Sleeps until `at` is due. If a slow reader has held the stream up, the clock is reset rather than caught up with.
  void waitFor(Flicks at) {
    const auto due = std::chrono::microseconds(at / kMillisecond * 1000);
    if (at == 0 || flicksSince(origin_) - at > kSecond / 2) origin_ = std::chrono::steady_clock::now() - due;
    std::this_thread::sleep_until(origin_ + due);
  }

  void takeCue(Flicks at) {
    const std::shared_ptr<const TransportState> before = std::exchange(cue_, board_.latest());
    if (cue_ != before) shown_.reset();
    const Flicks present = cue_->seen.after(flicksSince(cue_->given));
    const auto leeway = static_cast<Flicks>(std::abs(cue_->seen.speed) * kSecond / 2);
    const bool isNew = !before || before->take != cue_->take;
    if (!isNew && std::abs(seen_.after(at - takenAt_) - present) <= leeway) return;
    seen_ = cue_->seen;
    PlayRange heard = cue_->heard;
    if (!isNew || std::abs(seen_.from - present) > leeway) seen_.from = heard.from = present;
    takenAt_ = at;
    reader_.emplace(readers_, heard, kBroadcastRate);
    readerStart_.reset();
  }

  SharedFrame draw(Flicks time, const PictureShape& shape, Task& task) {
    const Plan& plan = cue_->picture;
    Frame screen = screens_.take(shape);
    fillBlack(*screen);
    const Rectangle part = letterbox(plan.format.displayAspect(), shape.width, shape.height);
    const auto direction = seen_.speed == 0  ? Direction::none
                           : seen_.speed > 0 ? Direction::forward
                                             : Direction::backward;
    orElse(
        [&] {
          const SharedFrame frame = compositor_.render(plan, {time, startOfUnit(1, plan.format.frameRate), direction},
                                                       {part.width, part.height, shape.pixels, shape.colour},
                                                       seen_.speed == 0 ? Quality::best : Quality::draft, task);
          compositor_.scaler().draw(*frame, {}, {}, Kernel::nearest, *partOf(*screen, part));
        },
        [] {});
    return screen;
  }

  const SharedTransport& board_;
  const AVRational frameRate_;
  Compositor compositor_;
  SoundReaders readers_;
  FramePool screens_;
  std::chrono::steady_clock::time_point origin_;
  std::shared_ptr<const TransportState> cue_;
  PlayRange seen_;
  Flicks takenAt_ = 0;
  SharedFrame shown_;
  Flicks shownTime_ = 0;
  std::optional<PlaybackReader> reader_;
  std::optional<int64_t> readerStart_;
};

}  // namespace

void broadcast(MediaLibrary& library, size_t cacheBytes, const SharedTransport& board, const BroadcastJob& job,
               Task& task) {
  constexpr Flicks kYear = kSecond * 365 * 86'400;
  PlanFormat format;
  format.width = job.width;
  format.height = job.height;
  format.frameRate = job.frameRate;
  format.colour = {AVCOL_SPC_BT709, AVCOL_RANGE_MPEG, AVCOL_PRI_BT709, AVCOL_TRC_BT709};
  TransportFollower follower(library, cacheBytes, board, job.frameRate);
  Muxer muxer(job.destination);
  EncodedVideo pictures(
      muxer, job.video, format, AV_PIX_FMT_YUV420P, {0, kYear},
      [&](Flicks at, const PictureShape& shape, Task& silentTask) { return follower.picture(at, shape, silentTask); });
  EncodedSound sound(muxer, job.audio, {ChannelLayout("stereo"), kBroadcastRate}, kYear,
                     [&](int64_t first, int64_t count, Samples& into, Task& silentTask) {
                       follower.sound(first, count, into, silentTask);
                     });
  Task unreported = task.silent();
  muxer.run({&pictures, &sound}, kYear, unreported);
}

}  // namespace cutty
