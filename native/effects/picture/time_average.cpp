#include "effects/picture/context.h"

namespace cutty {
namespace {

// Sums are fixed-point, so removing a frame exactly undoes adding it, and a result never depends on the order of seeks.
constexpr float kFixedOne = 1 << 16;

// The running sum of the effect's frames from `first` up to `end`.
struct FrameSum {
  int64_t first = 0;
  int64_t end = -1;
  std::vector<int64_t> sums;
};

// Replaces each sum by `change(sum, level, x, y)`, where `level` is that of the frame `from`.
template <typename Change>
void accumulateFrame(PictureEffectContext& context, FrameSum& frames, const Canvas& from, Change change) {
  context.drawing.workers.eachRow(from.height, 4 * from.width, [&](int y, ThreadPool::Scratch&) {
    for (int channel = 0; channel <= kAlphaPlane; ++channel) {
      int64_t* sums = &frames.sums[(static_cast<size_t>(y) * 4 + channel) * from.width];
      for (int x = 0; x < from.width; ++x) {
        const float level = channel < from.channels ? std::min(1e3F, std::max(-1e3F, from.row(channel, y)[x])) : 1;
        sums[x] = change(sums[x], int64_t{static_cast<int32_t>(level * kFixedOne)}, x, y);
      }
    }
  });
}

void addFrame(PictureEffectContext& context, FrameSum& frames) {
  FrameRequest request = context.at(context.timeOf(frames.end));
  request.moment.direction = Direction::forward;
  const Canvas from = context.canvasOf(context.input(request));
  const bool isFirst = frames.end++ == frames.first;
  if (context.is("mode", "replace")) {
    // Use the settings at the frame's own time, so that summing it again later gives the same result.
    const auto least = static_cast<float>(context.effect.curve("threshold").at(request.moment.time) / 100);
    const auto border =
        static_cast<int>(std::lround(context.effect.curve("border").at(request.moment.time) * context.scale));
    const auto holds = [&](int x, int y) {
      const Pixel pixel = from.at(std::clamp(x, 0, from.width - 1), std::clamp(y, 0, from.height - 1));
      return (from.hasAlpha() ? pixel.alpha : pixel.luma()) >= least;
    };
    return accumulateFrame(context, frames, from, [&](int64_t sum, int64_t level, int x, int y) {
      return isFirst || (holds(x, y) && holds(x - border, y) && holds(x + border, y) && holds(x, y - border) &&
                         holds(x, y + border))
                 ? level
                 : sum;
    });
  }
  accumulateFrame(context, frames, from,
                  [isFirst, greater = context.is("mode", "greater"), less = context.is("mode", "less")](
                      int64_t sum, int64_t level, int, int) {
                    return isFirst ? level : greater ? std::max(sum, level) : less ? std::min(sum, level) : sum + level;
                  });
}

PlacedPicture timeAverage(PictureEffectContext& context) {
  const bool sums = context.is("mode", "average") || context.is("mode", "accumulate");
  const int64_t end = context.frame() + 1;
  const int64_t first = sums && !context.isOn("keep-all") ? std::max<int64_t>(0, end - context.whole("frames")) : 0;
  const Rectangle size = context.surface.bounds;
  // The sum is moved out while it changes, so that an error cannot leave it half updated.
  FrameSum frames = std::exchange(context.state<FrameSum>(), {});
  if (frames.end <= first || frames.end > end || frames.first > first) {
    frames.first = frames.end = first;
    frames.sums.resize(size_t{4} * size.width * size.height);
  }
  while (frames.end < end) addFrame(context, frames);
  for (; frames.first < first; ++frames.first)
    accumulateFrame(context, frames, context.canvasOf(context.input(context.at(context.timeOf(frames.first), 1))),
                    [](int64_t sum, int64_t level, int, int) { return sum - level; });

  const float mean = 1 / kFixedOne / static_cast<float>(sums ? end - first : 1);
  const Canvas result =
      context.paintRows(true, [&, adds = context.is("mode", "accumulate")](int channel, int y, float* row) {
        const int64_t* own = &frames.sums[(static_cast<size_t>(y) * 4 + channel) * size.width];
        for (int x = 0; x < size.width; ++x)
          row[x] = static_cast<float>(own[x]) * (adds && channel != kAlphaPlane ? 1 / kFixedOne : mean);
      });
  context.state<FrameSum>() = std::move(frames);
  return result;
}

const PictureRegistration kTimeAverage{"time-average", {timeAverage}};

}  // namespace
}  // namespace cutty
