#include "media/video_decoder.h"

#include "media/av_versions.h"

#include <algorithm>

namespace cutty {

VideoDecoder::VideoDecoder(const MediaFile& file, const StreamInfo& stream, int threads, Task& task,
                           HardwareDevice* hardware, std::shared_ptr<PictureAllocator> allocator)
    : file_(file),
      stream_(stream),
      hardware_(file.reading().videoFilters.empty() ? hardware : nullptr),
      packets_(file, stream, task),
      codec_(openDecoder(*stream.parameters, threads, file.reading(),
                         hardware_ != nullptr ? hardware_->device() : nullptr)),
      filter_(file.path(), file.reading().videoFilters) {
  buffers_.attach(*codec_, std::move(allocator));
}

SharedFrame VideoDecoder::firstFrame() { return decodeCleanStart(-kForever); }

std::optional<TimedFrame> VideoDecoder::stepToward(Flicks goal, Flicks wantedFrom) {
  if (!canReach(goal)) seek(goal, wantedFrom);
  SharedFrame next = decode(wantedFrom);
  while (next && next->pts <= held_->pts) next = decode(wantedFrom);
  if (!next && buffers_.damaged.exchange(false)) file_.damage().note(held_->pts);
  if (!next && endedTooSoon()) {
    latestStart_ = firstSent_ - 1;
    held_.reset();
    return std::nullopt;
  }

  TimedFrame done{std::move(held_), {heldFrom_, next ? next->pts : kForever}};
  held_ = std::move(next);
  heldFrom_ = done.shown.end;
  if (done.frame->pts >= completeFrom_) return done;
  // The picture that should have ended the skipping was damaged, so this one takes its place.
  if (done.shown.end > completeFrom_) return TimedFrame{done.frame, {completeFrom_, done.shown.end}};
  return std::nullopt;
}

bool VideoDecoder::canReach(Flicks goal) const {
  if (!held_ || goal < heldFrom_ || goal < completeFrom_) return false;
  constexpr int kFramesWorthASeek = 8;
  const Flicks keyframe = packets_.keyframeBefore(goal);
  return keyframe <=
         std::max(keyframeTried_, std::max(latestSent_, held_->pts) + kFramesWorthASeek * stream_.video.frameLength());
}

// When it starts at an open GOP just before the end, the H.264 decoder withholds its last frames.
bool VideoDecoder::endedTooSoon() const {
  constexpr int kMaxReorderDepth = 16;
  return !packets_.rewound() && held_->pts < latestSent_ &&
         latestSent_ - firstSent_ <= kMaxReorderDepth * stream_.video.frameLength() && firstSent_ <= latestStart_;
}

// Key flags cannot be trusted, so this retries earlier until it gets a complete frame at or before the goal.
void VideoDecoder::seek(Flicks goal, Flicks wantedFrom) {
  Flicks aim = std::min(goal, latestStart_);
  for (Flicks back = 1;; back = std::max(back * 2, kSecond / 2)) {
    packets_.seek(aim);
    keyframeTried_ = packets_.keyframeBefore(goal);
    avcodec_flush_buffers(codec_.get());
    filter_.flush();
    firstSent_ = kNoTime;
    latestSent_ = latestUnwanted_ = completeFrom_ = -kForever;
    draining_ = false;
    buffers_.damaged = false;
    held_.reset();
    held_ = decodeCleanStart(wantedFrom);
    if (packets_.rewound()) {
      if (!held_) throw Failure(file_.path() + " has no frame that can be decoded.");
      heldFrom_ = -kForever;
      return;
    }
    if (held_ && held_->pts <= goal) {
      heldFrom_ = held_->pts;
      return;
    }
    aim = (firstSent_ != kNoTime ? std::min(aim, firstSent_) : aim) - back;
  }
}

SharedFrame VideoDecoder::decodeCleanStart(Flicks wantedFrom) {
  while (SharedFrame frame = decode(wantedFrom)) {
    // In an open GOP, pictures shown before the keyframe refer to the previous GOP.
    const bool leading = frame->pts < firstSent_;
    // A first frame that is no I-frame can still be complete: an edit list hides the frames before it, and the H.264
    // decoder withholds incomplete ones.
    const bool whole = isKeyFrame(*frame) || frame->pict_type == AV_PICTURE_TYPE_I ||
                       codec_->codec_id == AV_CODEC_ID_H264 || startedOnKey_;
    if (whole && (!leading || packets_.rewound())) return frame;
  }
  return nullptr;
}

SharedFrame VideoDecoder::decode(Flicks wantedFrom) {
  Frame frame = makeFrame();
  // A damaged packet costs its frame and no more; a decoder that fails without end is taken to have finished.
  constexpr int kMaxFailures = 64;
  for (int failures = 0; failures < kMaxFailures;) {
    const int result = filter_.receive(*codec_, *frame);
    if (result == AVERROR_EOF) break;
    if (result == AVERROR(ENOMEM)) throw std::bad_alloc();
    const bool failed = result < 0 && result != AVERROR(EAGAIN);
    if (failed) buffers_.damaged = true;
    if (result >= 0) {
      if (frame->pts == kNoTime) frame->pts = held_ ? held_->pts + stream_.video.frameLength() : firstSent_;
      // Errors before the first complete picture after a seek are expected, and are not reported as damage.
      if ((buffers_.damaged.exchange(false) || frame->decode_error_flags != 0) &&
          (held_ || (startedOnKey_ && packets_.rewound())))
        file_.damage().note(frame->pts);
      return hardware_ != nullptr ? hardware_->fetch(std::move(frame), file_.path()) : std::move(frame);
    }
    // A decoder may refuse a packet until it has returned EAGAIN, so errors are retried first.
    if (draining_ || (failed && failures < kMaxFailures / 2)) {
      ++failures;
    } else {
      failures = 0;
      send(wantedFrom);
    }
  }
  return nullptr;
}

void VideoDecoder::send(Flicks wantedFrom) {
  const Packet packet = packets_.read();
  if (!packet) {
    draining_ = true;
    avcodec_send_packet(codec_.get(), nullptr);
    return;
  }
  // An empty packet repeats the frame before, but a decoder would take it for the end.
  if (packet->size == 0) return;
  const bool hidden = (packet->flags & AV_PKT_FLAG_DISCARD) != 0;
  if (firstSent_ == kNoTime) {
    firstSent_ = packet->pts;
    startedOnKey_ = (packet->flags & AV_PKT_FLAG_KEY) != 0 && (hidden || packets_.rewound());
  }
  if (!hidden) latestSent_ = std::max(latestSent_, packet->pts);

  // A picture that no other refers to need not be decoded once a later one is known to come before the goal.
  const bool skippable = codec_->codec_id == AV_CODEC_ID_H264 && stream_.video.fieldOrder == AV_FIELD_PROGRESSIVE &&
                         packet->pts < latestUnwanted_ && file_.reading().videoFilters.empty();
  codec_->skip_frame = skippable ? AVDISCARD_NONREF : AVDISCARD_DEFAULT;
  if (skippable) completeFrom_ = latestUnwanted_;
  if (packet->pts <= wantedFrom && !hidden) latestUnwanted_ = std::max(latestUnwanted_, packet->pts);
  if (avcodec_send_packet(codec_.get(), packet.get()) < 0) buffers_.damaged = true;
}

}  // namespace cutty
