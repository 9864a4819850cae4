#include "media/retime.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace cutty {
namespace {

constexpr Flicks kLongestPause = 10 * kSecond;
constexpr Flicks kLongestStepBack = kSecond / 4;

// A range of packets between jumps of the clock.
struct ClockRun {
  size_t first = 0;
  size_t last = 0;
  Range times{kForever, -kForever};
};

std::vector<ClockRun> runsOf(const ScannedStream& packets, bool clockMayLeap) {
  std::vector<ClockRun> runs(1);
  Flicks previous = kNoTime;
  for (size_t index = 0; index < packets.size(); ++index) {
    const ScannedPacket& packet = packets[index];
    const Flicks clock = packet.entry.has(IndexEntry::kDiscard) ? kNoTime : packet.decodeTime;
    if (clock != kNoTime) {
      const bool jumps = previous != kNoTime &&
                         (clock < previous - kLongestStepBack || (clockMayLeap && clock > previous + kLongestPause));
      if (jumps) runs.push_back({index});
      previous = clock;
    }
    ClockRun& run = runs.back();
    run.last = index;
    const Flicks time = packet.entry.time != kNoTime ? packet.entry.time : clock;
    if (time == kNoTime) continue;
    run.times = {std::min(run.times.start, time), std::max(run.times.end, time + packet.entry.duration)};
  }
  return runs;
}

void shift(ScannedStream& packets, const ClockRun& run, Flicks offset) {
  for (size_t index = run.first; index <= run.last; ++index) {
    if (packets[index].entry.time != kNoTime) packets[index].entry.time += offset;
    if (packets[index].decodeTime != kNoTime) packets[index].decodeTime += offset;
  }
}

Flicks nearestOffset(const std::vector<Flicks>& offsets, Flicks seamless) {
  Flicks best = seamless;
  Flicks bestDistance = kLongestPause / 2;
  for (const Flicks offset : offsets) {
    if (std::abs(offset - seamless) >= bestDistance) continue;
    best = offset;
    bestDistance = std::abs(offset - seamless);
  }
  return best;
}

std::vector<size_t> displayOrder(const ScannedStream& pictures) {
  std::vector<size_t> order(pictures.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return pictures[a].rank < pictures[b].rank; });
  return order;
}

bool timesAreComplete(const ScannedStream& pictures) {
  std::vector<Flicks> times;
  for (const ScannedPacket& picture : pictures) {
    if (picture.entry.has(IndexEntry::kDiscard)) continue;
    if (picture.entry.time == kNoTime) return false;
    times.push_back(picture.entry.time);
  }
  std::sort(times.begin(), times.end());
  return std::adjacent_find(times.begin(), times.end()) == times.end();
}

void fillInTimes(ScannedStream& pictures, const std::vector<size_t>& order) {
  Flicks next = 0;
  for (const size_t index : order) {
    const IndexEntry& entry = pictures[index].entry;
    if (entry.time != kNoTime) {
      next += entry.time;
      break;
    }
    next -= entry.duration;
  }
  const bool untimed = std::all_of(pictures.begin(), pictures.end(), [](auto& p) { return p.entry.time == kNoTime; });
  if (untimed) next = 0;
  Flicks previous = -kForever;
  for (const size_t index : order) {
    IndexEntry& entry = pictures[index].entry;
    if (entry.time == kNoTime || entry.time <= previous) entry.time = next;
    previous = entry.time;
    next = entry.time + entry.duration;
  }
}

}  // namespace

void closeJumps(const std::vector<ScannedStream*>& streams, bool clockMayLeap) {
  std::vector<Flicks> leaderOffsets;
  for (ScannedStream* packets : streams) {
    const bool leads = packets == streams.front();
    const std::vector<ClockRun> runs = runsOf(*packets, clockMayLeap);
    Flicks end = runs.front().times.end;
    if (leads) leaderOffsets.push_back(0);
    for (size_t index = 1; index < runs.size(); ++index) {
      const Flicks seamless = end - runs[index].times.start;
      // Sound may pause for long while the picture's clock runs on.
      const bool paused = !leads && leaderOffsets.size() == 1 && seamless < 0;
      const Flicks offset = leads ? seamless : paused ? 0 : nearestOffset(leaderOffsets, seamless);
      if (leads) leaderOffsets.push_back(offset);
      shift(*packets, runs[index], offset);
      end = runs[index].times.end + offset;
    }
  }
}

int reorderDepthOf(const std::vector<Flicks>& times) {
  constexpr ptrdiff_t kReach = 32;
  ptrdiff_t depth = 0;
  for (auto time = times.begin(); time != times.end(); ++time) {
    depth = std::max(depth, std::count_if(time - std::min(kReach, time - times.begin()), time,
                                          [&](Flicks earlier) { return earlier > *time; }));
  }
  return static_cast<int>(depth);
}

bool timesIgnoreOrder(const ScannedStream& pictures) {
  size_t reordered = 0;
  for (size_t index = 1; index < pictures.size(); ++index) {
    const ScannedPacket& before = pictures[index - 1];
    const ScannedPacket& picture = pictures[index];
    const bool timed = before.entry.time != kNoTime && picture.entry.time != kNoTime;
    if (timed && picture.entry.time < before.entry.time) return false;
    if (timed && picture.rank < before.rank) ++reordered;
  }
  // A lone step back is a reset of the picture count, not a B-frame.
  return reordered > pictures.size() / 16;
}

void timePictures(ScannedStream& pictures, bool slotsOnly) {
  const bool misordered = timesIgnoreOrder(pictures);
  if (!slotsOnly && !misordered && timesAreComplete(pictures)) return;
  const std::vector<size_t> order = displayOrder(pictures);
  if (slotsOnly || misordered) {
    std::vector<Flicks> slots;
    for (const ScannedPacket& picture : pictures) slots.push_back(slotsOnly ? picture.decodeTime : picture.entry.time);
    for (size_t index = 0; index < order.size(); ++index) pictures[order[index]].entry.time = slots[index];
  }
  // An edit list made from the wrong times hides the wrong pictures.
  for (ScannedPacket& picture : pictures) picture.entry.flags &= misordered ? ~IndexEntry::kDiscard : ~0U;
  fillInTimes(pictures, order);
}

void timeSound(ScannedStream& packets, Flicks slack) {
  const auto sounding = std::find_if(packets.begin(), packets.end(), [](const ScannedPacket& packet) {
    return packet.entry.duration > 0 && packet.entry.time != kNoTime;
  });
  Flicks next = 0;
  if (sounding != packets.end()) {
    next = sounding->entry.time;
    for (auto packet = packets.begin(); packet != sounding; ++packet) {
      next -= packet->entry.duration;
      packet->entry.time = kNoTime;
    }
  }
  for (ScannedPacket& packet : packets) {
    IndexEntry& entry = packet.entry;
    // Sound with other channels or another rate is a new encoding, which does not go on from the packet before.
    const bool goesOn = !entry.has(IndexEntry::kReconfigures);
    if (entry.time == kNoTime || (goesOn && std::abs(entry.time - next) <= slack)) entry.time = next;
    next = entry.time + entry.duration;
  }
}

}  // namespace cutty
