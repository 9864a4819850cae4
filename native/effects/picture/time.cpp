// Video effects that read their input at other times.
#include "effects/picture/stage.h"

namespace cutty {
namespace {

Flicks flicksOf(double seconds) { return std::llround(seconds * kSecond); }

Shot freezeFrame(PictureStage& stage) {
  if (!stage.isOn("enabled")) return stage.input();
  Want want = stage.at(stage.effect.regionAt("enabled", stage.time).start);
  want.moment.direction = Direction::none;
  return stage.input(want);
}

Shot reversePicture(PictureStage& stage) {
  if (!stage.isOn("enabled")) return stage.input();
  const Range region = stage.effect.regionAt("enabled", stage.time);
  Want want = stage.at(std::max(region.start, region.start + region.end - stage.time - stage.span));
  want.moment.direction = static_cast<Direction>(-static_cast<int>(want.moment.direction));
  return stage.input(want);
}

Shot loopPicture(PictureStage& stage) {
  const Flicks start = stage.effect.regionAt("frames", stage.time).start;
  const Flicks length = startOfUnit(std::llround(stage.effect.curve("frames").at(start)), stage.format.frameRate);
  return stage.input(stage.at(start + (stage.time - start + kDust) % length - kDust));
}

Shot delayPicture(PictureStage& stage) {
  return stage.input(stage.at(stage.time - flicksOf(stage.effect.curve("seconds").at(stage.time))));
}

Shot reframe(PictureStage& stage) {
  const Curve& factor = stage.effect.curve("factor");
  const Flicks start = stage.effect.placed.start;
  if (stage.is("mode", "stretch"))
    return stage.input(stage.at(start + std::llround(factor.integralTo(stage.time) - factor.integralTo(start))));
  const double held = static_cast<double>(stage.span) / factor.at(stage.time);
  Want want = stage.at(start + std::llround(std::floor(static_cast<double>(stage.time - start + kDust) / held) * held));
  want.moment.span = std::llround(held);
  return stage.input(want);
}

Shot swapFrames(PictureStage& stage) {
  const int64_t other = stage.frame() + ((stage.frame() % 2 == 0) == stage.is("pairs", "0-1") ? 1 : -1);
  return stage.input(stage.at(other < 0 || other >= stage.frameCount() ? stage.time : stage.timeOf(other)));
}

Shot interpolate(PictureStage& stage) {
  const Flicks start = stage.effect.placed.start;
  const Flicks step = flicksOf(1 / stage.effect.curve("rate").at(start));
  const Flicks onGrid = start + (stage.time - start + kDust) / step * step;
  const Range between =
      stage.is("between", "keys") ? stage.effect.regionAt("rate", stage.time) : Range{onGrid, onGrid + step};
  const Canvas before = stage.picture(stage.at(between.start));
  const auto share =
      static_cast<float>(static_cast<double>(stage.time - between.start) / static_cast<double>(between.length()));
  if (share <= 0 || between.end >= stage.effect.placed.end - kDust) return before;
  const Canvas after = stage.picture(stage.at(between.end));
  return stage.paintRows(before.hasAlpha() || after.hasAlpha(), [&](int channel, int y, float* row) {
    const auto level = [&](const Canvas& canvas, int x) {
      return channel < canvas.channels ? canvas.row(channel, y)[x] : 1;
    };
    for (int x = 0; x < before.width; ++x) row[x] = level(before, x) + share * (level(after, x) - level(before, x));
  });
}

const RegisteredPicture kTime[] = {
    {"freeze-frame", {freezeFrame}}, {"reverse", {reversePicture}}, {"loop", {loopPicture}},
    {"delay", {delayPicture}},       {"reframe", {reframe}},        {"swap-frames", {swapFrames}},
    {"interpolate", {interpolate}},
};

}  // namespace
}  // namespace cutty
