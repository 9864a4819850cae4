#pragma once

#include <compare>

#include "media/av.h"

namespace cutty {

// A sort key that puts pictures in presentation order.
struct DisplayRank {
  int64_t group = 0;
  int64_t count = 0;
  auto operator<=>(const DisplayRank&) const = default;  // NOLINT(modernize-use-nullptr)
};

struct PictureHeader {
  DisplayRank rank;
  bool secondField = false;
};

// Works out presentation order from the pictures' headers alone, for streams whose timestamps do not give it.
class PictureOrder {
 public:
  explicit PictureOrder(const AVCodecParameters& parameters);

  // Packets must come in the order of the file.
  PictureHeader read(const AVPacket& packet);

 private:
  DisplayRank rankByCount(bool key);
  DisplayRank rankByType(const AVPacket& packet);

  Codec codec_;
  std::unique_ptr<AVCodecParserContext, Release<av_parser_close>> parser_;
  int64_t group_ = 0;
  int64_t count_ = 0;
  bool fieldOpen_ = false;
  bool packedPictureWaits_ = false;
};

}  // namespace cutty
