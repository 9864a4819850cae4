#include "effects/picture/stage.h"

namespace cutty {
namespace {

// Sums are fixed-point, so removing a frame exactly undoes adding it, and a result never depends on the order of seeks.
constexpr float kOne = 1 << 16;

// The running sum of the effect's frames from `first` up to `end`.
struct Pile {
  int64_t first = 0;
  int64_t end = -1;
  std::vector<int64_t> sums;
};

// Replaces each sum by `change(sum, level, x, y)`, where `level` is that of the frame `from`.
template <typename Change>
void heap(PictureStage& stage, Pile& pile, const Canvas& from, Change change) {
  stage.studio.workers.eachRow(from.height, 4 * from.width, [&](int y, Workers::Scratch&) {
    for (int channel = 0; channel <= kAlphaPlane; ++channel) {
      int64_t* sums = &pile.sums[(static_cast<size_t>(y) * 4 + channel) * from.width];
      for (int x = 0; x < from.width; ++x) {
        const float level = channel < from.channels ? std::min(1e3F, std::max(-1e3F, from.row(channel, y)[x])) : 1;
        sums[x] = change(sums[x], int64_t{static_cast<int32_t>(level * kOne)}, x, y);
      }
    }
  });
}

void addFrame(PictureStage& stage, Pile& pile) {
  Want want = stage.at(stage.timeOf(pile.end));
  want.moment.direction = Direction::forward;
  const Canvas from = stage.canvasOf(stage.input(want));
  const bool isFirst = pile.end++ == pile.first;
  if (stage.is("mode", "replace")) {
    // Use the settings at the frame's own time, so that summing it again later gives the same result.
    const auto least = static_cast<float>(stage.effect.curve("threshold").at(want.moment.time) / 100);
    const auto border = static_cast<int>(std::lround(stage.effect.curve("border").at(want.moment.time) * stage.scale));
    const auto holds = [&](int x, int y) {
      const Pixel pixel = from.at(std::clamp(x, 0, from.width - 1), std::clamp(y, 0, from.height - 1));
      return (from.hasAlpha() ? pixel.alpha : pixel.luma()) >= least;
    };
    return heap(stage, pile, from, [&](int64_t sum, int64_t level, int x, int y) {
      return isFirst || (holds(x, y) && holds(x - border, y) && holds(x + border, y) && holds(x, y - border) &&
                         holds(x, y + border))
                 ? level
                 : sum;
    });
  }
  heap(stage, pile, from,
       [isFirst, greater = stage.is("mode", "greater"), less = stage.is("mode", "less")](int64_t sum, int64_t level,
                                                                                         int, int) {
         return isFirst ? level : greater ? std::max(sum, level) : less ? std::min(sum, level) : sum + level;
       });
}

Shot timeAverage(PictureStage& stage) {
  const bool sums = stage.is("mode", "average") || stage.is("mode", "accumulate");
  const int64_t end = stage.frame() + 1;
  const int64_t first = sums && !stage.isOn("keep-all") ? std::max<int64_t>(0, end - stage.whole("frames")) : 0;
  const Rectangle size = stage.surface.bounds;
  // The sum is moved out while it changes, so that an error cannot leave it half updated.
  Pile pile = std::exchange(stage.memory<Pile>(), {});
  if (pile.end <= first || pile.end > end || pile.first > first) {
    pile.first = pile.end = first;
    pile.sums.resize(size_t{4} * size.width * size.height);
  }
  while (pile.end < end) addFrame(stage, pile);
  for (; pile.first < first; ++pile.first)
    heap(stage, pile, stage.canvasOf(stage.input(stage.at(stage.timeOf(pile.first), 1))),
         [](int64_t sum, int64_t level, int, int) { return sum - level; });

  const float mean = 1 / kOne / static_cast<float>(sums ? end - first : 1);
  const Canvas result =
      stage.paintRows(true, [&, adds = stage.is("mode", "accumulate")](int channel, int y, float* row) {
        const int64_t* own = &pile.sums[(static_cast<size_t>(y) * 4 + channel) * size.width];
        for (int x = 0; x < size.width; ++x)
          row[x] = static_cast<float>(own[x]) * (adds && channel != kAlphaPlane ? 1 / kOne : mean);
      });
  stage.memory<Pile>() = std::move(pile);
  return result;
}

const RegisteredPicture kTimeAverage{"time-average", {timeAverage}};

}  // namespace
}  // namespace cutty
