// Motion tracking and stabilisation.
#include "effects/picture/sampling.h"
#include "effects/picture/tracker.h"

namespace cutty {
namespace {

// Tracks one block from frame to frame.
class BlockTracker {
 public:
  BlockTracker(const PictureEffectContext& context, Position home, bool turns)
      : home_{home.x, home.y},
        pose_(home_),
        sameBlock_(context.is("compare", "same-block")),
        withFirst_(context.is("compare", "first")) {
    const double side = std::min(context.track.width(), context.track.height());
    search_ = {context.percent("block") * side / 2, context.percent("search") * side,
               turns ? radiansOf(context["rotation"]) : 0};
  }

  Pose next(const Pyramid& first, const Pyramid& previous, const Pyramid& now) {
    if (!sameBlock_)
      return pose_ = withFirst_ ? findBlock(first, home_, now, pose_, search_)
                                : findBlock(previous, pose_, now, pose_, search_);
    // The block stays at its home, and the motion measured there is applied to the tracked point.
    const Pose moved = findBlock(previous, home_, now, home_, search_);
    const auto [cosine, sine] = std::pair(std::cos(moved.angle), std::sin(moved.angle));
    const Pose off{pose_.x - home_.x, pose_.y - home_.y};
    return pose_ = {moved.x + off.x * cosine - off.y * sine, moved.y + off.x * sine + off.y * cosine,
                    pose_.angle + moved.angle};
  }

 private:
  Pose home_;
  Pose pose_;
  bool sameBlock_;
  bool withFirst_;
  Search search_;
};

AnalysisResult trackMotion(PictureEffectContext& context) {
  const bool twoPoints = context.effect.curves.contains("second-x");
  const std::array homes{pointParameter(context), pointParameter(context, twoPoints ? "second-" : "")};
  BlockTracker main(context, homes[0], !twoPoints);
  BlockTracker second(context, homes[1], false);
  const Pyramid first(context.picture());
  Pyramid previous = first;
  AnalysisResult found{
      {"tracked-x", {{context.time, 0}}}, {"tracked-y", {{context.time, 0}}}, {"tracked-angle", {{context.time, 0}}}};
  double angle = 0;
  for (int64_t frame = context.frame() + 1; frame < context.frameCount(); ++frame) {
    context.task.report(static_cast<double>(frame) / static_cast<double>(context.frameCount()));
    const Flicks time = context.timeOf(frame);
    Pyramid now(context.canvasOf(context.input(context.at(time))));
    const Pose pose = main.next(first, previous, now);
    const Pose other = twoPoints ? second.next(first, previous, now) : pose;
    const double rotation = twoPoints ? std::atan2(other.y - pose.y, other.x - pose.x) -
                                            std::atan2(homes[1].y - homes[0].y, homes[1].x - homes[0].x)
                                      : pose.angle;
    angle += std::remainder(rotation - angle, 2 * std::numbers::pi);
    found[0].keys.emplace_back(time, pose.x - homes[0].x);
    found[1].keys.emplace_back(time, pose.y - homes[0].y);
    found[2].keys.emplace_back(time, angle / radiansOf(1));
    previous = std::move(now);
  }
  return found;
}

// The smoothed value of a tracked curve: a straight line is fitted to the curve nearby, so a pan is followed to its
// ends.
float smoothedValue(const PictureEffectContext& context, const char* name) {
  const double deviation = context["smoothing"] * kSecond / 2;
  if (deviation <= 0) return 0;
  std::array<double, 5> sums{};
  const auto frames = static_cast<int64_t>(std::ceil(3 * deviation / static_cast<double>(context.span)));
  for (int64_t step = -frames; step <= frames; ++step) {
    const Flicks time = context.time + step * context.span;
    if (!context.effect.placed.contains(time + kTimeEpsilon)) continue;
    const double x = static_cast<double>(step * context.span) / deviation;
    const double y = context.effect.curve(name).at(time);
    const std::array terms{1.0, x, x * x, y, x * y};
    for (size_t term = 0; term < sums.size(); ++term) sums[term] += std::exp(-x * x / 2) * terms[term];
  }
  const double spread = sums[0] * sums[2] - sums[1] * sums[1];
  return static_cast<float>(spread > 1e-9 ? (sums[2] * sums[3] - sums[1] * sums[4]) / spread : sums[3] / sums[0]);
}

// Stabilises the picture, or moves it with the motion. A shared copy on another track always follows the motion.
PlacedPicture applyMotion(PictureEffectContext& context) {
  const Position home = pointParameter(context);
  const Position seen{home.x + context["tracked-x"], home.y + context["tracked-y"]};
  const float angle = radiansOf(context["tracked-angle"]);
  if (context.effect.isCopy || context.is("action", "follow"))
    return warpCanvas(context, context.picture(), rotationMap(context, seen, -angle, 1, home));
  if (context.is("action", "none")) return context.input();
  const auto limited = [&](float place, float wanted, double size) {
    const float most = context.percent("limit") * static_cast<float>(size);
    return place + std::clamp(wanted - place, -most, most);
  };
  const Position steady{limited(seen.x, home.x + smoothedValue(context, "tracked-x"), context.track.width()),
                        limited(seen.y, home.y + smoothedValue(context, "tracked-y"), context.track.height())};
  const Position centre{static_cast<float>(context.track.width() / 2), static_cast<float>(context.track.height() / 2)};
  const auto unzoomed = rotationMap(context, centre, 0, 1 / context.percent("zoom"), centre);
  const auto shaken = rotationMap(context, steady, angle - radiansOf(smoothedValue(context, "tracked-angle")), 1, seen);
  return warpCanvas(context, context.picture(), [=](Position place) { return shaken(unzoomed(place)); });
}

const PictureRegistration kMotion[] = {
    {"motion", {applyMotion, PictureEffect::Needs::nothing, trackMotion}},
    {"motion-2-point", {applyMotion, PictureEffect::Needs::nothing, trackMotion}},
};

}  // namespace
}  // namespace cutty
