#pragma once

#include <fstream>

#include "media/av.h"
#include "media/coded_failure.h"

namespace cutty {

// Writes one part of a render, to be joined later: the packets exactly as the muxer would get them, each with a
// checksum. The format is our own, since no container keeps all of a packet's fields.

class PacketFileWriter {
 public:
  // `name` is the name to show in messages.
  PacketFileWriter(const std::string& path, std::string name, const AVCodecParameters& stream);

  void write(const AVPacket& packet, AVRational timeBase);
  void finish();

 private:
  void put(std::span<const uint8_t> bytes);

  std::string name_;
  std::ofstream file_;
};

class PacketFileReader {
 public:
  explicit PacketFileReader(const std::string& path);

  // The stream's extradata, as this part's encoder made it.
  const std::vector<uint8_t>& header() const { return header_; }
  // Returns the next packet with its time base set, or null at the end.
  Packet read();

 private:
  std::vector<uint8_t> take();
  CodedFailure damage() const { return {ErrorCode::damagedPart, "The part " + path_ + " is damaged.", path_}; }

  std::string path_;
  std::ifstream file_;
  std::vector<uint8_t> header_;
};

}  // namespace cutty
