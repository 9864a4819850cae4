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
  struct Coding;
  struct Slice;
  struct Origin {
    uint32_t frameNumber;
    uint32_t orderCount;
    bool bottomField;
  };

  void renumber(BitEditor& header, const Coding& coding, Slice& slice);
  std::optional<int> moved(int pictureNumber, const Slice& slice) const;
  void redirectList(BitEditor& header, const Coding& coding, const Slice& slice) const;
  void redirectMarking(BitEditor& header, const Slice& slice);

  std::optional<Origin> origin_;
  // Frame numbers since the keyframe, without their wrapping.
  int age_ = 0;
  // How many of those belonged to leading pictures.
  int dropped_ = 0;
  bool resetting_ = false;
  bool finished_ = false;
};

}  // namespace cutty
