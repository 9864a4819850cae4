#pragma once

#include <set>

#include "encode/encoded_streams.h"
#include "splice/cut_finder.h"
#include "splice/sample_entry.h"
#include "splice/source_clip.h"

namespace cutty {

// A stretch of the timeline: copied from `sourceClip`, or encoded where that is null.
struct VideoPiece {
  Range placed;
  const SourceClip* sourceClip = nullptr;
  CopyRun run;
};

struct VideoSplice {
  const SourceClip* lead = nullptr;
  std::vector<VideoPiece> pieces;
  // For the pieces that are encoded, if any are.
  std::optional<Encoding> edges;
  int reorderDepth = 0;
  InBandSets inBandSets = InBandSets::unexpected;

  bool copies() const {
    return std::any_of(pieces.begin(), pieces.end(), [](auto& piece) { return piece.sourceClip != nullptr; });
  }
};

// Copies from the passages that are coded like the lead. With `copyOnly`, what cannot be copied is left out.
VideoSplice planVideoSplice(const std::vector<SourceClip>& sourceClips, Range range, bool copyOnly, int minDepth,
                            Task& task);

bool areCodedAlike(const StreamInfo& a, const StreamInfo& b);

// The source reorders more pictures than was seen when planning.
class DeeperReordering : public Failure {
 public:
  DeeperReordering() : Failure("The source's frames are stored too far out of order to copy; use --mode encode.") {}
};

// Copied and encoded pieces as one stream. The passages must outlive it.
class SplicedVideo : public OutputStream {
 public:
  // `prepare` is told where the supplier will next be asked.
  SplicedVideo(Muxer& muxer, VideoSplice splice, PictureSupplier supplier, std::function<void(Flicks, Task&)> prepare);

  AVStream& stream() { return *stream_; }
  int64_t frames() const { return frames_; }
  Flicks position() const override { return position_ - origin_; }
  bool advance(Task& task) override;

 private:
  void choosePackaging(AVCodecParameters& parameters);
  Bytes asEdge(ByteSpan units) const;
  void startPiece(const VideoPiece& piece, Task& task);
  bool copyNext(const VideoPiece& piece);
  void write(AVPacket& packet);

  Muxer& muxer_;
  const VideoSplice splice_;
  const StreamInfo& lead_;
  const PictureSupplier supplier_;
  const std::function<void(Flicks, Task&)> prepare_;
  const Flicks origin_;
  AVStream* stream_ = nullptr;
  NalPackaging packaging_;
  CodecParameters edgeParameters_;

  size_t piece_ = 0;
  bool pieceStarted_ = false;
  std::optional<CodedPictureReader> reader_;
  const StreamInfo* readerStream_ = nullptr;
  std::optional<FrameEncoder> edge_;
  std::unique_ptr<CodecSyntax> edgeSyntax_;

  // A picture is decoded at the earliest showing time not yet used; the first few times lie before the start.
  std::multiset<Flicks> decodeTimes_;
  Flicks lastDecodeTime_ = -kForever;
  Flicks position_;
  int64_t frames_ = 0;
};

}  // namespace cutty
