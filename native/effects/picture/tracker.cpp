#include "effects/picture/tracker.h"

#include <numeric>
#include <tuple>

#include "effects/picture/sampling.h"

namespace cutty {

namespace {

// A block as sample points around its centre. The mean brightness is subtracted, so a change of lighting does not
// count.
class Block {
 public:
  Block(const Pyramid& from, Pose pose, int level, double half, int mostPerSide) : level_(level) {
    const int count = std::clamp(static_cast<int>(half / (1 << level)), 2, mostPerSide / 2);
    const double step = std::max(1.0, std::floor(half / count / (1 << level))) * (1 << level);
    for (int down = -count; down <= count; ++down) {
      for (int across = -count; across <= count; ++across) points_.push_back({across * step, down * step});
    }
    sample(from, pose, levels_);
  }

  double mismatchAt(const Pyramid& in, Pose pose) {
    sample(in, pose, seen_);
    return std::inner_product(seen_.begin(), seen_.end(), levels_.begin(), 0.0, std::plus(),
                              [](float a, float b) { return std::abs(a - b); });
  }

  // Refines a pose by Gauss-Newton steps on the mismatch, as in the Lucas-Kanade method.
  Pose refined(const Pyramid& in, Pose pose, bool turns) {
    const double unit = 1 << level_;
    const double arm = points_.back()[0];
    const std::array<Pose, 3> nudges{{{unit / 2, 0, 0}, {0, unit / 2, 0}, {0, 0, unit / 2 / arm}}};
    const auto moved = [](Pose from, Pose by, double times) {
      return Pose{from.x + times * by.x, from.y + times * by.y, from.angle + times * by.angle};
    };
    std::array<std::vector<float>, 3> slopes;
    for (int round = 0; round < 12; ++round) {
      for (size_t part = 0; part < 3; ++part) {
        sample(in, moved(pose, nudges[part], 1), slopes[part]);
        sample(in, moved(pose, nudges[part], -1), seen_);
        std::transform(slopes[part].begin(), slopes[part].end(), seen_.begin(), slopes[part].begin(),
                       [&](float a, float b) { return part < 2 || turns ? (a - b) / 2 : 0; });
      }
      sample(in, pose, seen_);
      std::transform(levels_.begin(), levels_.end(), seen_.begin(), seen_.begin(), std::minus());
      weighAgainstOutliers(slopes);
      const auto dot = [](auto& a, auto& b) {
        return static_cast<float>(std::inner_product(a.begin(), a.end(), b.begin(), 0.0));
      };
      Matrix normal{};
      for (size_t row = 0; row < 3; ++row) {
        // A small term on the diagonal keeps a featureless block where it is.
        for (size_t column = 0; column < 3; ++column)
          normal[row][column] = dot(slopes[row], slopes[column]) + (row == column ? 1e-4F : 0);
      }
      const Matrix inverse = inverseOf(normal);
      const std::array pulls{dot(slopes[0], seen_), dot(slopes[1], seen_), dot(slopes[2], seen_)};
      double largest = 0;
      for (size_t part = 0; part < 3; ++part) {
        const double step = std::fmin(2, std::fmax(-2, dot(inverse[part], pulls)));
        pose = moved(pose, nudges[part], step);
        largest = std::max(largest, std::abs(step));
      }
      if (largest < 0.005) break;
    }
    return pose;
  }

 private:
  // Gives less weight to points that match far worse than the rest, such as an object that moves within the block.
  void weighAgainstOutliers(std::array<std::vector<float>, 3>& slopes) {
    const float usual =
        std::transform_reduce(seen_.begin(), seen_.end(), 0.0F, std::plus(), [](float off) { return std::abs(off); }) /
        static_cast<float>(seen_.size());
    for (size_t point = 0; point < seen_.size(); ++point) {
      const float weight = 1 / std::hypot(1.0F, seen_[point] / (usual + 0.01F));
      seen_[point] *= weight;
      for (auto& slope : slopes) slope[point] *= weight;
    }
  }

