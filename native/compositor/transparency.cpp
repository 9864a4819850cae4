#include "compositor/transparency.h"

#include "compositor/compositor.h"

namespace cutty {
namespace {

constexpr size_t kMaxSampledFrames = 48;
constexpr int kFramesSampledInClip = 7;

bool hasTransparentPixel(const AVFrame& planar) {
  if (planeCount(planar) <= kColourPlanes) return false;
  const Plane alpha = planeOf(planar, kAlphaPlane);
  // Lossy codecs leave opaque alpha a little short of its largest value.
  const float opaque = 0.97F * alpha.largest;
  bool found = false;
  withSampleType(planar, [&]<typename Sample>(Sample) {
    for (int y = 0; y < alpha.height && !found; ++y) {
      const Sample* row = alpha.row<Sample>(y);
      found = static_cast<float>(*std::min_element(row, row + alpha.width)) < opaque;
    }
  });
  return found;
}

class TransparencySearch {
 public:
  TransparencySearch(MediaLibrary& library, Task& task) : library_(library), task_(task) {}

  // Times spread over each clip that has alpha.
  std::vector<Flicks> candidatesIn(const Plan& plan, Range range) {
    std::vector<Flicks> times;
    for (const PlanTrack& track : plan.video) {
      for (const PlanClip& clip : track.clipsIn(range)) {
        const Range used{std::max(clip.placed.start, range.start), std::min(clip.placed.end, range.end)};
        const PlanSource& source = plan.sources[clip.source];
        if (source.nested) {
          for (const Flicks time :
               candidatesIn(*source.nested, {clip.sourceTime(used.start), clip.sourceTime(used.end)}))
            times.push_back(time - clip.sourceTime(0));
        } else if (hasAlphaChannel(source)) {
          const Flicks span = std::max<Flicks>(0, used.length() - startOfUnit(1, plan.format.frameRate));
          for (int step = 0; step < kFramesSampledInClip; ++step)
            times.push_back(used.start + span * step / (kFramesSampledInClip - 1));
        }
      }
    }
    std::erase_if(times, [&](Flicks time) {
      return !allFootageAt(plan, time, [&](const PlanSource& source, Flicks) { return hasAlphaChannel(source); });
    });
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
  }

  bool isTransparentAt(const Plan& plan, Flicks time) {
    if (!compositor_) compositor_.emplace(library_, size_t{64} << 20);
    const auto hasTransparency = [&](const PlanSource& source, Flicks sourceTime) {
      compositor_->footage().nextFrame();
      const SharedFrame frame = compositor_->footage().pictureOf(source, {sourceTime}, task_).frame;
      return hasTransparentPixel(*compositor_->scaler().planar(frame));
    };
    if (!allFootageAt(plan, time, hasTransparency)) return false;
    // An effect or another clip may still fill the holes.
    const PictureShape shape = shapeWith(plan.format.width, plan.format.height, AV_PIX_FMT_GBRAP, plan.format.colour);
    return hasTransparentPixel(*compositor_->render(plan, {time}, shape, Quality::draft, task_));
  }

 private:
  bool hasAlphaChannel(const PlanSource& source) {
    return mayBeTransparent(
        library_.open(source.path, task_)->stream(source.stream, StreamKind::video).video.shape.pixels);
  }

  bool allFootageAt(const Plan& plan, Flicks time, const std::function<bool(const PlanSource&, Flicks)>& holds) {
    return std::ranges::all_of(plan.video, [&](const PlanTrack& track) {
      const PlanClip* clip = track.clipAt(time);
      if (clip == nullptr || track.mute.at(time) >= 0.5) return true;
      const PlanSource& source = plan.sources[clip->source];
      const Flicks sourceTime = std::llround(track.sourceTime(*clip, time));
      return source.nested ? allFootageAt(*source.nested, sourceTime, holds) : holds(source, sourceTime);
    });
  }

  MediaLibrary& library_;
  Task& task_;
  std::optional<Compositor> compositor_;
};

}  // namespace

bool showsTransparency(MediaLibrary& library, const Plan& plan, Range range, Task& task) {
  TransparencySearch search(library, task);
  const std::vector<Flicks> times = search.candidatesIn(plan, range);
  const size_t count = std::min(times.size(), kMaxSampledFrames);
  for (size_t index = 0; index < count; ++index) {
    if (search.isTransparentAt(plan, times[index * times.size() / count])) return true;
  }
  return false;
}

}  // namespace cutty
