#include "preview/spectrogram.h"

#include <complex>
#include <numbers>
#include <tuple>

#include "palette/rgb.h"

extern "C" {
#include <libavutil/tx.h>
}

namespace cutty {

namespace {

constexpr double kLowestFrequency = 40;

struct SpectrogramSettings {
  std::optional<Tap> tap;
  double seconds = 4;
  double floor = -90;
  int window = 2048;
};

SpectrogramSettings settingsAt(const Plan& plan, Flicks time) {
  for (size_t track = 0; track < plan.audio.size(); ++track) {
    const auto& effects = plan.audio[track].effects;
    for (size_t index = 0; index < effects.size(); ++index) {
      const PlanEffect& effect = effects[index];
      if (effect.name == "spectrogram" && effect.placed.contains(time))
        return {Tap{track, index}, effect.curve("seconds").at(time), effect.curve("floor").at(time),
                std::stoi(effect.text("window"))};
    }
  }
  return {};
}

// From black through purple and orange to white.
Rgb heatOf(double share) {
  const auto level = [](double value) { return static_cast<int>(255 * std::clamp(value, 0.0, 1.0)); };
  return {level(2.2 * share - 0.3), level(2.4 * share - 1.3),
          level(share < 0.8 ? 1.4 * std::min(share, 0.7 - share) * 1.6 : 5 * share - 4)};
}

}  // namespace

void drawSpectrogram(SoundReaders& readers, const Plan& plan, Flicks time, AVFrame& chart, Task& task) {
  const SpectrogramSettings settings = settingsAt(plan, time);
  const int window = settings.window;
  const int rate = plan.format.sound.rate;
  const auto count = static_cast<int64_t>(settings.seconds * rate);
  const int64_t first = nearestUnit(time, {rate, 1}) - (count + window) / 2;
  Mixer mixer(readers, plan, plan.format.sound);
  Samples sound;
  if (settings.tap) {
    readers.nextBlock();
    mixer.effectRunner(task).pull(*settings.tap, {first, first + count + window}, sound);
  } else {
    mixer.mix(first, count + window, sound, task);
  }

  AVTXContext* made = nullptr;
  av_tx_fn transform = nullptr;
  const float unit = 1;
  check(av_tx_init(&made, &transform, AV_TX_FLOAT_FFT, 0, window, &unit, AV_TX_UNALIGNED),
        "Cannot start the spectrogram");
  const std::unique_ptr<AVTXContext, Release<av_tx_uninit>> context(made);
  std::vector<std::complex<float>> wave(window);
  std::vector<std::complex<float>> bins(window);
  std::vector<float> hann(window);
  // So scaled, a tone at full level reads 0 dB.
  for (int index = 0; index < window; ++index)
    hann[index] = static_cast<float>(2 - 2 * std::cos(2 * std::numbers::pi * index / window)) /
                  static_cast<float>(window * sound.size());
  const auto binAt = [&](int y) {
    return static_cast<int>(std::lround(window / 2.0 * std::pow(2 * kLowestFrequency / rate, 1.0 * y / chart.height)));
  };
  for (int x = 0; x < chart.width; ++x) {
    std::ranges::fill(wave, 0);
    for (const auto& channel : sound) {
      for (int index = 0; index < window; ++index)
        wave[index] += hann[index] * channel[count * x / chart.width + index];
    }
    transform(context.get(), bins.data(), wave.data(), sizeof bins[0]);
    for (int y = 0; y < chart.height; ++y) {
      float power = 1e-20F;
      for (int bin = binAt(y + 1), last = binAt(y); bin <= last; ++bin) power = std::max(power, std::norm(bins[bin]));
      const Rgb colour =
          x == chart.width / 2 && y % 4 < 2 ? Rgb{120, 120, 130} : heatOf(1 - 10 * std::log10(power) / settings.floor);
      const RgbRow row(chart, y);
      std::tie(row.red[x], row.green[x], row.blue[x]) = std::tuple(colour.red, colour.green, colour.blue);
    }
  }
}

}  // namespace cutty
