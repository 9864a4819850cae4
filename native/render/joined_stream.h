#pragma once

#include <optional>

#include "encode/muxer.h"

namespace cutty {

// A stream that was made beforehand, in parts. `stream` is set up as it was for each of them.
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
  // The parts' encoders have not all made the same parameter sets, so each keyframe carries its own.
  bool setsVary_ = false;
  int64_t lastDecodeTime_ = AV_NOPTS_VALUE;
  Flicks position_ = 0;
  int64_t packets_ = 0;
};

}  // namespace cutty
