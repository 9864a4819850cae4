#include "detect/measure.h"

#include <cmath>
#include <deque>
#include <numeric>

#include "audio/mixer.h"
#include "compositor/compositor.h"
#include "detect/thumbnail.h"

namespace cutty {

namespace {

// Half the lengths of the dissolves that are tried, in seconds. One of another length fits the nearest well enough.
constexpr std::array kDissolveRadii{0.08, 0.12, 0.2, 0.32, 0.48, 0.72, 1.04, 1.52};
// A stretch that fits worse than this is no dissolve.
constexpr float kMaxMisfit = 0.6F;

// How far the frames from `first` to `last` are from being a dissolve between those two; 0 is a perfect one.
float dissolveMisfit(const std::deque<Thumbnail>& frames, size_t first, size_t last) {
  const Thumbnail& from = frames[first];
  const Thumbnail& to = frames[last];
  const auto shareAt = [&](size_t index) {
    return static_cast<float>(index - first) / static_cast<float>(last - first);
  };
  // Mixing two unrelated pictures weakens the edges of both, so the detail sags along a parabola however they move.
  float error = 0;
  float sag = 0;
  for (size_t index = first; index <= last; ++index) {
    const float share = shareAt(index);
    error += std::abs(frames[index].detail() - (1 - share) * (1 - share) * from.detail() - share * share * to.detail());
    sag += share * (1 - share) * (from.detail() + to.detail());
  }
  const bool isFlat = std::max(from.detail(), to.detail()) < Thumbnail::kFlat;
  float misfit = error / (isFlat ? Thumbnail::kFlat * static_cast<float>(4 * (last - first)) : sag);
  if (misfit > kMaxMisfit) return misfit;

  const float change = std::max(from.differenceFrom(to), 0.001F);
  for (size_t quarter = 1; quarter <= 3; ++quarter) {
    const size_t index = first + (last - first) * quarter / 4;
    misfit += frames[index].differenceFromBlend(from, to, shareAt(index)) / change / 3;
  }
  if (misfit > kMaxMisfit) return misfit;
  // A change of light leaves the picture's layout as it was, and a passing object leaves most of its pixels.
  const bool isPlain = misfit < kMaxMisfit / 4;
  const bool isNewPicture = from.correlationWith(to) < 0.7F && (isPlain || from.typicalDifferenceFrom(to) > 0.06F);
  return isNewPicture ? misfit : INFINITY;
}

// Tries the dissolves that end at the last of the `frames`, and keeps the best for each middle frame.
void measureDissolves(const std::deque<Thumbnail>& frames, const std::vector<size_t>& radii,
                      std::vector<FrameMeasures>& measures) {
  const size_t last = frames.size() - 1;
  for (const size_t radius : radii) {
    if (2 * radius > last) break;
    const float misfit = dissolveMisfit(frames, last - 2 * radius, last);
    if (misfit > kMaxMisfit) continue;
    // Any part of a dissolve is one too, so the larger change counts for more.
    const float change = frames[last].differenceFrom(frames[last - 2 * radius]);
    const float score = kMaxMisfit - misfit + change / 2;
    FrameMeasures& middle = measures[measures.size() - 1 - radius];
    if (score <= middle.dissolveScore) continue;
    middle.dissolveScore = score;
    middle.dissolveRadius = static_cast<float>(radius);
    middle.dissolveChange = change;
  }
}

}  // namespace

std::vector<float> measurePictures(MediaLibrary& library, const Plan& plan, Range range, Task& task) {
  Compositor compositor(library, size_t{128} << 20);
  compositor.footage().dropPastFrames();
  const AVRational rate = plan.format.frameRate;
  const PictureShape shape =
      shapeWith(Thumbnail::kWidth, Thumbnail::kHeight, AV_PIX_FMT_YUV444P,
                {AVCOL_SPC_BT709, AVCOL_RANGE_MPEG, plan.format.colour.primaries, plan.format.colour.transfer});
  const Range frames{unitsBefore(range.start, rate), unitsBefore(range.end, rate)};
  Task silentTask = task.silent();
  std::vector<size_t> radii(kDissolveRadii.size());
  std::ranges::transform(kDissolveRadii, radii.begin(),
                         [&](double seconds) { return std::max(2L, std::lround(seconds * av_q2d(rate))); });
  std::vector<FrameMeasures> measures;
  std::deque<Thumbnail> recent;
  for (int64_t number = frames.start; number < frames.end; ++number) {
    task.report(static_cast<double>(number - frames.start) / static_cast<double>(frames.length()));
    const SharedFrame frame = compositor.render(
        plan, {startOfUnit(number, rate), startOfUnit(1, rate), Direction::forward}, shape, Quality::draft, silentTask);
    if (recent.size() > 2 * radii.back()) recent.pop_front();
    const Thumbnail& current = recent.emplace_back(*frame);
    const auto before = [&](size_t count) -> const Thumbnail& {
      return count < recent.size() ? recent[recent.size() - 1 - count] : current;
    };
    measures.push_back({current.differenceFrom(before(1)), current.differenceFrom(before(2)),
                        current.correlationWith(before(1)), current.litShare(), current.detail()});
    measureDissolves(recent, radii, measures);
  }
  std::vector<float> numbers;
  for (const FrameMeasures& each : measures) {
    numbers.insert(numbers.end(), {each.change, each.changeOverTwo, each.correlation, each.litShare, each.detail,
                                   each.dissolveScore, each.dissolveRadius, each.dissolveChange});
  }
  return numbers;
}

std::vector<float> measureSound(MediaLibrary& library, const Plan& plan, Range range, Task& task) {
  SoundReaders readers(library);
  Mixer mixer(readers, plan, plan.format.sound);
  const auto sampleAt = [&](int64_t step) {
    return nearestUnit(std::min(range.start + step * (kSecond / 100), range.end), {plan.format.sound.rate, 1});
  };
  const int64_t steps = unitsBefore(range.length(), {100, 1});
  Task silentTask = task.silent();
  std::vector<float> levels;
  Samples second;
  for (int64_t step = 0; step < steps; ++step) {
    const int64_t first = sampleAt(step / 100 * 100);
    if (step % 100 == 0) mixer.mix(first, sampleAt(step + 100) - first, second, silentTask);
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
