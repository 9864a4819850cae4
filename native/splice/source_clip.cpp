#include "splice/source_clip.h"

#include "compose/footage_reader.h"

namespace cutty {
namespace {

// Picks the same frames as the compositor would.
void findFrames(SourceClip& sourceClip, AVRational rate) {
  const StreamInfo& stream = *sourceClip.stream;
  PlanClip& clip = sourceClip.clip;
  const Flicks frame = startOfUnit(1, rate);
  const Flicks leeway = lookupTime(stream, {0, frame});
  if (!stream.video.timing.variable) {
    const int64_t first = unitsBefore(clip.sourceStart + leeway + 1 - stream.extent.start, rate) - 1;
    clip.sourceStart = stream.extent.start + startOfUnit(first, rate);
  }
  // Beyond its ends a stream repeats its first or last frame, which cannot be copied.
  const Flicks early =
      startOfUnit(std::max<int64_t>(0, nearestUnit(stream.extent.start - clip.sourceStart, rate)), rate);
  const Flicks late = startOfUnit(
      std::max<int64_t>(0, nearestUnit(clip.sourceTime(clip.placed.end) - stream.extent.end - kTimeEpsilon, rate)),
      rate);
  clip.sourceStart += early;
  clip.placed = {clip.placed.start + early, clip.placed.end - late};

  const Flicks end = clip.sourceTime(clip.placed.end);
  const bool variable = stream.video.timing.variable;
  sourceClip.firstLookup =
      variable && clip.sourceStart <= stream.extent.start ? stream.extent.start : clip.sourceStart + leeway;
  sourceClip.lastLookup = !variable                              ? end - frame / 4
                          : end + frame / 2 >= stream.extent.end ? end - frame / 10
                                                                 : end - frame + leeway;
}

}  // namespace

Flicks SourceClip::place(Flicks frame) const {
  if (frame <= firstLookup) return clip.placed.start;
  if (frame > lastLookup) return clip.placed.end;
  const VideoInfo& video = stream->video;
  const Flicks time = clip.placed.start + frame - clip.sourceStart;
  // The rounding of a coarse time base must not turn a constant rate into a variable one.
  const Flicks onGrid = startOfUnit(nearestUnit(time, video.timing.rate), video.timing.rate);
  const Flicks slack = std::min(2 * stream->tick(), video.frameLength() / 4);
  return !video.timing.variable && std::abs(time - onGrid) <= slack + kTimeEpsilon ? onGrid : time;
}

std::vector<SourceClip> sourceClipsOf(MediaLibrary& library, const Plan& plan, const std::vector<PlanClip>& clips,
                                      StreamKind kind, bool exactCuts, Task& task) {
  std::vector<SourceClip> sourceClips;
  for (const PlanClip& clip : clips) {
    const PlanSource& source = plan.sources.at(clip.source);
    const auto file = library.open(source.path, task);
    SourceClip sourceClip{file, &file->stream(source.stream, kind), clip};
    if (!file->reading().filtersFor(sourceClip.stream->parameters->codec_type).empty()) continue;
    // A clip with alpha is not copied where another track might show through. The project may not know of the alpha.
    const auto overlaps = [&](const PlanTrack& track) { return !track.clipsIn(clip.placed).empty(); };
    if (hasAlpha(sourceClip.stream->video.shape.pixels) && std::ranges::count_if(plan.video, overlaps) > 1) continue;
    if (exactCuts) {
      sourceClip.firstLookup = clip.sourceStart + kTimeEpsilon;
      sourceClip.lastLookup = clip.sourceTime(clip.placed.end) - kTimeEpsilon;
    } else if (kind == StreamKind::video) {
      findFrames(sourceClip, plan.format.frameRate);
    }
    if (sourceClip.clip.placed.length() > kTimeEpsilon) sourceClips.push_back(std::move(sourceClip));
  }
  return sourceClips;
}

const SourceClip& mainClipOf(const std::vector<SourceClip>& sourceClips) {
  std::map<const StreamInfo*, Flicks> lengths;
  for (const SourceClip& sourceClip : sourceClips) lengths[sourceClip.stream] += sourceClip.clip.placed.length();
  return *std::max_element(sourceClips.begin(), sourceClips.end(),
                           [&](auto& a, auto& b) { return lengths[a.stream] < lengths[b.stream]; });
}

}  // namespace cutty
