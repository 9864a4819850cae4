// The table of contents: every packet of a file with its true time, for containers whose own index will not do.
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

  // The demuxer's own byte position and size; together they recognise the packet after a seek.
  int64_t position = -1;
  int32_t size = 0;
  uint32_t flags = 0;
  // The demuxer's own timestamp, which may be missing, coarse or repeated: good only for seeking near.
  int64_t stamp = AV_NOPTS_VALUE;
  Flicks time = kNoTime;
  Flicks duration = 0;

  bool has(Flag flag) const { return (flags & flag) != 0; }
};

struct StreamIndex {
  // In the order of the file.
  std::vector<IndexEntry> entries;
  // What is seen or heard: without the encoder's priming and padding.
  Range extent;
};

// By stream index.
using PacketIndex = std::map<int, StreamIndex>;

// Reads `input` from its start to its end.
PacketIndex buildPacketIndex(AVFormatContext& input, const std::vector<int>& streams, Task& task);

// The name in the cache; what it holds depends on the demuxers, so their version is part of it.
std::string indexCacheName(const std::string& identity);
std::string serialize(const PacketIndex& contents);
std::optional<PacketIndex> parsePacketIndex(std::string_view bytes);

}  // namespace cutty
