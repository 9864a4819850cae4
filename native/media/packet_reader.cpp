#include "media/packet_reader.h"

#include <algorithm>

#include "media/vpx.h"

namespace cutty {
namespace {

// Whether to seek by byte position. These demuxers resynchronise anywhere, while their own seeking only estimates.
bool seeksByBytes(const AVFormatContext& input) {
  return formatIs(input, {"mpegts", "mpeg", "mpegvideo", "h264", "hevc", "m4v", "vc1", "mp3", "aac", "loas", "ac3",
                          "eac3", "dts", "flac", "mjpeg"});
}

}  // namespace

PacketReader::PacketReader(const MediaFile& file, const StreamInfo& stream, Task& task) : file_(file), stream_(stream) {
  if (stream.usesPacketIndex) {
    entries_ = &file.packetIndex(task).at(stream.index).entries;
    int64_t position = -1;
    for (size_t index = 0; index < entries_->size(); ++index) {
      const IndexEntry& entry = (*entries_)[index];
      const bool key = entry.has(IndexEntry::kKey) && !(index > 0 && entry.has(IndexEntry::kDiscard));
      if (key && (keyEntries_.empty() || entry.time > (*entries_)[keyEntries_.back()].time))
        keyEntries_.push_back(index);
      if (entry.position > position) seekPoints_.push_back(index);
      position = std::max(position, entry.position);
    }
  }
  rewind();
}

// Reopens the file, since only a fresh demuxer is sure to give the first packets exactly as it did before.
void PacketReader::rewind() {
  if (!input_ || !unread_) {
    input_ = file_.open();
    for (AVStream* stream : streamsOf(*input_)) {
      if (stream->index != stream_.index) stream->discard = AVDISCARD_ALL;
    }
  }
  unread_ = true;
  rewound_ = true;
  waiting_.reset();
  nextEntry_ = 0;
  lastPosition_ = -1;
}

Packet PacketReader::demux() {
  unread_ = false;
  Packet packet = makePacket();
  while (true) {
    const int result = av_read_frame(input_.get(), packet.get());
    if (result >= 0 && packet->stream_index == stream_.index) {
      if (hasDependentAlpha(stream_.parameters->codec_id, *packet)) packet->flags &= ~AV_PKT_FLAG_KEY;
      return packet;
    }
    // Damage ends a stream early, but a failing disk or network mount must not pass for its end.
    const int failure = input_->pb != nullptr ? input_->pb->error : 0;
    if (result < 0 && failure < 0 && failure != AVERROR_EOF) check(failure, "Cannot read " + file_.path());
    if (result < 0) return nullptr;
    av_packet_unref(packet.get());
  }
}

Packet PacketReader::read() {
  if (waiting_) return std::move(waiting_);
  clearLoggedError();
  Packet packet = demux();
  if (!packet) return nullptr;
  // Matroska's demuxer skips damage by itself, and only logs it.
  const bool isDamaged = (packet->flags & AV_PKT_FLAG_CORRUPT) != 0 || (isMatroska(*input_) && errorWasLogged());
  if (entries_ != nullptr) {
    nextEntry_ = recognise(*packet).value_or(nextEntry_);
    lastPosition_ = std::max(lastPosition_, packet->pos);
    if (nextEntry_ >= entries_->size()) return nullptr;
  }
  stamp(*packet);
  if (isDamaged && packet->pts != kNoTime) file_.damage().note(packet->pts);
  return packet;
}

Packet PacketReader::readPicture() {
  Packet picture = read();
  if (!picture || entries_ == nullptr || nextEntry_ >= entries_->size() ||
      !(*entries_)[nextEntry_].has(IndexEntry::kSecondField))
    return picture;
  if (const Packet field = read()) {
    if (av_grow_packet(picture.get(), field->size) < 0) throw std::bad_alloc();
    std::copy_n(field->data, field->size, picture->data + picture->size - field->size);
  }
  return picture;
}

std::vector<Flicks> PacketReader::keyframes(Task& task) {
  std::vector<Flicks> times;
  if (entries_ != nullptr) {
    for (const size_t index : keyEntries_) times.push_back((*entries_)[index].time + stream_.shift);
    return times;
  }
  if (isImage(*input_)) return times;
  if (isMp4(*input_)) return indexedKeyframes(task);
  input_->streams[stream_.index]->discard = AVDISCARD_NONKEY;
  while (const Packet packet = read()) {
    task.report(static_cast<double>(packet->pts) / static_cast<double>(stream_.extent.end));
    if (isKey(*packet)) times.push_back(packet->pts);
  }
  return times;
}

// An MP4's index has decode times. Its demuxer can skip the other packets, but then mistimes those that are left.
std::vector<Flicks> PacketReader::indexedKeyframes(Task& task) {
  AVStream* stream = input_->streams[stream_.index];
  const int count = avformat_index_get_entries_count(stream);
  std::vector<Flicks> times;
  std::optional<Flicks> delay;
  for (int index = 0; index < count; ++index) {
    const AVIndexEntry entry = *avformat_index_get_entry(stream, index);
    if ((entry.flags & AVINDEX_KEYFRAME) == 0) continue;
    task.report(static_cast<double>(index) / count);
    const Flicks decodeTime = toFlicks(entry.timestamp, stream_.timeBase);
    if (!delay || stream_.video.reorderDepth > 0) {
      // The demuxer seeks by presentation time, which is at most this many packets later.
      const AVIndexEntry* after =
          avformat_index_get_entry(stream, std::min(index + stream_.video.reorderDepth + 2, count - 1));
      av_seek_frame(input_.get(), stream_.index, after->timestamp, AVSEEK_FLAG_BACKWARD);
      Packet packet = demux();
      if (!packet || packet->pos != entry.pos) {
        av_seek_frame(input_.get(), stream_.index, entry.timestamp, AVSEEK_FLAG_BACKWARD);
        while ((packet = demux()) && packet->pos < entry.pos) {
        }
      }
      if (!packet) break;
      delay = toFlicks(packet->pts, stream_.timeBase) - decodeTime;
    }
    times.push_back(decodeTime + *delay + stream_.shift);
  }
  return times;
}

std::vector<Flicks> PacketReader::frameTimes(Range range, Task& task) {
  std::vector<Flicks> times;
  if (entries_ != nullptr) {
    for (const IndexEntry& entry : *entries_) {
      if (entry.size > 0 && !entry.has(IndexEntry::kSecondField) && !entry.has(IndexEntry::kDiscard))
        times.push_back(entry.time + stream_.shift);
    }
  } else {
    // Frames are stored out of order, so reading goes on a little past the end of the range.
    constexpr int kMaxReorderDepth = 16;
    seek(range.start);
    for (int past = 0; past <= kMaxReorderDepth;) {
      const Packet packet = read();
      if (!packet) break;
      if (packet->size == 0 || packet->pts == kNoTime || (packet->flags & AV_PKT_FLAG_DISCARD) != 0) continue;
      task.report(static_cast<double>(packet->pts) / static_cast<double>(stream_.extent.end));
      times.push_back(packet->pts);
      if (packet->pts >= range.end) ++past;
    }
  }
  std::erase_if(times, [&](Flicks time) { return time < stream_.extent.start || time >= range.end; });
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  const auto after = std::ranges::upper_bound(times, range.start);
  if (after != times.begin()) times.erase(times.begin(), after - 1);
  return times;
}

void PacketReader::stamp(AVPacket& packet) {
  if (entries_ != nullptr) {
    const IndexEntry& entry = (*entries_)[nextEntry_++];
    packet.pts = entry.time;
    packet.duration = entry.duration;
    packet.flags &= ~(AV_PKT_FLAG_KEY | AV_PKT_FLAG_DISCARD);
    if (entry.has(IndexEntry::kKey)) packet.flags |= AV_PKT_FLAG_KEY;
    if (entry.has(IndexEntry::kDiscard)) packet.flags |= AV_PKT_FLAG_DISCARD;
  } else {
    packet.pts = toFlicks(packet.pts != AV_NOPTS_VALUE ? packet.pts : packet.dts, stream_.timeBase);
    packet.duration = toFlicks(packet.duration, stream_.timeBase);
  }
  if (packet.pts != kNoTime) packet.pts += stream_.shift;
  packet.dts = kNoTime;
}

void PacketReader::seek(Flicks time) {
  waiting_.reset();
  rewound_ = false;
  if (!(entries_ != nullptr ? seekByPacketIndex(time) : seekByContainerIndex(time))) rewind();
}

// A container's index may list decode times or lack a nearby keyframe, so each seek is checked and retried earlier.
bool PacketReader::seekByContainerIndex(Flicks time) {
  const Flicks first = stream_.extent.start;
  for (Flicks back = 0; time - back > first; back = std::max(back * 4, kSecond / 8)) {
    const int64_t aim = av_rescale_q_rnd(time - back - stream_.shift, kFlickBase, stream_.timeBase, AV_ROUND_DOWN);
    unread_ = false;
    if (av_seek_frame(input_.get(), stream_.index, aim, AVSEEK_FLAG_BACKWARD) < 0) continue;
    while (Packet packet = read()) {
      if (packet->pts > time) break;
      if (!isKey(*packet)) continue;
      waiting_ = std::move(packet);
      return true;
    }
  }
  return false;
}

bool PacketReader::seekByPacketIndex(Flicks time) {
  const std::optional<size_t> target = keyEntryBefore(time);
  if (!target || *target == 0) return false;
  const auto byEntry = std::upper_bound(seekPoints_.begin(), seekPoints_.end(), *target);
  const auto before = static_cast<size_t>(byEntry - seekPoints_.begin());
  for (size_t back = 3; back <= before; back *= 4) {
    if (seekBefore(*target, seekPoints_[before - back])) return true;
  }
  rewind();
  rewound_ = false;
  while (nextEntry_ < *target && read()) {
  }
  return true;
}

// Jumps to the entry `aim`, reads until a packet is recognised, and goes on to `target`.
bool PacketReader::seekBefore(size_t target, size_t aim) {
  const IndexEntry& entry = (*entries_)[aim];
  unread_ = false;
  const bool byBytes = seeksByBytes(*input_);
  if (!byBytes && entry.stamp == AV_NOPTS_VALUE) return false;
  const int result = byBytes ? av_seek_frame(input_.get(), stream_.index, entry.position, AVSEEK_FLAG_BYTE)
                             : av_seek_frame(input_.get(), stream_.index, entry.stamp, AVSEEK_FLAG_BACKWARD);
  if (result < 0) return false;

  lastPosition_ = -1;
  while (const Packet packet = demux()) {
    // The first packet after a jump may be a fragment, or one from the middle of a block.
    const std::optional<size_t> found = lastPosition_ >= 0 ? recognise(*packet) : std::nullopt;
    lastPosition_ = std::max(lastPosition_, packet->pos);
    if (found) {
      if (*found >= target) return false;
      nextEntry_ = *found + 1;
      while (nextEntry_ < target && read()) {
      }
      return nextEntry_ == target;
    }
    if (lastPosition_ > (*entries_)[seekPoints_.back()].position) break;
  }
  return false;
}

std::optional<size_t> PacketReader::recognise(const AVPacket& packet) const {
  if (packet.pos <= lastPosition_) return std::nullopt;
  const auto found =
      std::lower_bound(seekPoints_.begin(), seekPoints_.end(), packet.pos,
                       [&](size_t index, int64_t position) { return (*entries_)[index].position < position; });
  if (found == seekPoints_.end()) return std::nullopt;
  const IndexEntry& entry = (*entries_)[*found];
  return entry.position == packet.pos && entry.size == packet.size ? std::optional(*found) : std::nullopt;
}

std::optional<size_t> PacketReader::keyEntryBefore(Flicks time) const {
  const auto after = std::upper_bound(keyEntries_.begin(), keyEntries_.end(), time - stream_.shift,
                                      [&](Flicks wanted, size_t index) { return wanted < (*entries_)[index].time; });
  return after == keyEntries_.begin() ? std::nullopt : std::optional(*(after - 1));
}

Flicks PacketReader::keyframeBefore(Flicks time) const {
  if (entries_ != nullptr) {
    const std::optional<size_t> entry = keyEntryBefore(time);
    return entry ? (*entries_)[*entry].time + stream_.shift : -kForever;
  }
  if (isSequence(*input_)) return time;
  AVStream* stream = input_->streams[stream_.index];
  // Matroska has no index before its first seek; any keyframe may then be near.
  if (rewound_ && isMatroska(*input_)) return time - kSecond;
  const AVIndexEntry* entry = avformat_index_get_entry_from_timestamp(
      stream, av_rescale_q(time - stream_.shift, kFlickBase, stream_.timeBase), AVSEEK_FLAG_BACKWARD);
  return entry != nullptr ? toFlicks(entry->timestamp, stream_.timeBase) + stream_.shift : -kForever;
}

}  // namespace cutty
