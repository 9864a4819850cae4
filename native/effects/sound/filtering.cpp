#include "effects/sound/filtering.h"

namespace cutty {

SoundFilters::SoundFilters(SoundStage& stage, int64_t first, SoundChainAt chainAt, double pace, int64_t latency)
    : chainAt_(chainAt),
      fed_(stage.samples.start + std::llround(static_cast<double>(first - stage.samples.start) * pace)),
      surplus_(latency),
      // Filters that look ahead get a second more than the effect covers.
      lastInput_(stage.samples.start + std::llround(static_cast<double>(stage.samples.length()) * pace) + stage.rate),
      graph_("The effect " + stage.effect.name,
             {"abuffer",
              {{"sample_fmt", "fltp"},
               {"sample_rate", std::to_string(stage.rate)},
               {"channel_layout", stage.format.layout.describe()},
               {"time_base", std::string("1/").append(std::to_string(stage.rate))}}},
             this->chainAt(stage, fed_)) {}

FilterChain SoundFilters::chainAt(const SoundStage& stage, int64_t sample) const {
  FilterChain chain = chainAt_(stage, sample);
  chain.push_back({"aformat",
                   {{"sample_fmts", "fltp"},
                    {"sample_rates", std::to_string(stage.rate)},
                    {"channel_layouts", stage.format.layout.describe()}}});
  return chain;
}

void SoundFilters::feed(SoundStage& stage) {
  ended_ = fed_ >= lastInput_;
  if (ended_) return graph_.push(nullptr);
  stage.input({fed_, fed_ + SoundStage::kBlock}, input_);
  const Frame frame = makeFrame();
  frame->nb_samples = SoundStage::kBlock;
  frame->format = AV_SAMPLE_FMT_FLTP;
  frame->sample_rate = stage.rate;
  frame->pts = fed_ - stage.samples.start;
  if (av_channel_layout_copy(&frame->ch_layout, stage.format.layout.get()) < 0 ||
      av_frame_get_buffer(frame.get(), 0) < 0)
    throw std::bad_alloc();
  for (size_t channel = 0; channel < input_.size(); ++channel)
    std::ranges::copy(input_[channel], reinterpret_cast<float*>(frame->extended_data[channel]));
  graph_.adjust(chainAt(stage, fed_));
  graph_.push(frame.get());
  fed_ += SoundStage::kBlock;
}

void SoundFilters::next(SoundStage& stage, int64_t, Samples& block) {
  Frame frame = graph_.pull();
  for (; !frame && !ended_; frame = graph_.pull()) feed(stage);
  makeSilent(block, stage.format.layout.count(), frame ? 0 : SoundStage::kBlock);
  if (!frame) return;
  const int64_t dropped = std::min<int64_t>(surplus_, frame->nb_samples);
  surplus_ -= dropped;
  for (size_t channel = 0; channel < block.size(); ++channel) {
    const auto* samples = reinterpret_cast<const float*>(frame->extended_data[channel]);
    block[channel].assign(samples + dropped, samples + frame->nb_samples);
  }
}

}  // namespace cutty
