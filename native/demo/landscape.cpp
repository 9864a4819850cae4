#include "demo/landscape.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "demo/demo.h"
#include "palette/rgb.h"

namespace cutty {
namespace {

using Paint = std::array<float, 3>;

struct Light {
  Paint zenith;
  Paint horizon;
  Paint sun;
  Paint hills;
  float sunX;
  float sunY;
  float sunRise;
};

constexpr std::array<Light, kDemoScenes> kLights{{
    {{44, 62, 128}, {255, 176, 130}, {255, 244, 200}, {30, 28, 66}, 0.32F, 0.40F, 0.018F},
    {{40, 118, 214}, {196, 228, 244}, {255, 255, 236}, {18, 78, 62}, 0.56F, 0.17F, 0.003F},
    {{38, 20, 82}, {250, 104, 78}, {255, 214, 120}, {24, 12, 42}, 0.70F, 0.25F, -0.018F},
}};
constexpr float kShore = 0.68F;
constexpr int kRidges = 4;

Paint mix(const Paint& from, const Paint& to, float share) {
  const float part = std::clamp(share, 0.0F, 1.0F);
  return {std::lerp(from[0], to[0], part), std::lerp(from[1], to[1], part), std::lerp(from[2], to[2], part)};
}

float ridgeTop(int ridge, float x, float seconds) {
  const auto nearness = static_cast<float>(ridge);
  const float along = x + seconds * (0.012F + 0.022F * nearness) + 3.7F * nearness;
  float height = 0;
  for (int octave = 0; octave < 5; ++octave) {
    const float frequency = std::pow(2.13F, static_cast<float>(octave));
    height += (1 - std::abs(std::sin(along * 2.6F * frequency + frequency))) / frequency;
  }
  return 0.50F + 0.055F * nearness - height * (0.135F - 0.024F * nearness);
}

void put(const RgbRow& row, int x, const Paint& paint) {
  row.red[x] = static_cast<uint8_t>(paint[0]);
  row.green[x] = static_cast<uint8_t>(paint[1]);
  row.blue[x] = static_cast<uint8_t>(paint[2]);
}

void paintLand(const Light& light, float seconds, int shore, AVFrame& picture) {
  const auto size = static_cast<float>(picture.height);
  std::vector<std::array<float, kRidges>> tops(picture.width);
  for (int x = 0; x < picture.width; ++x) {
    for (int ridge = 0; ridge < kRidges; ++ridge)
      tops[x][ridge] = ridgeTop(ridge, static_cast<float>(x) / size, seconds + light.sunX * 90);
  }
  const float sunX = light.sunX * static_cast<float>(picture.width) / size;
  for (int y = 0; y < shore; ++y) {
    const RgbRow row(picture, y);
    const float down = static_cast<float>(y) / size;
    const Paint sky = mix(light.zenith, light.horizon, down / 0.5F);
    const float belowSun = down - light.sunY + light.sunRise * seconds;
    for (int x = 0; x < picture.width; ++x) {
      const float besideSun = static_cast<float>(x) / size - sunX;
      const float fromSun = std::sqrt(besideSun * besideSun + belowSun * belowSun);
      Paint paint = mix(sky, light.sun, std::max((0.07F - fromSun) * size, 0.7F / (1 + 70 * fromSun * fromSun)));
      for (int ridge = 0; ridge < kRidges; ++ridge) {
        const float depth = down - tops[x][ridge];
        if (depth <= 0) continue;
        const float clearness = 0.42F + 0.19F * static_cast<float>(ridge) - 0.7F * depth;
        paint = mix(paint, mix(light.horizon, light.hills, clearness), depth * size);
      }
      put(row, x, paint);
    }
  }
}

void paintLake(const Light& light, float seconds, int shore, AVFrame& picture) {
  for (int y = shore; y < picture.height; ++y) {
    const auto depth = static_cast<float>(y - shore);
    const float ripple = std::sin(260 / (depth * 0.05F + 2) + seconds * 3) * (1 + depth / 22);
    const RgbRow mirrored(picture, std::clamp(shore - 1 - static_cast<int>(depth * 1.5F + ripple), 0, shore - 1));
    const RgbRow row(picture, y);
    for (int x = 0; x < picture.width; ++x) {
      const Rgb seen = mirrored[std::clamp(x + static_cast<int>(ripple), 0, picture.width - 1)];
      put(row, x,
          mix({static_cast<float>(seen.red), static_cast<float>(seen.green), static_cast<float>(seen.blue)},
              light.zenith, 0.3F));
    }
  }
}

}  // namespace

void paintLandscape(int scene, float seconds, AVFrame& picture) {
  const auto shore = static_cast<int>(kShore * static_cast<float>(picture.height));
  paintLand(kLights.at(scene), seconds, shore, picture);
  paintLake(kLights.at(scene), seconds, shore, picture);
}

void paintNumber(int64_t number, AVFrame& picture) {
  // Each digit is three dots wide and five high, with one octal digit for each row.
  constexpr std::array<int, 10> kDigits{075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757, 075717};
  const int dot = picture.height / 60;
  for (int place = 1; place <= 3; ++place, number /= 10) {
    const int left = picture.width - (2 + 4 * place) * dot;
    for (int y = 0; y < 5 * dot; ++y) {
      const RgbRow row(picture, picture.height - 8 * dot + y);
      for (int x = 0; x < 3 * dot; ++x) {
        if ((kDigits[number % 10] >> (14 - y / dot * 3 - x / dot) & 1) != 0) put(row, left + x, {255, 255, 255});
      }
    }
  }
}

}  // namespace cutty
