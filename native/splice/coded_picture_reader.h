#pragma once

extern "C" {
#include <libavcodec/bsf.h>
}

#include "media/packet_reader.h"
#include "splice/syntax.h"

namespace cutty {

// Pictures that can be copied in one go, by their times in the source.
struct CopyRun {
  // The keyframe is shown first, unless pictures stored after it lead up to it and need nothing earlier.
  Flicks key = 0;
  Flicks first = 0;
  Flicks last = 0;
  // The first picture left out.
  Flicks end = kForever;
  bool rewrite = false;
};

// The coded pictures of a stream, one to a packet, with true key flags. `file` must outlive it.
class CodedPictureReader {
 public:
  CodedPictureReader(const MediaFile& file, const StreamInfo& stream, NalPackaging packaging, Task& task);

  const CodecSyntax& syntax() const { return *syntax_; }

  void seek(Flicks time);
  // Null at the end.
  Packet read();

  // `readRun` then gives the run's packets, fit to follow a seam, and null after the last.
  void startRun(const CopyRun& run);
  Packet readRun();

 private:
  PacketReader packets_;
  std::unique_ptr<CodecSyntax> syntax_;
  std::unique_ptr<AVBSFContext, Release<av_bsf_free>> unpacker_;
  CopyRun run_;
  bool inRun_ = false;
};

}  // namespace cutty
