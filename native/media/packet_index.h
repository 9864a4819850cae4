// The packet index: every packet of a file with its corrected time, for containers whose own index is missing or
// unreliable. Cinelerra calls it a table of contents.
#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "media/flicks.h"
#include "media/task.h"

namespace cutty {

struct IndexEntry {
  // `kReconfigures` marks sound whose channels or rate differ from the packet before.
  enum Flag : uint32_t { kKey = 1, kSecondField = 2, kDiscard = 4, kReconfigures = 8, kBroken = 16 };

  // The byte position and size that the demuxer reports. Together they identify the packet after a seek.
  int64_t position = -1;
  int32_t size = 0;
  uint32_t flags = 0;
  // The demuxer's timestamp. It may be missing, coarse or repeated, so it is only used to seek nearby.
  int64_t stamp = AV_NOPTS_VALUE;
  Flicks time = kNoTime;
  Flicks duration = 0;

  bool has(Flag flag) const { return (flags & flag) != 0; }
};

struct StreamIndex {
  // The entries are in the order of the file.
  std::vector<IndexEntry> entries;
  // The range that is seen or heard, without the encoder's priming and padding.
  Range extent;
};

// The index of each stream, by stream number.
using PacketIndex = std::map<int, StreamIndex>;

// Reads `input` from its start to its end.
PacketIndex buildPacketIndex(AVFormatContext& input, const std::vector<int>& streams, Task& task);

// The index's name in the disk cache.
std::string indexCacheName(const std::string& identity);
std::string serialize(const PacketIndex& contents);
std::optional<PacketIndex> parsePacketIndex(std::string_view bytes);

}  // namespace cutty
