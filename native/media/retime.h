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

// Makes time run on where the clock jumps, as in joined recordings. The first stream leads and the others keep their
// sync with it. A leap forward is a jump only where `clockMayLeap`; elsewhere it is a pause.
void closeJumps(const std::vector<ScannedStream*>& streams, bool clockMayLeap);

// `times` are in the order of the file.
int reorderDepthOf(const std::vector<Flicks>& times);

// True when pictures are shown in another order than they are stored, yet their times do not say so.
bool timesIgnoreOrder(const ScannedStream& pictures);

// Gives each picture the time at which it is shown. With `slotsOnly` the container knows no more than one time a
// packet.
void timePictures(ScannedStream& pictures, bool slotsOnly);

// Places sound by counting samples, and follows the container's clock only where it departs by more than `slack`.
void timeSound(ScannedStream& packets, Flicks slack);

}  // namespace cutty
