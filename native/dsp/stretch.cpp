#include "dsp/stretch.h"

#include <cmath>
#include <numbers>

namespace cutty {
namespace {

constexpr int kHopsPerSecond = 50;
constexpr size_t kPiecesKept = 16;

std::vector<float> mixedDown(const Samples& samples, int64_t first, int64_t count) {
  std::vector<float> sum(count);
  for (const auto& channel : samples) {
    for (int64_t index = 0; index < count; ++index) sum[index] += channel[first + index];
  }
  return sum;
}

// The offset in `candidates` at which the wave is most like `wanted`. Of equal ones, the middle offset is taken.
int64_t bestOffset(const std::vector<float>& candidates, const std::vector<float>& wanted) {
  const int64_t last = std::ssize(candidates) - std::ssize(wanted);
  const auto likeness = [&](int64_t offset, int64_t step) {
    float product = 0;
    float energy = 1e-9F;
    for (int64_t index = 0; index < std::ssize(wanted); index += step) {
      product += candidates[offset + index] * wanted[index];
      energy += candidates[offset + index] * candidates[offset + index];
    }
    return product / std::sqrt(energy);
  };
  const auto search = [&](int64_t around, int64_t reach, int64_t step) {
    std::pair best(likeness(around, step), around);
    for (int64_t offset = std::max<int64_t>(0, around - reach); offset <= std::min(last, around + reach);
         offset += step) {
      if (const float own = likeness(offset, step); own > best.first) best = {own, offset};
    }
    return best.second;
  };
  // A coarse search and then a fine one cost a small part of a full search.
  constexpr int64_t kCoarseStep = 3;
  return search(search(last / 2, last / 2, kCoarseStep), kCoarseStep, 1);
}

}  // namespace

const TimeStretcher::Piece& TimeStretcher::pieceNumbered(int64_t number, const Source& source, int64_t hop) {
  if (!recent_.empty() && number >= recent_.front().number && number <= recent_.back().number)
    return recent_[number - recent_.front().number];
  if (!recent_.empty() && number != recent_.back().number + 1) recent_.clear();

  const int64_t leeway = hop / 2;
  const int64_t centre = std::llround(source.positionOf(number * hop));
  Samples around;
  source.read({centre - hop - leeway, centre + hop + leeway}, around);
  if (source.isReversed) {
    for (auto& channel : around) std::ranges::reverse(channel);
  }
  // The first half of this piece is heard together with the second half of the one before.
  const int64_t offset =
      recent_.empty() ? leeway
                      : bestOffset(mixedDown(around, 0, hop + 2 * leeway), mixedDown(recent_.back().samples, hop, hop));
  for (auto& channel : around) channel = std::vector(channel.begin() + offset, channel.begin() + offset + 2 * hop);
  if (recent_.size() == kPiecesKept) recent_.pop_front();
  return recent_.emplace_back(Piece{number, std::move(around)});
}

void TimeStretcher::read(const Source& source, Range wanted, Samples& into) {
  const int64_t hop = std::max(2, source.rate / kHopsPerSecond);
  const auto numberBefore = [&](int64_t sample) { return sample / hop - (sample % hop < 0 ? 1 : 0); };
  into.clear();
  for (int64_t number = numberBefore(wanted.start); number <= numberBefore(wanted.end - 1) + 1; ++number) {
    const Samples& piece = pieceNumbered(number, source, hop).samples;
    if (into.empty()) makeSilent(into, piece.size(), wanted.length());
    const int64_t first = (number - 1) * hop;
    for (int64_t sample = std::max(first, wanted.start); sample < std::min(first + 2 * hop, wanted.end); ++sample) {
      // With this window, two overlapping pieces always sum to 1.
      const auto weight = static_cast<float>(
          0.5 - 0.5 * std::cos(std::numbers::pi * static_cast<double>(sample - first) / static_cast<double>(hop)));
      for (size_t channel = 0; channel < piece.size(); ++channel)
        into[channel][sample - wanted.start] += weight * piece[channel][sample - first];
    }
  }
}

}  // namespace cutty
