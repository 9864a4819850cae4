#include "render/picture_feed.h"
#include <filesystem>
#include <fstream>
#include "encode/image.h"

namespace cutty {
namespace {

// A render reads each frame once, so it needs only room to read ahead. Effects need more, since they may look back or
// run backward.
size_t cacheBytesFor(const Plan& plan) {
  const bool hasEffects = std::ranges::any_of(plan.video, [](auto& track) {
    return !track.effects.empty() || std::ranges::any_of(track.clips, [](const PlanClip& clip) {
      return clip.isReversed() || clip.playedSource() != clip.source;
    });
  });
  return std::max(size_t{64} << 20, static_cast<size_t>(plan.format.width) * plan.format.height * 24) *
         (hasEffects ? 6 : 1);
}

Moment momentIn(const SourceClip& sourceClip, Flicks time) {
  const VideoInfo& video = sourceClip.stream->video;
  const Flicks rounding = video.timing.variable ? 0 : video.frameLength() / 4;
  return {std::max(sourceClip.firstLookup,
                   std::min(sourceClip.clip.sourceTime(time) + rounding, sourceClip.lastLookup - kMillisecond)),
          1, Direction::forward};
}

}  // namespace

PictureFeed::PictureFeed(MediaLibrary& library, const Plan& plan, std::span<const SourceClip> sourceClips,
                         Orientation orientation)
    : plan_(plan), sourceClips_(sourceClips), orientation_(orientation), compositor_(library, cacheBytesFor(plan)) {
  compositor_.footage().dropPastFrames();
}

const SourceClip* PictureFeed::sourceClipAt(Flicks time) const {
  const auto found = std::partition_point(sourceClips_.begin(), sourceClips_.end(),
                                          [&](auto& each) { return each.clip.placed.end <= time + kTimeEpsilon; });
  return found != sourceClips_.end() && found->clip.placed.start <= time + kTimeEpsilon ? &*found : nullptr;
}

void PictureFeed::prepare(Flicks time, Task& task) {
  const SourceClip* sourceClip = sourceClipAt(time);
  if (sourceClip == nullptr) return;
  compositor_.footage().nextFrame();
  compositor_.footage().prepare(plan_.sources[sourceClip->clip.source], momentIn(*sourceClip, time), task);
}

void PictureFeed::writeThumbnail(const SharedFrame& frame) {
  constexpr double kLongerSide = 320;
  const PlanFormat& format = plan_.format;
  const double aspect = format.width * av_q2d(format.pixelAspect) / format.height;
  const auto even = [](double side) { return std::max(2, 2 * static_cast<int>(std::lround(kLongerSide * side / 2))); };
  const std::string bytes =
      encodeImage({"mjpeg", {{"qmin", "5"}}, "yuvj420p"}, even(std::min(aspect, 1.0)), even(std::min(1 / aspect, 1.0)),
                  [&](const PictureShape& shape) {
                    return compositor_.scaler().convert(frame, shape, orientation_, Kernel::bilinear);
                  });
  std::ofstream(thumbnailPath_ + "~", std::ios::binary) << bytes;
  std::error_code ignored;
  std::filesystem::rename(thumbnailPath_ + "~", thumbnailPath_, ignored);
}

TimedFrame PictureFeed::at(Flicks time, const PictureShape& shape, Task& task) {
  TimedFrame picture = frameAt(time, shape, task);
  if (const auto now = std::chrono::steady_clock::now(); !thumbnailPath_.empty() && now >= nextThumbnail_) {
    nextThumbnail_ = now + std::chrono::seconds(1);
    writeThumbnail(picture.frame);
  }
  return picture;
}

TimedFrame PictureFeed::frameAt(Flicks time, const PictureShape& shape, Task& task) {
  const AVRational rate = plan_.format.frameRate;
  const int64_t next = unitsBefore(time + kTimeEpsilon, rate);
  const Moment onGrid{startOfUnit(next - 1, rate), startOfUnit(1, rate), Direction::forward};
  const SourceClip* sourceClip = sourceClipAt(time);
  if (sourceClip == nullptr) return {composed(onGrid, shape, task), {time, startOfUnit(next, rate)}};

  const PlanSource& source = plan_.sources[sourceClip->clip.source];
  Moment moment = momentIn(*sourceClip, time);
  compositor_.footage().nextFrame();
  SourcePicture picture = compositor_.footage().pictureOf(source, moment, task);
  while (sourceClip->place(picture.shown.end) <= time) {
    moment.time = picture.shown.end;
    compositor_.footage().nextFrame();
    picture = compositor_.footage().pictureOf(source, moment, task);
  }
  const Range shown{time, sourceClip->place(picture.shown.end)};
  const PictureShape& usual = sourceClip->stream->video.shape;
  // Transparency must be composited onto black. A plain conversion would drop the alpha and reveal hidden colours.
  const bool flattens = mayBeTransparent(usual.pixels) && !hasAlpha(shape.pixels);
  if (!flattens && picture.orientation == orientation_ && picture.frame->width == usual.width &&
      picture.frame->height == usual.height) {
    return {compositor_.scaler().convert(picture.frame, shape), shown};
  }
  moment.time -= sourceClip->clip.sourceTime(0);
  return {composed(sourceClip->stream->video.timing.variable ? moment : onGrid, shape, task), shown};
}

SharedFrame PictureFeed::composed(Moment moment, const PictureShape& shape, Task& task) {
  PictureShape upright = shape;
  if (orientation_.transpose) std::swap(upright.width, upright.height);
  return compositor_.scaler().convert(compositor_.render(plan_, moment, upright, Quality::best, task), shape,
                                      orientation_.inverse());
}

}  // namespace cutty