  void sample(const Pyramid& picture, Pose pose, std::vector<float>& into) const {
    const auto [cosine, sine] = std::pair(std::cos(pose.angle), std::sin(pose.angle));
    into.clear();
    for (const auto& [x, y] : points_)
      into.push_back(picture.at(level_, pose.x + x * cosine - y * sine, pose.y + x * sine + y * cosine));
    const float mean = std::accumulate(into.begin(), into.end(), 0.0F) / static_cast<float>(into.size());
    for (float& value : into) value -= mean;
  }

  int level_;
  std::vector<std::array<double, 2>> points_;
  std::vector<float> levels_;
  std::vector<float> seen_;
};

}  // namespace

Pyramid::Pyramid(const Canvas& canvas) {
  Level largest{canvas.width, canvas.height, std::vector<float>(static_cast<size_t>(canvas.width) * canvas.height)};
  for (ptrdiff_t y = 0; y < canvas.height; ++y) {
    for (int x = 0; x < canvas.width; ++x)
      largest.values[y * canvas.width + x] =
          Pixel{canvas.row(0, y)[x], canvas.row(1, y)[x], canvas.row(2, y)[x]}.luma();
  }
  levels_.push_back(std::move(largest));
  while (std::min(levels_.back().width, levels_.back().height) >= 16) {
    const Level& large = levels_.back();
    Level half{large.width / 2, large.height / 2, {}};
    half.values.reserve(large.values.size() / 4);
    for (ptrdiff_t y = 0; y < half.height; ++y) {
      const float* row = &large.values[2 * y * large.width];
      for (ptrdiff_t x = 0; x < half.width; ++x)
        half.values.push_back((row[2 * x] + row[2 * x + 1] + row[2 * x + large.width] + row[2 * x + large.width + 1]) /
                              4);
    }
    levels_.push_back(std::move(half));
  }
}

float Pyramid::at(int level, double x, double y) const {
  const Level& own = levels_[level];
  const double across = std::clamp(x / (1 << level) - 0.5, 0.0, own.width - 1.0);
  const double down = std::clamp(y / (1 << level) - 0.5, 0.0, own.height - 1.0);
  const auto left = static_cast<ptrdiff_t>(across);
  const auto top = static_cast<ptrdiff_t>(down);
  const auto line = [&](ptrdiff_t index) {
    const float* row = &own.values[std::min<ptrdiff_t>(index, own.height - 1) * own.width];
    return row[left] +
           (row[std::min<ptrdiff_t>(left + 1, own.width - 1)] - row[left]) * (across - static_cast<double>(left));
  };
  return static_cast<float>(line(top) + (line(top + 1) - line(top)) * (down - static_cast<double>(top)));
}

// Searches exhaustively at a coarse level of the pyramid, and refines the best match at each finer level.
Pose findBlock(const Pyramid& from, Pose known, const Pyramid& in, Pose guess, Search search) {
  int level = 0;
  while (level + 1 < in.levels() && search.half >= 10 << level) ++level;
  Block coarse(from, known, level, search.half, 16);
  const int reach = std::min(static_cast<int>(std::ceil(search.reach / (1 << level))), 64);
  const double turnStep = radiansOf(8);
  const auto turns = static_cast<int>(std::lround(search.turn / turnStep));
  Pose best = guess;
  double least = coarse.mismatchAt(in, guess);
  for (int turn = -turns; turn <= turns; ++turn) {
    for (int down = -reach; down <= reach; ++down) {
      for (int across = -reach; across <= reach; ++across) {
        const Pose pose{guess.x + across * (1 << level), guess.y + down * (1 << level), guess.angle + turn * turnStep};
        const double mismatch = coarse.mismatchAt(in, pose);
        if (mismatch < least) std::tie(least, best) = std::pair(mismatch, pose);
      }
    }
  }
  for (; level >= 0; --level) best = Block(from, known, level, search.half, 64).refined(in, best, search.turn > 0);
  return best;
}

}  // namespace cutty
