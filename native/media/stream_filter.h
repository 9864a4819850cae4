#pragma once

#include <optional>

#include "media/filter_graph.h"

namespace cutty {

// Parses a chain such as `scale=640:-2,hflip`. It accepts only the filters that are allowed as effects and keep their
// frames' times, and no option that names a file.
FilterChain parseFilterChain(const std::string& text);

// Filters the frames that come out of a decoder. With an empty chain it changes nothing.
class StreamFilter {
 public:
  StreamFilter(const std::string& path, FilterChain chain) : title_("A filter of " + path), chain_(std::move(chain)) {}

  // Works like `avcodec_receive_frame`.
  int receive(AVCodecContext& decoder, AVFrame& frame);
  void flush() { graph_.reset(); }

 private:
  std::string title_;
  FilterChain chain_;
  FilterCall source_;
  std::optional<FilterGraph> graph_;
  bool ended_ = false;
};

}  // namespace cutty
