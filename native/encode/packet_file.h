#pragma once

#include <fstream>

#include "media/av.h"

namespace cutty {

// A part of a render, kept until it is joined: packets exactly as they were given to the muxer, each with a checksum.
// No container keeps all that an encoder says of them.

class PacketFileWriter {
 public:
  // `name` is for messages.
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
  // With its time base. Null at the end.
  Packet read();

 private:
  std::vector<uint8_t> take();
  Failure damage() const { return Failure{"The part " + path_ + " is damaged."}; }

  std::string path_;
  std::ifstream file_;
  std::vector<uint8_t> header_;
};

}  // namespace cutty
