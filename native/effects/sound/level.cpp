// Simple audio effects: gain, inversion, and the two halves of a shared track.
#include "dsp/sample_math.h"
#include "effects/sound/context.h"

namespace cutty {
namespace {

void gain(SoundEffectContext& context, Range wanted, Samples& into) {
  context.input(wanted, into);
  const Curve& level = context.effect.curve("level");
  for (int64_t index = 0; index < wanted.length(); ++index) {
    const double decibels = level.at(context.timeOf(wanted.start + index));
    const float factor = decibels <= -96 ? 0 : gainOf(decibels);
    for (auto& channel : into) channel[index] *= factor;
  }
}

void invertSound(SoundEffectContext& context, Range wanted, Samples& into) {
  context.input(wanted, into);
  for (auto& channel : into) std::ranges::transform(channel, channel.begin(), std::negate());
}

// Mixes in what other tracks send. The plan builds a shared track from this effect and `fader`.
void receiveSound(SoundEffectContext& context, Range wanted, Samples& into) {
  context.input(wanted, into);
  Samples sent;
  for (const Tap& sender : context.effect.sharers) {
    context.shared(sender, wanted, sent);
    for (size_t channel = 0; channel < into.size(); ++channel)
      addScaled(sent[channel].data(), 1, into[channel].data(), wanted.length());
  }
}

// The spectrogram effect changes nothing. It only marks the point in the chain that the scope shows.
void passSound(SoundEffectContext& context, Range wanted, Samples& into) { context.input(wanted, into); }

const SoundRegistration kLevel[] = {
    {"gain", {gain}},
    {"invert", {invertSound}},
    {"fader", {gain}},
    {"receive", {receiveSound}},
    {"spectrogram", {passSound}},
};

}  // namespace
}  // namespace cutty
