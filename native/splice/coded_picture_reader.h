#pragma once

extern "C" {
#include <libavcodec/bsf.h>
}

#include "media/packet_reader.h"
#include "splice/syntax.h"

namespace cutty {

// A run of pictures that can be copied in one go. The times are presentation times in the source.
struct CopyRun {
  // `key` is the I-frame that starts the run. `first` is earlier only if the GOP is closed and has leading pictures.
  Flicks key = 0;
  Flicks first = 0;
  Flicks last = 0;
  // The first picture after the run.
  Flicks end = kForever;
  bool rewrite = false;
};

// Reads a stream's coded pictures, one to a packet, with corrected key flags. `file` must outlive the reader.
class CodedPictureReader {
 public:
  CodedPictureReader(const MediaFile& file, const StreamInfo& stream, NalPackaging packaging, Task& task);

  const CodecSyntax& syntax() const { return *syntax_; }

  void seek(Flicks time);
  // Returns null at the end of the stream.
  Packet read();

  // After `startRun`, `readRun` returns the run's packets, adapted to follow a seam, and then null.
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
