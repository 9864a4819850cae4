#include "media/probe.h"

#include <algorithm>

#include "media/av_versions.h"
#include "media/packet_reader.h"
#include "media/retime.h"
#include "media/video_decoder.h"
#include "media/vpx.h"

namespace cutty {
namespace {

std::vector<Flicks> indexedTimes(AVStream& stream) {
  std::vector<Flicks> times(avformat_index_get_entries_count(&stream));
  for (size_t index = 0; index < times.size(); ++index) {
    times[index] = toFlicks(avformat_index_get_entry(&stream, static_cast<int>(index))->timestamp, stream.time_base);
  }
  return times;
}

bool hidesMiddleFrames(AVStream& stream) {
  // Near either end, reordering mixes hidden pictures with shown ones.
  constexpr int kReorderMargin = 16;
  int shown = 0;
  int shownSinceHidden = -1;
  for (int index = 0; index < avformat_index_get_entries_count(&stream); ++index) {
    if ((avformat_index_get_entry(&stream, index)->flags & AVINDEX_DISCARD_FRAME) == 0) {
      ++shown;
      if (shownSinceHidden >= 0 && ++shownSinceHidden > kReorderMargin) return true;
    } else if (shown > kReorderMargin && shownSinceHidden < 0) {
      shownSinceHidden = 0;
    }
  }
  return false;
}

bool hasWholeIndex(AVFormatContext& input) {
  if (isMp4(input)) return !isCutOff(input);
  if (isSequence(input)) return true;
  if (!isMatroska(input) || input.duration <= 0 || input.duration_estimation_method != AVFMT_DURATION_FROM_STREAM) {
    return false;
  }
  // Matroska reads its cues at the first seek.
  av_seek_frame(&input, -1, 0, AVSEEK_FLAG_BACKWARD);
  const std::vector<Flicks> cues = indexedTimes(*input.streams[av_find_default_stream_index(&input)]);
  return !cues.empty() && cues.back() + 60 * kSecond > toFlicks(input.duration, AV_TIME_BASE_Q);
}

bool isPcm(const AVCodecParameters& sound) { return av_get_exact_bits_per_sample(sound.codec_id) >= 8; }

bool timesEverySample(AVFormatContext& input, const StreamInfo& stream) {
  if (formatIs(input, {"wav", "w64", "aiff", "caf", "au"})) return isPcm(*stream.parameters);
  if (!isMp4(input) || isCutOff(input) || stream.timeBase.den % stream.sound.rate != 0) return false;
  if (isPcm(*stream.parameters)) return true;
  // Phones stamp sound by the wall clock, a few samples off.
  const std::vector<Flicks> times = indexedTimes(*input.streams[stream.index]);
  for (size_t index = 2; index < times.size(); ++index) {
    if (times[index] - times[index - 1] != times[1] - times[0]) return false;
  }
  return times.size() > 1;
}

// Reading this much of a file takes a few hundredths of a second.
constexpr int64_t kQuickReadBytes = 16 << 20;
// Pictures stored late may be shown early, so the times of this many last packets may have gaps.
constexpr size_t kReorderedPackets = 16;

ScannedStream readPictures(PacketReader& packets, const StreamInfo& stream, size_t maxPackets, int64_t maxBytes) {
  PictureOrder order(*stream.parameters);
  ScannedStream head;
  for (int64_t bytes = 0; head.size() < maxPackets && bytes < maxBytes;) {
    const Packet packet = packets.read();
    if (!packet) break;
    ScannedPacket& scanned = head.emplace_back();
    scanned.entry.time = packet->pts;
    scanned.rank = order.read(*packet).rank;
    bytes += packet->size;
  }
  return head;
}

std::vector<Flicks> sortedTimes(const ScannedStream& pictures) {
  std::vector<Flicks> times;
  for (const ScannedPacket& packet : pictures) times.push_back(packet.entry.time);
  std::sort(times.begin(), times.end());
  return times;
}

std::vector<Flicks> consecutiveTimes(const ScannedStream& head) {
  std::vector<Flicks> times = sortedTimes(head);
  if (times.size() > 2 * kReorderedPackets) times.resize(times.size() - kReorderedPackets);
  return times;
}

// Matroska's index lists only keyframes, and a recording may keep its rate at first. So a small file is read whole,
// and a large one at a few places.
void checkMatroskaRate(const MediaFile& file, AVFormatContext& input, StreamInfo& stream, Task& task) {
  constexpr int kPlaces = 8;
  VideoInfo& video = stream.video;
  const auto isIrregular = [&](const std::vector<Flicks>& times) {
    const Flicks slack = std::max(video.frameLength() / 4, stream.tick());
    return std::ranges::adjacent_find(times, [&](Flicks before, Flicks after) {
             return before >= stream.extent.start && std::abs(after - before - video.frameLength()) > slack;
           }) != times.end();
  };
  PacketReader packets(file, stream, task);
  bool varies = false;
  if (avio_size(input.pb) <= kQuickReadBytes) {
    const std::vector<Flicks> times = sortedTimes(readPictures(packets, stream, SIZE_MAX, INT64_MAX));
    video.frameCount = std::ranges::count_if(times, [&](Flicks time) { return time >= stream.extent.start; });
    varies = isIrregular(times);
  } else {
    for (int place = 1; place <= kPlaces && !varies && !video.timing.variable; ++place) {
      packets.seek(stream.extent.start + stream.extent.length() / (kPlaces + 1) * place);
      std::vector<Flicks> times =
          sortedTimes(readPictures(packets, stream, 4 * kReorderedPackets, kQuickReadBytes / kPlaces));
      times.resize(times.size() - std::min(times.size(), kReorderedPackets));
      varies = isIrregular(times);
    }
  }
  // Frames that are lost to damage say nothing of the rate. The damage is reported once that part is used.
  if (file.damage().take().empty() && varies) video.timing.variable = true;
}

int64_t shownFramesIn(AVStream& stream) {
  int64_t count = 0;
  for (int index = 0; index < avformat_index_get_entries_count(&stream); ++index)
    count += (avformat_index_get_entry(&stream, index)->flags & AVINDEX_DISCARD_FRAME) == 0 ? 1 : 0;
  return count;
}

struct Tail {
  Flicks lastStart = -kForever;
  Flicks end = -kForever;
};

Tail readTail(PacketReader& packets, const AVFormatContext& input, const StreamInfo& stream) {
  const AVStream& header = *input.streams[stream.index];
  const Flicks stated =
      header.duration > 0 ? toFlicks(header.duration, header.time_base) : toFlicks(input.duration, AV_TIME_BASE_Q);
  const Flicks first = header.start_time != AV_NOPTS_VALUE ? toFlicks(header.start_time, header.time_base) : 0;
  packets.seek(first + std::max<Flicks>(stated, 0) - kSecond / 2);
  const bool isPadded = stream.kind == StreamKind::audio && durationsIncludePadding(input);
  Tail tail;
  while (const Packet packet = packets.read()) {
    if (packet->pts == kNoTime || packet->pts < tail.lastStart || (packet->flags & AV_PKT_FLAG_DISCARD) != 0) continue;
    const Flicks padding = isPadded ? startOfUnit(skipSamplesOf(*packet).tail, {stream.sound.rate, 1}) : 0;
    tail.lastStart = packet->pts;
    tail.end = packet->pts + packet->duration - padding;
  }
  return tail;
}

void describePicture(const AVFrame& frame, bool isFiltered, AVFormatContext& input, StreamInfo& stream) {
  AVStream& header = *input.streams[stream.index];
  VideoInfo& video = stream.video;
  video.shape = shapeOf(frame);
  // The tag that announces alpha is often copied to files that have none.
  if (isVpx(stream.parameters->codec_id) && !isFiltered) stream.parameters->format = frame.format;
  video.fieldOrder = fieldOrderOf(frame);
  video.asksForCrop = !sideDataOf(header, kCroppingData).empty();
  video.codedAspect = frame.sample_aspect_ratio;
  Frame sideData = makeFrame();
  if (av_frame_copy_props(sideData.get(), &frame) < 0) throw std::bad_alloc();
  video.sideData = std::move(sideData);
  const AVRational aspect = header.sample_aspect_ratio.num > 0 && !(isFiltered && frame.sample_aspect_ratio.num > 0)
                                ? header.sample_aspect_ratio
                                : frame.sample_aspect_ratio;
  if (aspect.num > 0 && aspect.den > 0)
    av_reduce(&video.pixelAspect.num, &video.pixelAspect.den, aspect.num, aspect.den, 65535);
  const AVFrameSideData* exif = av_frame_get_side_data(&frame, AV_FRAME_DATA_DISPLAYMATRIX);
  video.orientation = orientationOf(exif != nullptr ? std::span<const uint8_t>(exif->data, exif->size)
                                                    : sideDataOf(header, AV_PKT_DATA_DISPLAYMATRIX));
}

}  // namespace

bool isCutOff(AVFormatContext& input) {
  if (!isMp4(input)) return false;
  const auto streams = streamsOf(input);
  return std::any_of(streams.begin(), streams.end(), [&](AVStream* stream) {
    const AVIndexEntry* last = avformat_index_get_entry(stream, avformat_index_get_entries_count(stream) - 1);
    return last != nullptr && last->pos + last->size > avio_size(input.pb);
  });
}

bool probeVideo(const MediaFile& file, AVFormatContext& input, StreamInfo& stream, Task& task) {
  AVStream& header = *input.streams[stream.index];
  std::vector<Flicks> times;
  Tail tail;
  stream.usesPacketIndex = !hasWholeIndex(input);
  if (!stream.usesPacketIndex) {
    PacketReader packets(file, stream, task);
    const ScannedStream head = readPictures(packets, stream, 120, kQuickReadBytes);
    times = isMp4(input) ? indexedTimes(header) : consecutiveTimes(head);
    tail = readTail(packets, input, stream);
    stream.usesPacketIndex = timesIgnoreOrder(head) || tail.lastStart == -kForever;
    std::vector<Flicks> stored;
    for (const ScannedPacket& packet : head) stored.push_back(packet.entry.time);
    stream.video.reorderDepth = reorderDepthOf(stored);
  }
  if (stream.usesPacketIndex) {
    const StreamIndex& contents = file.packetIndex(task).at(stream.index);
    times.clear();
    tail = {-kForever, contents.extent.end};
    for (const IndexEntry& entry : contents.entries) {
      if (entry.has(IndexEntry::kSecondField) || entry.has(IndexEntry::kDiscard)) continue;
      times.push_back(entry.time);
      tail.lastStart = std::max(tail.lastStart, entry.time);
    }
    stream.video.reorderDepth = reorderDepthOf(times);
  }
  stream.video.hidesFrames = hidesMiddleFrames(header);
  if (times.empty()) return false;

  const SharedFrame first = VideoDecoder(file, stream, 1, task).firstFrame();
  if (!first) return false;
  describePicture(*first, !file.reading().videoFilters.empty(), input, stream);
  VideoInfo& video = stream.video;
  video.still = times.size() == 1 && (isImage(input) || file.streams().size() == 1);
  // A recording that starts inside a group of pictures has holes before its first whole frame.
  if (stream.usesPacketIndex) std::erase_if(times, [&](Flicks time) { return time < first->pts; });
  video.timing = measureFrameRate(times, stream.tick(), {header.avg_frame_rate, header.r_frame_rate});

  const AVRational rate = video.timing.rate;
  const Flicks lastFrame = tail.lastStart - first->pts;
  const int64_t frames = nearestUnit(lastFrame, rate);
  if (std::abs(lastFrame - startOfUnit(frames, rate)) > video.frameLength() / 10) video.timing.variable = true;
  const Flicks length = video.timing.variable ? std::max(tail.end - first->pts, lastFrame + video.frameLength())
                                              : startOfUnit(frames + 1, rate);
  stream.extent = {first->pts, first->pts + length};
  if (stream.usesPacketIndex) {
    video.frameCount = std::ssize(times);
  } else if (isMatroska(input)) {
    checkMatroskaRate(file, input, stream, task);
  } else {
    video.frameCount = shownFramesIn(header);
  }
  return length > 0;
}

bool probeSound(const MediaFile& file, AVFormatContext& input, StreamInfo& stream, bool besidePicture, Task& task) {
  const bool exact = timesEverySample(input, stream);
  const AVStream& header = *input.streams[stream.index];
  std::optional<PacketReader> packets;
  if (exact || (besidePicture && hasWholeIndex(input))) packets.emplace(file, stream, task);
  const Packet first = packets ? packets->read() : nullptr;
  if (packets && !first) return false;
  if (first && first->pts != kNoTime) {
    stream.extent.start = first->pts + startOfUnit(primingOf(*stream.parameters, *first), {stream.sound.rate, 1});
    // Vorbis starts to sound with its second packet, and is timed by that. A coarse clock rounds the two differently.
    const Packet second = stream.parameters->codec_id == AV_CODEC_ID_VORBIS ? packets->read() : nullptr;
    if (second && second->pts != kNoTime && std::abs(second->pts - stream.extent.start) <= stream.tick())
      stream.extent.start = second->pts;
    stream.extent.end = readTail(*packets, input, stream).end;
  } else {
    stream.extent = file.packetIndex(task).at(stream.index).extent;
  }
  // An edit list may end the sound inside its last packet.
  if (isMp4(input) && header.duration > 0) {
    const Flicks stated = stream.extent.start + toFlicks(header.duration, header.time_base);
    if (stated < stream.extent.end - kMillisecond && stated > stream.extent.end - kSecond / 10)
      stream.extent.end = stated;
  }
  stream.usesPacketIndex = !exact;
  return stream.extent.end > stream.extent.start;
}

}  // namespace cutty
