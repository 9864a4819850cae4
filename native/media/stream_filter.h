#pragma once

#include <optional>

#include "media/filter_graph.h"

namespace cutty {

// Reads `scale=640:-2,hflip`. Only filters that are offered as effects and keep their frames' times are taken, and no
// option that names a file.
FilterChain parseFilterChain(const std::string& text);

// Stands between a decoder and its reader. Without filters it changes nothing.
class StreamFilter {
 public:
  StreamFilter(const std::string& path, FilterChain chain) : title_("A filter of " + path), chain_(std::move(chain)) {}

  // As `avcodec_receive_frame`.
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
