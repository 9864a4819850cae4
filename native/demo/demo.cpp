#include "demo/demo.h"

#include <array>
#include <cmath>
#include <numbers>

#include "compose/scaler.h"
#include "demo/landscape.h"
#include "encode/encoded_streams.h"
#include "palette/rgb.h"

namespace cutty {
namespace {

// One sample of a tune of plucked pentatonic notes. Each scene starts at a different place in the phrase.
float tuneAt(int scene, double seconds) {
  constexpr std::array<int, 8> kSemitones{0, 7, 4, 9, 12, 7, 2, 4};
  constexpr std::array<double, 5> kAccents{0.75, 0.3, 0.5, 0.2, 0.4};
  constexpr double kBeat = 0.75;
  const auto beat = static_cast<size_t>(seconds / kBeat);
  const double age = seconds - static_cast<double>(beat) * kBeat;
  const size_t note = beat + 3 * static_cast<size_t>(scene);
  const double phase = 2 * std::numbers::pi * 220 * std::exp2(kSemitones[note % kSemitones.size()] / 12.0) * age;
  const double envelope = std::min({age * 200, std::exp(-4 * age), (kBeat - age) * 20});
  return static_cast<float>(kAccents[note % kAccents.size()] * envelope *
                            (std::sin(phase) + 0.3 * std::sin(2 * phase)));
}

}  // namespace

void writeDemoClip(int scene, Flicks length, const Destination& destination, const Encoding& video,
                   const Encoding& audio, Task& task) {
  PlanFormat format;
  format.width = 640;
  format.height = 360;
  format.colour = {AVCOL_SPC_BT709, AVCOL_RANGE_MPEG, AVCOL_PRI_BT709, AVCOL_TRC_BT709};
  format.sound = {ChannelLayout("stereo"), 48000};

  Muxer muxer(destination);
  FramePool canvases;
  ThreadPool workers;
  Scaler scaler(workers);
  EncodedVideo pictures(
      muxer, video, format, AV_PIX_FMT_YUV420P, {0, length}, [&](Flicks time, const PictureShape& shape, Task&) {
        const int64_t index = nearestUnit(time, format.frameRate);
        Frame canvas = canvases.take(planarRgb(shape.width, shape.height));
        paintLandscape(scene, static_cast<float>(static_cast<double>(time) / kSecond), *canvas);
        paintNumber(index, *canvas);
        return TimedFrame{scaler.convert(std::move(canvas), shape), {time, startOfUnit(index + 1, format.frameRate)}};
      });
  EncodedSound sound(muxer, audio, format.sound, length, [&](int64_t first, int64_t count, Samples& into, Task&) {
    std::vector<float> tune(count);
    for (int64_t index = 0; index < count; ++index)
      tune[index] = tuneAt(scene, static_cast<double>(first + index) / format.sound.rate);
    into.assign(format.sound.layout.count(), tune);
  });
  muxer.run({&pictures, &sound}, length, task);
}

}  // namespace cutty
