#pragma once

#include <functional>

#include "media/flicks.h"

#include "media/av.h"

extern "C" {
#include <libavcodec/bsf.h>
}

namespace cutty {

class BitstreamFilter {
 public:
  // `text` is a filter list such as `h264_metadata=level=4.1,dump_extra`. The filters may change `stream`.
  BitstreamFilter(const std::string& text, AVCodecParameters& stream);

  // Filters one packet, which is stamped in flicks. A null packet flushes the filters.
  void pass(AVPacket* packet, const std::function<void(AVPacket&, AVRational)>& take);

 private:
  std::unique_ptr<AVBSFContext, Release<av_bsf_free>> context_;
};

}  // namespace cutty
