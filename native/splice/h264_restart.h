#pragma once

#include <optional>

#include "splice/nal.h"

namespace cutty {

bool isIntraSlice(ByteSpan slice);

// Makes H.264 start at the keyframe of an open group. That picture becomes an IDR, and the slices after it are
// renumbered as if nothing had come before, nor any picture shown ahead of it. Only headers change.
class H264Restart {
 public:
  // True once the stream has started afresh by itself.
  bool finished() const { return finished_; }

  // Slices come in the order of the file, from the keyframe on, without the leading pictures.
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
  // Frame numbers since the keyframe, without their wrapping.
  int frameNumOffset_ = 0;
  // How many of those belonged to leading pictures.
  int droppedFrames_ = 0;
  bool resetting_ = false;
  bool finished_ = false;
};

}  // namespace cutty
