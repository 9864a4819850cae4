// Motion tracking and stabilisation.
#include "effects/picture/sampling.h"
#include "effects/picture/tracker.h"

namespace cutty {
namespace {

// Tracks one block from frame to frame.
class Follower {
 public:
  Follower(const PictureStage& stage, Place home, bool turns)
      : home_{home.x, home.y},
        pose_(home_),
        sameBlock_(stage.is("compare", "same-block")),
        withFirst_(stage.is("compare", "first")) {
    const double side = std::min(stage.track.width(), stage.track.height());
    search_ = {stage.percent("block") * side / 2, stage.percent("search") * side,
               turns ? radiansOf(stage["rotation"]) : 0};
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

Findings trackMotion(PictureStage& stage) {
  const bool twoPoints = stage.effect.curves.contains("second-x");
  const std::array homes{placeOf(stage), placeOf(stage, twoPoints ? "second-" : "")};
  Follower main(stage, homes[0], !twoPoints);
  Follower second(stage, homes[1], false);
  const Pyramid first(stage.picture());
  Pyramid previous = first;
  Findings found{
      {"tracked-x", {{stage.time, 0}}}, {"tracked-y", {{stage.time, 0}}}, {"tracked-angle", {{stage.time, 0}}}};
  double angle = 0;
  for (int64_t frame = stage.frame() + 1; frame < stage.frameCount(); ++frame) {
    stage.task.report(static_cast<double>(frame) / static_cast<double>(stage.frameCount()));
    const Flicks time = stage.timeOf(frame);
    Pyramid now(stage.canvasOf(stage.input(stage.at(time))));
    const Pose pose = main.next(first, previous, now);
    const Pose other = twoPoints ? second.next(first, previous, now) : pose;
    const double turned = twoPoints ? std::atan2(other.y - pose.y, other.x - pose.x) -
                                          std::atan2(homes[1].y - homes[0].y, homes[1].x - homes[0].x)
                                    : pose.angle;
    angle += std::remainder(turned - angle, 2 * std::numbers::pi);
    found[0].keys.emplace_back(time, pose.x - homes[0].x);
    found[1].keys.emplace_back(time, pose.y - homes[0].y);
    found[2].keys.emplace_back(time, angle / radiansOf(1));
    previous = std::move(now);
  }
  return found;
}

// The smoothed value of a tracked curve: a straight line is fitted to the curve nearby, so a pan is followed to its
// ends.
float steadied(const PictureStage& stage, const char* name) {
  const double deviation = stage["smoothing"] * kSecond / 2;
  if (deviation <= 0) return 0;
  std::array<double, 5> sums{};
  const auto frames = static_cast<int64_t>(std::ceil(3 * deviation / static_cast<double>(stage.span)));
  for (int64_t step = -frames; step <= frames; ++step) {
    const Flicks time = stage.time + step * stage.span;
    if (!stage.effect.placed.contains(time + kDust)) continue;
    const double x = static_cast<double>(step * stage.span) / deviation;
    const double y = stage.effect.curve(name).at(time);
    const std::array terms{1.0, x, x * x, y, x * y};
    for (size_t term = 0; term < sums.size(); ++term) sums[term] += std::exp(-x * x / 2) * terms[term];
  }
  const double spread = sums[0] * sums[2] - sums[1] * sums[1];
  return static_cast<float>(spread > 1e-9 ? (sums[2] * sums[3] - sums[1] * sums[4]) / spread : sums[3] / sums[0]);
}

// Stabilises the picture, or moves it with the motion. A shared copy on another track always follows the motion.
Shot applyMotion(PictureStage& stage) {
  const Place home = placeOf(stage);
  const Place seen{home.x + stage["tracked-x"], home.y + stage["tracked-y"]};
  const float angle = radiansOf(stage["tracked-angle"]);
  if (stage.effect.isCopy || stage.is("action", "follow"))
    return warped(stage, stage.picture(), turning(stage, seen, -angle, 1, home));
  if (stage.is("action", "none")) return stage.input();
  const auto limited = [&](float place, float wanted, double size) {
    const float most = stage.percent("limit") * static_cast<float>(size);
    return place + std::clamp(wanted - place, -most, most);
  };
  const Place steady{limited(seen.x, home.x + steadied(stage, "tracked-x"), stage.track.width()),
                     limited(seen.y, home.y + steadied(stage, "tracked-y"), stage.track.height())};
  const Place centre{static_cast<float>(stage.track.width() / 2), static_cast<float>(stage.track.height() / 2)};
  const auto unzoomed = turning(stage, centre, 0, 1 / stage.percent("zoom"), centre);
  const auto shaken = turning(stage, steady, angle - radiansOf(steadied(stage, "tracked-angle")), 1, seen);
  return warped(stage, stage.picture(), [=](Place place) { return shaken(unzoomed(place)); });
}

const RegisteredPicture kMotion[] = {
    {"motion", {applyMotion, PictureEffect::Needs::nothing, trackMotion}},
    {"motion-2-point", {applyMotion, PictureEffect::Needs::nothing, trackMotion}},
};

}  // namespace
}  // namespace cutty
