// Video effects that read their input at other times.
#include "effects/picture/context.h"

namespace cutty {
namespace {

Flicks flicksOf(double seconds) { return std::llround(seconds * kSecond); }

PlacedPicture freezeFrame(PictureEffectContext& context) {
  if (!context.isOn("enabled")) return context.input();
  FrameRequest request = context.at(context.effect.regionAt("enabled", context.time).start);
  request.moment.direction = Direction::none;
  return context.input(request);
}

PlacedPicture reversePicture(PictureEffectContext& context) {
  if (!context.isOn("enabled")) return context.input();
  const Range region = context.effect.regionAt("enabled", context.time);
  FrameRequest request = context.at(std::max(region.start, region.start + region.end - context.time - context.span));
  request.moment.direction = static_cast<Direction>(-static_cast<int>(request.moment.direction));
  return context.input(request);
}

PlacedPicture loopPicture(PictureEffectContext& context) {
  const Flicks start = context.effect.regionAt("frames", context.time).start;
  const Flicks length = startOfUnit(std::llround(context.effect.curve("frames").at(start)), context.format.frameRate);
  return context.input(context.at(start + (context.time - start + kTimeEpsilon) % length - kTimeEpsilon));
}

PlacedPicture delayPicture(PictureEffectContext& context) {
  return context.input(context.at(context.time - flicksOf(context.effect.curve("seconds").at(context.time))));
}

PlacedPicture reframe(PictureEffectContext& context) {
  const Curve& factor = context.effect.curve("factor");
  const Flicks start = context.effect.placed.start;
  if (context.is("mode", "stretch"))
    return context.input(context.at(start + std::llround(factor.integralTo(context.time) - factor.integralTo(start))));
  const double held = static_cast<double>(context.span) / factor.at(context.time);
  FrameRequest request = context.at(
      start + std::llround(std::floor(static_cast<double>(context.time - start + kTimeEpsilon) / held) * held));
  request.moment.span = std::llround(held);
  return context.input(request);
}

PlacedPicture swapFrames(PictureEffectContext& context) {
  const int64_t other = context.frame() + ((context.frame() % 2 == 0) == context.is("pairs", "0-1") ? 1 : -1);
  return context.input(context.at(other < 0 || other >= context.frameCount() ? context.time : context.timeOf(other)));
}

PlacedPicture interpolate(PictureEffectContext& context) {
  const Flicks start = context.effect.placed.start;
  const Flicks step = flicksOf(1 / context.effect.curve("rate").at(start));
  const Flicks onGrid = start + (context.time - start + kTimeEpsilon) / step * step;
  const Range between =
      context.is("between", "keys") ? context.effect.regionAt("rate", context.time) : Range{onGrid, onGrid + step};
  const Canvas before = context.picture(context.at(between.start));
  const auto share =
      static_cast<float>(static_cast<double>(context.time - between.start) / static_cast<double>(between.length()));
  if (share <= 0 || between.end >= context.effect.placed.end - kTimeEpsilon) return before;
  const Canvas after = context.picture(context.at(between.end));
  return context.paintRows(before.hasAlpha() || after.hasAlpha(), [&](int channel, int y, float* row) {
    const auto level = [&](const Canvas& canvas, int x) {
      return channel < canvas.channels ? canvas.row(channel, y)[x] : 1;
    };
    for (int x = 0; x < before.width; ++x) row[x] = level(before, x) + share * (level(after, x) - level(before, x));
  });
}

const PictureRegistration kTime[] = {
    {"freeze-frame", {freezeFrame}}, {"reverse", {reversePicture}}, {"loop", {loopPicture}},
    {"delay", {delayPicture}},       {"reframe", {reframe}},        {"swap-frames", {swapFrames}},
    {"interpolate", {interpolate}},
};

}  // namespace
}  // namespace cutty
