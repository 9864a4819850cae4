#include "detect/measure.h"

#include <cmath>
#include <numeric>

#include "audio/mixer.h"
#include "compose/compositor.h"

namespace cutty {

namespace {

constexpr int kAcross = 64;
constexpr int kDown = 36;

// Colour counts too, since two scenes may be alike in brightness.
float differenceOf(const AVFrame& a, const AVFrame& b) {
  int sum = 0;
  for (int plane = 0; plane < 3; ++plane) {
    for (int y = 0; y < kDown; ++y) {
      for (int x = 0; x < kAcross; ++x)
        sum += std::abs(a.data[plane][y * a.linesize[plane] + x] - b.data[plane][y * b.linesize[plane] + x]);
    }
  }
  return std::min(1.0F, static_cast<float>(sum) / (255.0F * kAcross * kDown));
}

float litShareOf(const AVFrame& frame) {
  constexpr int kDark = 16 + 219 / 10;
  int64_t lit = 0;
  for (int y = 0; y < kDown; ++y)
    lit += std::count_if(frame.data[0] + y * frame.linesize[0], frame.data[0] + y * frame.linesize[0] + kAcross,
                         [](uint8_t level) { return level > kDark; });
  return static_cast<float>(lit) / (kAcross * kDown);
}

}  // namespace

std::vector<float> measurePictures(Library& library, const Plan& plan, Range range, Task& task) {
  Compositor compositor(library, size_t{128} << 20);
  compositor.footage().forgetPast();
  const AVRational rate = plan.format.frameRate;
  const PictureShape shape =
      shapeWith(kAcross, kDown, AV_PIX_FMT_YUV444P,
                {AVCOL_SPC_BT709, AVCOL_RANGE_MPEG, plan.format.colour.primaries, plan.format.colour.transfer});
  const Range frames{unitsBefore(range.start, rate), unitsBefore(range.end, rate)};
  Task aside = task.silent();
  std::vector<float> measures;
  std::array<SharedFrame, 2> before;
  for (int64_t number = frames.start; number < frames.end; ++number) {
    task.report(static_cast<double>(number - frames.start) / static_cast<double>(frames.length()));
    const SharedFrame frame = compositor.render(
        plan, {startOfUnit(number, rate), startOfUnit(1, rate), Direction::forward}, shape, Quality::draft, aside);
    for (const SharedFrame& other : before) measures.push_back(other ? differenceOf(*frame, *other) : 0);
    measures.push_back(litShareOf(*frame));
    before = {frame, before[0]};
  }
  return measures;
}

std::vector<float> measureSound(Library& library, const Plan& plan, Range range, Task& task) {
  SoundReaders readers(library);
  Mixer mixer(readers, plan, plan.format.sound);
  const auto sampleAt = [&](int64_t step) {
    return nearestUnit(std::min(range.start + step * (kSecond / 100), range.end), {plan.format.sound.rate, 1});
  };
  const int64_t steps = unitsBefore(range.length(), {100, 1});
  Task aside = task.silent();
  std::vector<float> levels;
  Samples second;
  for (int64_t step = 0; step < steps; ++step) {
    const int64_t first = sampleAt(step / 100 * 100);
    if (step % 100 == 0) mixer.mix(first, sampleAt(step + 100) - first, second, aside);
    task.report(static_cast<double>(step) / static_cast<double>(steps));
    float loudest = 0;
    for (const auto& channel : second) {
      const auto own = std::span(channel).subspan(sampleAt(step) - first, sampleAt(step + 1) - sampleAt(step));
      // A constant offset cannot be heard.
      const double count = std::max<double>(1, static_cast<double>(own.size()));
      const double mean = std::accumulate(own.begin(), own.end(), 0.0) / count;
      loudest = std::max(
          loudest,
          static_cast<float>(std::inner_product(own.begin(), own.end(), own.begin(), 0.0) / count - mean * mean));
    }
    levels.push_back(std::sqrt(loudest));
  }
  return levels;
}

}  // namespace cutty
