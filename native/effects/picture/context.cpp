#include "effects/picture/context.h"

#include <deque>
#include <tuple>

#include "effects/crash_report.h"

namespace cutty {

PictureEffect::Needs PictureEffectRunner::needsOf(const PlanTrack& track, Flicks time) {
  auto most = PictureEffect::Needs::nothing;
  for (const PlanEffect& effect : track.effects) {
    if (effect.active.contains(time + kTimeEpsilon))
      most = std::max(most, PictureRegistration::named(effect.name).needs);
  }
  return most;
}

Surface PictureEffectRunner::surfaceOf(const PlanTrack& track) const {
  const auto pixels = [&](int size) { return std::max(1, static_cast<int>(std::lround(size * scale_))); };
  const Rectangle bounds{0, 0, pixels(track.width), pixels(track.height)};
  const Area whole = Area::sized(track.width, track.height);
  return {shapeWith(0, 0, AV_PIX_FMT_GBRPF32, like_.shape.colour), Mapping::between(whole, Area::of(bounds)), whole,
          bounds, like_.kernel};
}

PlacedPicture PictureEffectRunner::pull(Tap tap, const FrameRequest& request) {
  const RecursionGuard guard(depth_);
  task_.report(0);
  const PlanTrack& track = plan_.video.at(tap.track);
  while (tap.effects > 0) {
    const PlanEffect& effect = track.effects.at(--tap.effects);
    if (!effect.active.contains(request.moment.time + kTimeEpsilon)) continue;
    PictureEffectContext context(*this, tap, request, task_);
    const CrashSuspect suspect(effect.name, request.moment.time);
    return PictureRegistration::named(effect.name).apply(context);
  }
  const CrashSuspect noEffect;
  return source_(track, request, surfaceOf(track));
}

AnalysisResult PictureEffectRunner::analyse(Tap tap, Task& task) {
  const PlanEffect& effect = plan_.video.at(tap.track).effects.at(tap.effects);
  const AVRational rate = plan_.format.frameRate;
  PictureEffectContext context(*this, tap,
                               {{startOfUnit(unitsBefore(effect.placed.start - kTimeEpsilon, rate), rate),
                                 startOfUnit(1, rate), Direction::forward, 1}},
                               task);
  const auto analyser = PictureRegistration::named(effect.name).analyse;
  return analyser != nullptr ? analyser(context) : AnalysisResult{};
}

PictureEffectContext::PictureEffectContext(PictureEffectRunner& runner, Tap tap, const FrameRequest& request,
                                           Task& task)
    : effect(runner.plan_.video[tap.track].effects[tap.effects]),
      format(runner.plan_.format),
      request(request),
      time(request.moment.time),
      span(request.moment.span),
      surface(runner.surfaceOf(runner.plan_.video[tap.track])),
      track(surface.track),
      scale(surface.mapping.x.scale),
      drawing(runner.drawing_),
      task(task),
      runner_(runner),
      tap_(tap) {}

Pixel PictureEffectContext::colour(std::string_view name) const {
  const auto level = [packed = packedColour(name)](int shift) {
    return static_cast<float>(packed >> shift & 0xff) / 255;
  };
  return {level(24), level(16), level(8), level(0)};
}

uint32_t PictureEffectContext::packedColour(std::string_view name) const {
  // A colour with keyframes comes as a curve for each of its parts.
  const std::string prefix = std::string(name) + ".";
  if (!effect.curves.contains(prefix + "red"))
    return static_cast<uint32_t>(std::stoul((effect.text(name) + "ff").substr(1, 8), nullptr, 16));
  uint32_t packed = 0;
  for (const char* part : {"red", "green", "blue", "alpha"}) packed = packed << 8 | whole(prefix + part);
  return packed;
}

FrameRequest PictureEffectContext::at(Flicks other, size_t reader) const {
  FrameRequest moved = request;
  moved.moment.time = other;
  moved.moment.reader += reader;
  return moved;
}

// The input is clipped to the track, so what lay outside stays hidden even if the effect moves the picture.
PlacedPicture PictureEffectContext::input(const FrameRequest& other) {
  PlacedPicture shot = runner_.pull(tap_, other);
  shot.area = shot.area & track;
  return shot.area.empty() ? PlacedPicture{} : shot;
}

std::optional<PlacedPicture> PictureEffectContext::shared() {
  for (const Tap& tap : effect.sharers) {
    const PlanTrack& other = runner_.plan_.video.at(tap.track);
    if (!other.effects.at(tap.effects).active.contains(time + kTimeEpsilon)) continue;
    PlacedPicture shot = runner_.pull(tap, at(time, (tap.track + 1) << 24));
    shot.area = shot.area & Area::sized(other.width, other.height);
    return shot.moved(Mapping::shift((track.width() - other.width) / 2, (track.height() - other.height) / 2));
  }
  return std::nullopt;
}

Canvas PictureEffectContext::canvasOf(const PlacedPicture& shot) {
  const Image image = drawing.draw(shot, surface);
  const bool fills = image.frame && image.bounds == surface.bounds && image.cover.contains(Area::of(surface.bounds));
  return {fills ? image.frame : drawing.spread(image, surface, true).frame, track};
}

Canvas PictureEffectContext::picture(const FrameRequest& other) {
  constexpr size_t kCacheSize = 3;
  const std::tuple key(other.moment.time, other.moment.span, other.wholeFrames);
  auto& recent = state<std::deque<std::pair<std::tuple<Flicks, Flicks, bool>, Canvas>>>();
  for (const auto& each : recent) {
    if (each.first == key) return each.second;
  }
  Canvas made = canvasOf(input(other));
  if (recent.size() == kCacheSize) recent.pop_front();
  recent.emplace_back(key, made);
  return made;
}

PlacedPicture PictureEffectContext::composite(const PlacedPicture& under, const PlacedPicture& over, float opacity,
                                              Mode mode) {
  if (mode == Mode::normal && opacity >= 1 && (!under.frame || over.hides(track))) return over;
  const Image canvas =
      drawing.spread(drawing.draw(under, surface), surface, mode != Mode::normal || !under.hides(track));
  blend(drawing.draw(over, surface), {Area::of(surface.bounds), mode, opacity}, canvas, drawing.workers);
  return Canvas(canvas.frame, track);
}

}  // namespace cutty
