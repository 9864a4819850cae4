#include "media/stream_filter.h"

#include <regex>
#include <utility>

#include "media/av_versions.h"
#include "media/filter_catalogue.h"

extern "C" {
#include <libavutil/avstring.h>
}

namespace cutty {

namespace {

const char* const kRetiming =
    "a?(setpts|trim|loop|reverse|settb)|fps|fsync|tiltandshift|framerate|framestep|m?p?decimate|minterpolate|tpad|apad|"
    "adelay|atempo|"
    "rubberband|asetrate|silenceremove|(de)?telecine|pullup|shuffleframes|random|tile|untile|zoompan|thumbnail";

// Reads a token up to one of the characters in `ends`, honouring FFmpeg's quotes and backslashes.
std::string takeToken(const char*& text, const char* ends) {
  const std::unique_ptr<char, void (*)(void*)> token(allocated(av_get_token(&text, ends)), av_free);
  return token.get();
}

FilterCall sourceFor(const AVFrame& frame) {
  const std::pair<std::string, std::string> clock{"time_base", "1/" + std::to_string(kSecond)};
  if (frame.nb_samples > 0) {
    return {"abuffer",
            {clock,
             {"sample_fmt", textOf(av_get_sample_fmt_name(static_cast<AVSampleFormat>(frame.format)))},
             {"sample_rate", std::to_string(frame.sample_rate)},
             {"channel_layout", ChannelLayout(frame.ch_layout).describe()}}};
  }
  return {"buffer",
          {clock,
           {"width", std::to_string(frame.width)},
           {"height", std::to_string(frame.height)},
           {"pix_fmt", std::to_string(frame.format)},
           {"colorspace", std::to_string(frame.colorspace)},
           {"range", std::to_string(frame.color_range)},
           {"pixel_aspect", numberText(av_q2d(frame.sample_aspect_ratio))}}};
}

int receiveFrame(AVCodecContext& decoder, AVFrame& frame) {
  const int result = avcodec_receive_frame(&decoder, &frame);
  return result >= 0 && gavePrimingFrame(decoder) ? avcodec_receive_frame(&decoder, &frame) : result;
}

}  // namespace

FilterChain parseFilterChain(const std::string& text) {
  FilterChain chain;
  for (const char* rest = text.c_str(); *rest != 0; rest += *rest == ',' ? 1 : 0) {
    FilterCall& call = chain.emplace_back(FilterCall{takeToken(rest, "=,"), {}});
    if (allowedFilter("ff-" + call.name) == nullptr)
      throw Failure("there is no filter " + call.name + " that can be used here.");
    if (std::regex_match(call.name, std::regex(kRetiming)))
      throw Failure("the filter " + call.name + " would change the times of frames; do that on the timeline.");
    while (*rest == '=' || *rest == ':') {
      std::string name;
      std::string value = takeToken(++rest, "=:,");
      if (*rest == '=') name = std::exchange(value, takeToken(++rest, ":,"));
      const std::string known = allowedOption(call.name, name, call.options.size());
      if (known.empty())
        throw Failure("the filter " + call.name + " cannot take " + (name.empty() ? value : name) + " here.");
      call.options.emplace_back(known, value);
    }
  }
  return chain;
}

int StreamFilter::receive(AVCodecContext& decoder, AVFrame& frame) {
  if (chain_.empty()) return receiveFrame(decoder, frame);
  while (true) {
    if (const Frame filtered = graph_ ? graph_->pull() : nullptr) {
      av_frame_unref(&frame);
      av_frame_move_ref(&frame, filtered.get());
      return 0;
    }
    const int result = receiveFrame(decoder, frame);
    if (result == AVERROR_EOF && graph_ && !std::exchange(ended_, true)) {
      graph_->push(nullptr);
      continue;
    }
    if (result < 0) return result;
    if (frame.nb_samples > 0) av_channel_layout_copy(&frame.ch_layout, ChannelLayout(frame.ch_layout).get());
    const FilterCall before = std::exchange(source_, sourceFor(frame));
    if (before != source_ || !graph_) graph_.emplace(title_, source_, chain_);
    ended_ = false;
    graph_->push(&frame);
  }
}

}  // namespace cutty
