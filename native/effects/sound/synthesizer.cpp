#include <numbers>

#include "effects/sound/context.h"

namespace cutty {
namespace {

// White noise that depends only on the sample's number, by the finalizer of SplitMix64.
float noiseAt(int64_t sample) {
  uint64_t bits = static_cast<uint64_t>(sample) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
  return static_cast<float>(bits >> 40) / (1 << 23) - 1;
}

// The amplitude of each harmonic, starting with the fundamental.
std::vector<double> amplitudesOf(const SoundEffectContext& context) {
  std::vector<double> amplitudes;
  for (int harmonic = 1; harmonic <= (context.is("wave", "sine") ? 1 : context["harmonics"]); ++harmonic) {
    const double first = 2 / std::numbers::pi / harmonic;
    const double odd = harmonic % 2;
    amplitudes.push_back(context.is("wave", "sine")     ? 1
                         : context.is("wave", "saw")    ? first
                         : context.is("wave", "square") ? 2 * first * odd
                                                        : 2 * first * first * odd * (harmonic % 4 == 1 ? 1 : -1));
  }
  return amplitudes;
}

// A wave is summed from only those harmonics that the sample rate can hold, so none aliases.
void synthesize(SoundEffectContext& context, Range wanted, Samples& into) {
  context.input(wanted, into);
  const Curve& frequency = context.effect.curve("frequency");
  const std::vector<double> amplitudes = amplitudesOf(context);
  const bool isNoise = context.is("wave", "noise");
  for (int64_t sample = wanted.start; sample < wanted.end; ++sample) {
    const double phase = 2 * std::numbers::pi * std::fmod(context.integralTo(frequency, sample) / context.rate, 1);
    const auto audible =
        std::min(amplitudes.size(), static_cast<size_t>(context.rate / 2.0 / frequency.at(context.timeOf(sample))));
    double wave = isNoise ? noiseAt(sample - context.samples.start) : 0;
    const double twiceCosine = 2 * std::cos(phase);
    std::array sines{0.0, std::sin(phase)};
    for (size_t index = 0; index < audible && !isNoise; ++index) {
      wave += amplitudes[index] * sines[1];
      sines = {sines[1], twiceCosine * sines[1] - sines[0]};
    }
    const float made = static_cast<float>(wave) * gainOf(context.at("level", sample));
    const auto kept = static_cast<float>(context.at("input", sample) / 100);
    for (auto& channel : into) channel[sample - wanted.start] = kept * channel[sample - wanted.start] + made;
  }
}

const SoundRegistration kSynthesizer{"synthesizer", {synthesize}};

}  // namespace
}  // namespace cutty
