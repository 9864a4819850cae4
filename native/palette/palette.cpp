#include "palette/palette.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "palette/colour_search.h"

namespace cutty {
namespace {

using Sample = std::array<uint8_t, 3>;

// Part of the picture's colours, to be split where they spread most.
struct Box {
  std::span<Sample> samples;
  std::array<double, 3> mean{};
  size_t widest = 0;
  double spread = 0;

  explicit Box(std::span<Sample> members) : samples(members) {
    std::array<int64_t, 3> sums{};
    std::array<int64_t, 3> squares{};
    for (const Sample& sample : samples) {
      for (size_t axis = 0; axis < 3; ++axis) {
        sums[axis] += sample[axis];
        squares[axis] += int64_t{sample[axis]} * sample[axis];
      }
    }
    for (size_t axis = 0; axis < 3; ++axis) {
      mean[axis] = static_cast<double>(sums[axis]) / static_cast<double>(samples.size());
      const double error = static_cast<double>(squares[axis]) - mean[axis] * static_cast<double>(sums[axis]);
      if (error <= spread) continue;
      spread = error;
      widest = axis;
    }
  }
};

std::vector<Sample> sampleColours(const AVFrame& picture, int colours) {
  constexpr double kSamplesPerColour = 64;
  const int step =
      std::max(1, static_cast<int>(std::sqrt(picture.width * picture.height / (kSamplesPerColour * colours))));
  std::vector<Sample> samples;
  for (int y = 0; y < picture.height; y += step) {
    const RgbRow row(picture, y);
    // Staggered, so that a thin upright line is not missed.
    for (int x = std::min(y / step % step, picture.width - 1); x < picture.width; x += step) {
      samples.push_back({row.red[x], row.green[x], row.blue[x]});
    }
  }
  return samples;
}

int toWholePercent(double component) { return static_cast<int>(std::lround(std::round(component / 2.55) * 2.55)); }

}  // namespace

void Palette::chooseFor(const AVFrame& picture, int most) {
  std::vector<Sample> samples = sampleColours(picture, std::clamp(most, 64, 256));
  std::vector<Box> boxes{Box(samples)};
  while (static_cast<int>(boxes.size()) < std::min(most, 256)) {
    Box& box = *std::max_element(boxes.begin(), boxes.end(), [](auto& a, auto& b) { return a.spread < b.spread; });
    if (box.spread < 0.5) break;
    const std::span<Sample> all = box.samples;
    const auto upper =
        std::partition(all.begin(), all.end(), [&](auto& each) { return each[box.widest] <= box.mean[box.widest]; });
    box = Box({all.begin(), upper});
    boxes.emplace_back(std::span<Sample>(upper, all.end()));
  }

  colours_.clear();
  for (const Box& box : boxes) {
    colours_.push_back({toWholePercent(box.mean[0]), toWholePercent(box.mean[1]), toWholePercent(box.mean[2])});
  }
  // The padding repeats the last colour. It is never chosen, since ties go to the lower index.
  const size_t size = FFALIGN(colours_.size(), kPaletteStep);
  components_.resize(3 * size);
  for (size_t index = 0; index < size; ++index) {
    const Rgb colour = colours_[std::min(index, colours_.size() - 1)];
    components_[index] = colour.red;
    components_[size + index] = colour.green;
    components_[2 * size + index] = colour.blue;
  }
  nearestByCube_.assign(kCubeCount, -1);
}

uint8_t Palette::nearest(int32_t cube, Rgb colour) {
  int16_t& known = nearestByCube_[cube];
  if (known < 0) {
    known = static_cast<int16_t>(
        nearestColour(components_.data(), components_.size() / 3, colour.red, colour.green, colour.blue));
  }
  return static_cast<uint8_t>(known);
}

void Palette::mapInRuns(const AVFrame& picture, int band, float coarseness, std::vector<uint8_t>& indices) {
  const auto tolerance = static_cast<int>(110 * coarseness);
  const auto width = static_cast<size_t>(picture.width);
  indices.resize(width * picture.height);
  std::vector<int32_t> cubes(width);
  for (int y = 0; y < picture.height; ++y) {
    const RgbRow row(picture, y);
    findCubes(row.red, row.green, row.blue, cubes.data(), width);
    uint8_t* out = indices.data() + y * width;
    const bool followsAbove = y % band != 0;
    const uint8_t* neighbours = followsAbove ? out - width : out - 1;
    for (int x = 0; x < picture.width; ++x) {
      const Rgb colour = row[x];
      const uint8_t neighbour = x > 0 || followsAbove ? neighbours[x] : 0;
      const int excess = distance(colour, colours_[neighbour]) - tolerance;
      const uint8_t best = excess <= 0 ? neighbour : nearest(cubes[x], colour);
      out[x] = excess <= 0 || excess <= distance(colour, colours_[best]) ? neighbour : best;
    }
  }
}

void Palette::mapDithered(const AVFrame& picture, std::vector<uint8_t>& indices) {
  const auto width = static_cast<size_t>(picture.width);
  indices.resize(width * picture.height);
  // The errors are in sixteenths, with a spare entry at each end.
  std::vector<Rgb> errors(width + 2);
  std::vector<Rgb> below(width + 2);
  const auto corrected = [](int value, int error) {
    return std::clamp(value + std::clamp(error / 16, -24, 24), 0, 255);
  };
  for (int y = 0; y < picture.height; ++y) {
    const RgbRow row(picture, y);
    std::fill(below.begin(), below.end(), Rgb{});
    for (int x = 0; x < picture.width; ++x) {
      const Rgb carried = errors[x + 1];
      const Rgb wanted{corrected(row.red[x], carried.red), corrected(row.green[x], carried.green),
                       corrected(row.blue[x], carried.blue)};
      const uint8_t index = nearest(cubeOf(wanted.red, wanted.green, wanted.blue), wanted);
      indices[y * width + x] = index;
      const Rgb got = colours_[index];
      const auto spread = [&](Rgb& to, int sixteenths) {
        to.red += (wanted.red - got.red) * sixteenths;
        to.green += (wanted.green - got.green) * sixteenths;
        to.blue += (wanted.blue - got.blue) * sixteenths;
      };
      spread(errors[x + 2], 7);
      spread(below[x], 3);
      spread(below[x + 1], 5);
      spread(below[x + 2], 1);
    }
    errors.swap(below);
  }
}

Frame palettedFrame(const std::vector<Rgb>& colours, const std::vector<uint8_t>& indices, int stride, Rectangle part) {
  Frame frame = makeFrame();
  frame->format = AV_PIX_FMT_PAL8;
  frame->width = part.width;
  frame->height = part.height;
  if (av_frame_get_buffer(frame.get(), 0) < 0) throw std::bad_alloc();
  for (ptrdiff_t y = 0; y < part.height; ++y)
    std::copy_n(indices.data() + (part.y + y) * stride + part.x, part.width, frame->data[0] + y * frame->linesize[0]);
  auto* palette = reinterpret_cast<uint32_t*>(frame->data[1]);
  for (size_t index = 0; index < AVPALETTE_COUNT; ++index)
    palette[index] = 0xff000000 | (index < colours.size() ? colours[index].packed() : 0);
  return frame;
}

}  // namespace cutty
