#include "media/filter_graph.h"

#include <array>
#include <charconv>
#include <utility>

#include "media/flicks.h"

namespace cutty {

std::string numberText(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr};
}

FilterGraph::FilterGraph(std::string title, const FilterCall& source, const FilterChain& chain)
    : title_(std::move(title)),
      chain_(chain),
      graph_(allocated(api_->avfilter_graph_alloc()),
             [](AVFilterGraph* graph) { FilterLibrary::get().avfilter_graph_free(&graph); }) {
  clearLoggedError();
  graph_->scale_sws_opts = av_strdup("flags=bicubic+accurate_rnd+full_chroma_int");
  add(source);
  for (const FilterCall& call : chain) add(call);
  add({source.name + "sink", {}});
  check(api_->avfilter_graph_config(graph_.get(), nullptr), title_ + " cannot run");
}

AVFilterContext& FilterGraph::add(const FilterCall& call) {
  const AVFilter* filter = api_->avfilter_get_by_name(call.name.c_str());
  if (filter == nullptr) throw Failure(title_ + " needs the filter " + call.name + ", which this FFmpeg lacks.");
  AVFilterContext* context = allocated(api_->avfilter_graph_alloc_filter(graph_.get(), filter, call.name.c_str()));
  Dictionary options;
  for (const auto& [name, value] : call.options) options.set(name, value);
  check(api_->avfilter_init_dict(context, options.address()), title_ + " cannot start");
  if (!filters_.empty()) check(api_->avfilter_link(filters_.back(), 0, context, 0), title_ + " cannot run");
  return *filters_.emplace_back(context);
}

void FilterGraph::adjust(const FilterChain& chain) {
  for (size_t index = 0; index < chain.size(); ++index) {
    for (size_t option = 0; option < chain[index].options.size(); ++option) {
      const auto& [name, value] = chain[index].options[option];
      if (std::exchange(chain_[index].options[option].second, value) != value)
        api_->avfilter_process_command(filters_[index + 1], name.c_str(), value.c_str(), nullptr, 0, 0);
    }
  }
}

void FilterGraph::push(const AVFrame* frame) {
  const int result =
      api_->av_buffersrc_add_frame_flags(filters_.front(), const_cast<AVFrame*>(frame), AV_BUFFERSRC_FLAG_KEEP_REF);
  if (result != AVERROR_EOF) check(result, title_ + " failed");
}

Frame FilterGraph::pull() {
  Frame frame = makeFrame();
  const int result = api_->av_buffersink_get_frame(filters_.back(), frame.get());
  if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return nullptr;
  check(result, title_ + " failed");
  frame->pts = toFlicks(frame->pts, api_->av_buffersink_get_time_base(filters_.back()));
  return frame;
}

}  // namespace cutty
