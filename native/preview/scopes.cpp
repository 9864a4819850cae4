#include "preview/scopes.h"

#include <numbers>

namespace cutty {
namespace {

constexpr Rgb kGraticule{90, 96, 112};

// By ITU-R BT.709: luma from 0 to 1, and chroma within a half either way.
std::array<double, 3> lumaAndChroma(Rgb colour) {
  const double luma = (0.2126 * colour.red + 0.7152 * colour.green + 0.0722 * colour.blue) / 255;
  return {luma, (colour.blue / 255.0 - luma) / 1.8556, (colour.red / 255.0 - luma) / 1.5748};
}

// The vectorscope is round whatever the shape of the chart.
std::array<double, 2> vectorOf(double blue, double red, const AVFrame& chart) {
  const double side = 0.94 * std::min(chart.width, chart.height);
  return {0.5 + blue * side / chart.width, 0.5 - red * side / chart.height};
}

std::vector<Guide> graticuleOf(Scope scope, const AVFrame& chart) {
  std::vector<Guide> guides;
  for (int quarter = 0; quarter <= 4 && scope != Scope::vectorscope; ++quarter) {
    const double at = quarter / 4.0;
    guides.push_back(scope == Scope::waveform ? Guide{{{0, at}, {1, at}}, kGraticule}
                                              : Guide{{{at, 0}, {at, 1}}, kGraticule});
  }
  if (scope != Scope::vectorscope) return guides;
  const auto ring = [&](double blue, double red, double radius, Rgb colour) {
    Guide& guide = guides.emplace_back(Guide{{}, colour});
    for (int step = 0; step <= 64; ++step) {
      const double angle = std::numbers::pi * step / 32;
      guide.points.push_back(vectorOf(blue + radius * std::cos(angle), red + radius * std::sin(angle), chart));
    }
  };
  ring(0, 0, 0.5, kGraticule);
  guides.push_back({{vectorOf(-0.5, 0, chart), vectorOf(0.5, 0, chart)}, kGraticule});
  guides.push_back({{vectorOf(0, -0.5, chart), vectorOf(0, 0.5, chart)}, kGraticule});
  // The targets of 75% colour bars.
  for (int bits = 1; bits < 7; ++bits) {
    const Rgb bar{(bits & 1) * 191, (bits >> 1 & 1) * 191, (bits >> 2) * 191};
    ring(lumaAndChroma(bar)[1], lumaAndChroma(bar)[2], 0.02, bar);
  }
  return guides;
}

void brighten(uint8_t& value, double by) { value = static_cast<uint8_t>(std::min(255.0, value + by)); }

void drawHistogram(const AVFrame& picture, AVFrame& chart) {
  const int bins = std::min(chart.width, 256);
  std::array<std::array<int, 256>, 3> counts{};
  for (int y = 0; y < picture.height; ++y) {
    const RgbRow row(picture, y);
    for (int x = 0; x < picture.width; ++x) {
      ++counts[0][row.red[x] * bins / 256];
      ++counts[1][row.green[x] * bins / 256];
      ++counts[2][row.blue[x] * bins / 256];
    }
  }
  int most = 1;
  for (const auto& channel : counts) most = std::max(most, *std::max_element(channel.begin(), channel.end()));
  for (int y = 0; y < chart.height; ++y) {
    const RgbRow row(chart, y);
    const std::array planes{row.red, row.green, row.blue};
    // The scale is a square root, or one large flat area would dwarf everything else.
    const double least = most * std::pow((chart.height - y - 0.5) / chart.height, 2);
    for (int x = 0; x < chart.width; ++x) {
      for (size_t channel = 0; channel < 3; ++channel)
        brighten(planes[channel][x], counts[channel][x * bins / chart.width] > least ? 190 : 0);
    }
  }
}

void drawTrace(Scope scope, const AVFrame& picture, AVFrame& chart) {
  std::vector<int> hits(static_cast<size_t>(chart.width) * chart.height);
  for (int y = 0; y < picture.height; ++y) {
    const RgbRow row(picture, y);
    for (int x = 0; x < picture.width; ++x) {
      const auto [luma, blue, red] = lumaAndChroma(row[x]);
      const auto [across, down] =
          scope == Scope::waveform ? std::array{(x + 0.5) / picture.width, 1 - luma} : vectorOf(blue, red, chart);
      const auto pixel = [](double share, int size) { return std::clamp(static_cast<int>(share * size), 0, size - 1); };
      ++hits[static_cast<size_t>(pixel(down, chart.height)) * chart.width + pixel(across, chart.width)];
    }
  }
  const double usual = 1.0 * picture.width * picture.height / static_cast<double>(hits.size());
  for (int y = 0; y < chart.height; ++y) {
    const RgbRow row(chart, y);
    for (int x = 0; x < chart.width; ++x) {
      const double glow = std::sqrt(hits[static_cast<size_t>(y) * chart.width + x] / usual);
      brighten(row.red[x], 30 * glow);
      brighten(row.green[x], 100 * glow);
      brighten(row.blue[x], 50 * glow);
    }
  }
}

}  // namespace

void drawScope(Scope scope, const AVFrame& picture, AVFrame& chart) {
  fillBlack(chart);
  drawGuides(graticuleOf(scope, chart), chart);
  if (scope == Scope::histogram) return drawHistogram(picture, chart);
  drawTrace(scope, picture, chart);
}

}  // namespace cutty
