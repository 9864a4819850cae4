#include <cstring>

#include "media/packet_index.h"

namespace cutty {
namespace {

constexpr int kFormatVersion = 3;

struct StreamHeader {
  int64_t index = 0;
  uint64_t entries = 0;
  Range extent;
};

}  // namespace

std::string indexCacheName(const std::string& identity) { return identity + ".toc" + std::to_string(kFormatVersion); }

std::string serialize(const PacketIndex& contents) {
  std::string bytes;
  for (const auto& [index, stream] : contents) {
    const StreamHeader header{index, stream.entries.size(), stream.extent};
    bytes.append(reinterpret_cast<const char*>(&header), sizeof header);
    bytes.append(reinterpret_cast<const char*>(stream.entries.data()), stream.entries.size() * sizeof(IndexEntry));
  }
  return bytes;
}

std::optional<PacketIndex> parsePacketIndex(std::string_view bytes) {
  PacketIndex contents;
  while (!bytes.empty()) {
    StreamHeader header;
    if (bytes.size() < sizeof header) return std::nullopt;
    std::memcpy(&header, bytes.data(), sizeof header);
    bytes.remove_prefix(sizeof header);
    if (header.entries > bytes.size() / sizeof(IndexEntry)) return std::nullopt;
    StreamIndex& stream = contents[static_cast<int>(header.index)];
    stream.extent = header.extent;
    stream.entries.resize(header.entries);
    const size_t size = header.entries * sizeof(IndexEntry);
    if (size > 0) std::memcpy(stream.entries.data(), bytes.data(), size);
    bytes.remove_prefix(size);
  }
  return contents;
}

}  // namespace cutty
