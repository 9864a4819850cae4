#include "effects/sound/filtering.h"

namespace cutty {

SoundFilters::SoundFilters(SoundEffectContext& context, int64_t first, SoundChainAt chainAt, double pace,
                           int64_t latency)
    : chainAt_(chainAt),
      fed_(context.samples.start + std::llround(static_cast<double>(first - context.samples.start) * pace)),
      latencyLeft_(latency),
      // Filters that look ahead get a second more than the effect covers.
      lastInput_(context.samples.start + std::llround(static_cast<double>(context.samples.length()) * pace) +
                 context.rate),
      graph_("The effect " + context.effect.name,
             {"abuffer",
              {{"sample_fmt", "fltp"},
               {"sample_rate", std::to_string(context.rate)},
               {"channel_layout", context.format.layout.describe()},
               {"time_base", std::string("1/").append(std::to_string(context.rate))}}},
             this->chainAt(context, fed_)) {}

FilterChain SoundFilters::chainAt(const SoundEffectContext& context, int64_t sample) const {
  FilterChain chain = chainAt_(context, sample);
  chain.push_back({"aformat",
                   {{"sample_fmts", "fltp"},
                    {"sample_rates", std::to_string(context.rate)},
                    {"channel_layouts", context.format.layout.describe()}}});
  return chain;
}

void SoundFilters::feed(SoundEffectContext& context) {
  ended_ = fed_ >= lastInput_;
  if (ended_) return graph_.push(nullptr);
  context.input({fed_, fed_ + SoundEffectContext::kBlock}, input_);
  const Frame frame = makeFrame();
  frame->nb_samples = SoundEffectContext::kBlock;
  frame->format = AV_SAMPLE_FMT_FLTP;
  frame->sample_rate = context.rate;
  frame->pts = fed_ - context.samples.start;
  if (av_channel_layout_copy(&frame->ch_layout, context.format.layout.get()) < 0 ||
      av_frame_get_buffer(frame.get(), 0) < 0)
    throw std::bad_alloc();
  for (size_t channel = 0; channel < input_.size(); ++channel)
    std::ranges::copy(input_[channel], reinterpret_cast<float*>(frame->extended_data[channel]));
  graph_.adjust(chainAt(context, fed_));
  graph_.push(frame.get());
  fed_ += SoundEffectContext::kBlock;
}

void SoundFilters::next(SoundEffectContext& context, int64_t, Samples& block) {
  Frame frame = graph_.pull();
  for (; !frame && !ended_; frame = graph_.pull()) feed(context);
  makeSilent(block, context.format.layout.count(), frame ? 0 : SoundEffectContext::kBlock);
  if (!frame) return;
  const int64_t dropped = std::min<int64_t>(latencyLeft_, frame->nb_samples);
  latencyLeft_ -= dropped;
  for (size_t channel = 0; channel < block.size(); ++channel) {
    const auto* samples = reinterpret_cast<const float*>(frame->extended_data[channel]);
    block[channel].assign(samples + dropped, samples + frame->nb_samples);
  }
}

}  // namespace cutty
