#pragma once

#include <memory>
#include <string>
#include <vector>

#include "media/av.h"
#include "media/flicks.h"
#include "media/shared_library.h"

extern "C" {
#include <libavfilter/avfilter.h>
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
}

namespace cutty {

struct FilterLibrary {
  static const FilterLibrary& get() {
    static const FilterLibrary loaded;
    return loaded;
  }

  const SharedLibrary library{"libavfilter.so." AV_STRINGIFY(LIBAVFILTER_VERSION_MAJOR)};
  CUTTY_IMPORT(av_filter_iterate);
  CUTTY_IMPORT(avfilter_get_by_name);
  CUTTY_IMPORT(avfilter_filter_pad_count);
  CUTTY_IMPORT(avfilter_pad_get_type);
  CUTTY_IMPORT(avfilter_graph_alloc);
  CUTTY_IMPORT(avfilter_graph_free);
  CUTTY_IMPORT(avfilter_graph_alloc_filter);
  CUTTY_IMPORT(avfilter_init_dict);
  CUTTY_IMPORT(avfilter_link);
  CUTTY_IMPORT(avfilter_graph_config);
  CUTTY_IMPORT(avfilter_process_command);
  CUTTY_IMPORT(av_buffersrc_add_frame_flags);
  CUTTY_IMPORT(av_buffersink_get_frame);
  CUTTY_IMPORT(av_buffersink_get_time_base);
};

// A filter and its options. The options are set one by one, so no value is ever parsed as graph syntax.
struct FilterCall {
  std::string name;
  std::vector<std::pair<std::string, std::string>> options;

  bool operator==(const FilterCall&) const = default;
};
using FilterChain = std::vector<FilterCall>;

// Prints a number with full precision.
std::string numberText(double value);

// A chain of FFmpeg's filters, from a `buffer` or `abuffer` on.
class FilterGraph {
 public:
  // `title` starts each error message. A `buffer` needs the frames' `colorspace` and `range`: from FFmpeg 7 on, filters
  // go by those options and not by the frames. Older versions ignore the options.
  FilterGraph(std::string title, const FilterCall& source, const FilterChain& chain);

  const FilterChain& chain() const { return chain_; }
  // Sends changed option values to the running filters. A filter that takes no commands keeps its first values.
  void adjust(const FilterChain& chain);
  // A null frame ends the input.
  void push(const AVFrame* frame);
  // Returns a frame stamped in flicks, or null if more input is needed or the stream has ended.
  Frame pull();

 private:
  AVFilterContext& add(const FilterCall& call);

  const FilterLibrary* api_ = &FilterLibrary::get();
  std::string title_;
  FilterChain chain_;
  std::shared_ptr<AVFilterGraph> graph_;
  // The source, the chain and the sink.
  std::vector<AVFilterContext*> filters_;
};

}  // namespace cutty
