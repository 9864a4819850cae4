#pragma once

#include <optional>

#include "encode/muxer.h"

namespace cutty {

// Replays the packet files of a stream that was encoded in parts. `stream` must be set up as it was for each part.
class JoinedStream : public OutputStream {
 public:
  JoinedStream(Muxer& muxer, AVStream& stream, std::vector<std::string> parts);

  int64_t packets() const { return packets_; }
  Flicks position() const override { return position_; }
  bool advance(Task& task) override;

 private:
  bool differs(const std::vector<uint8_t>& header) const;

  Muxer& muxer_;
  AVStream& stream_;
  const std::vector<std::string> parts_;
  size_t next_ = 0;
  std::optional<PacketFileReader> reader_;
  std::vector<uint8_t> firstHeader_;
  // Set if the parts have different parameter sets. Each keyframe then carries its own.
  bool setsVary_ = false;
  int64_t lastDecodeTime_ = AV_NOPTS_VALUE;
  Flicks position_ = 0;
  int64_t packets_ = 0;
};

}  // namespace cutty
