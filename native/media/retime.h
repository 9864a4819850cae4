// Turns the timestamps that a scan found into times that can be relied on.
#pragma once

#include <vector>

#include "media/packet_index.h"
#include "media/picture_order.h"

namespace cutty {

struct ScannedPacket {
  IndexEntry entry;
  Flicks decodeTime = kNoTime;
  DisplayRank rank;
};
using ScannedStream = std::vector<ScannedPacket>;

// Closes jumps in the clock, as in joined recordings. The first stream leads, and the others stay in sync with it. A
// step forward counts as a jump only if `clockMayLeap`; otherwise it is a pause.
void closeJumps(const std::vector<ScannedStream*>& streams, bool clockMayLeap);

// The reorder depth of presentation times that are given in decode order.
int reorderDepthOf(const std::vector<Flicks>& times);

// True when pictures are shown in another order than they are stored, yet their times do not say so.
bool timesIgnoreOrder(const ScannedStream& pictures);

// Gives each picture its presentation time. `slotsOnly` means that the container stores only one time for a packet.
void timePictures(ScannedStream& pictures, bool slotsOnly);

// Places sound by counting samples, and follows the container's clock only where it departs by more than `slack`.
void timeSound(ScannedStream& packets, Flicks slack);

}  // namespace cutty
