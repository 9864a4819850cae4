// Rewrites H.264 slice headers so that a stream can start at an I-frame that is not an IDR.
#pragma once

#include <optional>

#include "splice/nal.h"

namespace cutty {

bool isIntraSlice(ByteSpan slice);

// Makes H.264 start at the I-frame of an open GOP. That picture becomes an IDR, and the slices after it are renumbered
// as if the earlier and the leading pictures had never existed. Only headers change.
class H264Restart {
 public:
  // True once the stream has reached an IDR or a reset of its own, after which nothing needs rewriting.
  bool finished() const { return finished_; }

  // Rewrites one slice. Slices must come in decode order from the I-frame on, without the leading pictures.
  Bytes rewrite(ByteSpan slice, const ParameterSets& sets);

 private:
  struct ActiveParameters;
  struct Slice;
  struct Origin {
    uint32_t frameNum;
    uint32_t picOrderCntLsb;
    bool bottomField;
  };

  void renumber(BitEditor& header, const ActiveParameters& active, Slice& slice);
  std::optional<int> renumbered(int picNum, const Slice& slice) const;
  void rewriteRefPicListModification(BitEditor& header, const ActiveParameters& active, const Slice& slice) const;
  void rewriteDecRefPicMarking(BitEditor& header, const Slice& slice);

  std::optional<Origin> origin_;
  // How far frame_num has advanced since the I-frame, without wrapping.
  int frameNumOffset_ = 0;
  // How many of those frame numbers belonged to the leading pictures, which are dropped.
  int droppedFrames_ = 0;
  bool resetting_ = false;
  bool finished_ = false;
};

}  // namespace cutty
