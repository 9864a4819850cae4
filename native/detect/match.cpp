#include <cmath>
#include <complex>

extern "C" {
#include <libavutil/tx.h>
}

#include "audio/mixer.h"
#include "detect/measure.h"

namespace cutty {

// Short excerpts of one recording are sought all through the other, so that clocks which drift apart do no harm. The
// correlation is whitened, which makes hum, echo and unlike microphones count for little.
namespace {

constexpr int kMatchRate = 4000;
// The largest for which FFmpeg 5 has a fast transform.
constexpr int kTransformSize = 1 << 17;
constexpr int64_t kExcerptSamples = 12 * kMatchRate;
constexpr int64_t kMaxExcerpts = 12;

using Spectrum = std::vector<std::complex<float>>;

class Transform {
 public:
  explicit Transform(bool inverse) {
    AVTXContext* context = nullptr;
    const float scale = 1;
    check(av_tx_init(&context, &function_, AV_TX_FLOAT_FFT, inverse ? 1 : 0, kTransformSize, &scale, AV_TX_UNALIGNED),
          "Cannot compare the sound");
    context_.reset(context);
  }

  Spectrum operator()(Spectrum from) const {
    Spectrum to(kTransformSize);
    function_(context_.get(), to.data(), from.data(), sizeof(from[0]));
    return to;
  }

 private:
  std::unique_ptr<AVTXContext, Release<av_tx_uninit>> context_;
  av_tx_fn function_ = nullptr;
};

// Reads a range of sound for the transform. Its ends are faded, or every abrupt start would match every other.
Spectrum soundIn(Mixer& mixer, Range wanted, int64_t length, Task& task) {
  constexpr float kFade = kMatchRate / 20.0F;
  const Range present{std::max<int64_t>(wanted.start, 0), std::min(wanted.end, length)};
  Spectrum padded(kTransformSize);
  Samples block;
  for (int64_t first = present.start; first < present.end; first += kMatchRate) {
    task.report(0);
    mixer.mix(first, std::min<int64_t>(kMatchRate, present.end - first), block, task);
    for (int64_t sample = first; sample < first + lengthOf(block); ++sample) {
      const float edge =
          std::min(1.0F, static_cast<float>(std::min(sample - present.start, present.end - sample)) / kFade);
      padded[sample - wanted.start] = block[0][sample - first] * edge * edge * (3 - 2 * edge);
    }
  }
  return padded;
}

// Each frequency is divided by the level around it.
Spectrum whitened(Spectrum spectrum) {
  constexpr int kBand = 256;
  double loudest = 0;
  std::vector<double> powers(kTransformSize / kBand);
  for (int bin = 0; bin < kTransformSize; ++bin)
    loudest = std::max(loudest, powers[bin / kBand] += std::norm(spectrum[bin]));
  for (int bin = 0; bin < kTransformSize; ++bin)
    spectrum[bin] *= static_cast<float>(1 / std::sqrt(powers[bin / kBand] + 1e-5 * loudest + 1e-12));
  return spectrum;
}

}  // namespace

SoundMatch matchSound(MediaLibrary& library, const Plan& reference, Flicks referenceLength, const Plan& other,
                      Flicks otherLength, Task& task) {
  const AVRational rate{kMatchRate, 1};
  SoundReaders readers(library);
  Mixer referenceMixer(readers, reference, {reference.format.sound.layout, kMatchRate});
  Mixer otherMixer(readers, other, {other.format.sound.layout, kMatchRate});
  const Transform forward(false);
  const Transform inverse(true);
  Task silentTask = task.silent();

  const int64_t samples = nearestUnit(referenceLength, rate);
  const int64_t otherSamples = nearestUnit(otherLength, rate);
  const int64_t count = std::clamp<int64_t>((otherSamples + kExcerptSamples - 1) / kExcerptSamples, 1, kMaxExcerpts);
  std::vector<std::pair<int64_t, Spectrum>> excerpts;
  for (int64_t index = 0; index < count; ++index) {
    const int64_t start = count == 1 ? 0 : (otherSamples - kExcerptSamples) * index / (count - 1);
    excerpts.emplace_back(
        start, whitened(forward(soundIn(otherMixer, {start, start + kExcerptSamples}, otherSamples, silentTask))));
  }

  SoundMatch best;
  constexpr int64_t kHop = kTransformSize - kExcerptSamples;
  for (int64_t first = -kExcerptSamples; first < samples; first += kHop) {
    task.report(std::max(0.0, static_cast<double>(first) / static_cast<double>(samples)));
    const Spectrum block =
        whitened(forward(soundIn(referenceMixer, {first, first + kTransformSize}, samples, silentTask)));
    for (const auto& [start, excerpt] : excerpts) {
      Spectrum product(kTransformSize);
      for (int bin = 0; bin < kTransformSize; ++bin) product[bin] = block[bin] * std::conj(excerpt[bin]);
      const Spectrum correlation = inverse(std::move(product));
      const auto peak = std::max_element(correlation.begin(), correlation.begin() + kHop,
                                         [](auto a, auto b) { return std::abs(a.real()) < std::abs(b.real()); });
      // The peak is compared with the nearby lags, where the two sounds overlap by about as much.
      const int64_t lag = peak - correlation.begin();
      double power = 1e-20;
      for (int64_t away = 100; away < 2100; ++away)
        power += std::norm(correlation[(lag + away) % kTransformSize]) +
                 std::norm(correlation[(lag - away + kTransformSize) % kTransformSize]);
      const double prominence = std::abs(peak->real()) / std::sqrt(power / 4000);
      if (prominence > best.prominence) best = {startOfUnit(first + lag - start, rate), prominence};
    }
  }
  return best;
}

}  // namespace cutty
