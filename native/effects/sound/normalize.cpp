#include "dsp/loudness.h"
#include "dsp/sample_math.h"
#include "effects/sound/context.h"

namespace cutty {
namespace {

AnalysisResult measureLevel(SoundEffectContext& context) {
  LoudnessMeter meter({context.format.layout, context.rate});
  float peak = 0;
  Samples block;
  for (int64_t at = context.samples.start; at < context.samples.end; at += context.rate / 10) {
    context.task.report(static_cast<double>(at - context.samples.start) /
                        static_cast<double>(context.samples.length()));
    context.input({at, std::min(at + context.rate / 10, context.samples.end)}, block);
    meter.add(block);
    for (const auto& channel : block) peak = std::max(peak, peakOf(channel.data(), channel.size()));
  }
  if (peak < 1e-5F) throw Failure("There is only silence under the effect, so it cannot be normalized.");
  return {{"measured-peak", {{0, 20 * std::log10(peak)}}}, {"measured-loudness", {{0, meter.integrated()}}}};
}

// Applies the gain that the analysis calls for. When normalising by loudness, the peak is still a ceiling.
void normalize(SoundEffectContext& context, Range wanted, Samples& into) {
  const double toPeak = context["peak"] - context["measured-peak"];
  const float factor =
      gainOf(context.is("by", "peak") ? toPeak : std::min(toPeak, context["loudness"] - context["measured-loudness"]));
  context.input(wanted, into);
  for (auto& channel : into)
    std::ranges::transform(channel, channel.begin(), [factor](float sample) { return sample * factor; });
}

const SoundRegistration kNormalize{"normalize", {normalize, measureLevel}};

}  // namespace
}  // namespace cutty
