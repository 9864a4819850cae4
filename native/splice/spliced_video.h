// Plans and writes a video stream of copied runs and encoded edges. README.md in this folder explains how.
#pragma once

#include <set>

#include "encode/encoded_streams.h"
#include "splice/cut_finder.h"
#include "splice/sample_entry.h"
#include "splice/source_clip.h"

namespace cutty {

// A range of the timeline. It is copied from `sourceClip`, or encoded if that is null.
struct VideoPiece {
  Range placed;
  const SourceClip* sourceClip = nullptr;
  CopyRun run;
};

struct VideoSplice {
  const SourceClip* mainClip = nullptr;
  std::vector<VideoPiece> pieces;
  // The encoder for the pieces that are not copied; absent if there are none, or no encoder matches.
  std::optional<Encoding> edges;
  int reorderDepth = 0;
  InBandSets inBandSets = InBandSets::unexpected;

  bool copies() const {
    return std::any_of(pieces.begin(), pieces.end(), [](auto& piece) { return piece.sourceClip != nullptr; });
  }
};

// Plans to copy from the clips that are coded like the main one. With `copyOnly`, no edge encoder is chosen.
VideoSplice planVideoSplice(const std::vector<SourceClip>& sourceClips, Range range, bool copyOnly, int minDepth,
                            Task& task);

bool areCodedAlike(const StreamInfo& a, const StreamInfo& b);

// Thrown if the source reorders pictures more deeply than planning found. The render then starts again.
class DeeperReordering : public Failure {
 public:
  DeeperReordering() : Failure("The source's frames are stored too far out of order to copy; use --mode encode.") {}
};

// Writes a planned VideoSplice as one stream. The source clips must outlive it.
class SplicedVideo : public OutputStream {
 public:
  // `prepare` is told the time of the next edge in advance, so that decoding for it can start early.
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
  const StreamInfo& mainStream_;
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

  // Each packet's DTS is the earliest PTS not yet used as one. The set starts with one time before the origin for each
  // step of reorder depth.
  std::multiset<Flicks> decodeTimes_;
  Flicks lastDecodeTime_ = -kForever;
  Flicks position_;
  int64_t frames_ = 0;
};

}  // namespace cutty
