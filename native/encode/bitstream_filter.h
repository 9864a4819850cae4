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
  // `text` is as in `h264_metadata=level=4.1,dump_extra`. It may change the stream's parameters.
  BitstreamFilter(const std::string& text, AVCodecParameters& stream);

  // Packets are stamped in flicks. Null ends the stream.
  void pass(AVPacket* packet, const std::function<void(AVPacket&, AVRational)>& take);

 private:
  std::unique_ptr<AVBSFContext, Release<av_bsf_free>> context_;
};

}  // namespace cutty
