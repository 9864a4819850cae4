#include "splice/sound_packet_reader.h"

#include <array>

#include "splice/syntax.h"

namespace cutty {
namespace {

bool isAdts(const AVPacket& packet) {
  return packet.size > 9 && packet.data[0] == 0xff && (packet.data[1] & 0xf6) == 0xf0;
}

Bytes configurationInAdts(ByteSpan header) {
  BitReader fields(header);
  fields.skip(16);
  BitWriter configuration;
  configuration.bits(fields.bits(2) + 1, 5);
  configuration.bits(fields.bits(4), 4);
  configuration.bits(fields.bits(4) & 7, 4);
  configuration.bits(0, 3);
  return configuration.bytes();
}

struct Mp3Frame {
  bool isMpeg1;
  size_t sideStart;
  size_t dataStart;

  explicit Mp3Frame(ByteSpan frame) : isMpeg1((frame[1] & 8) != 0), sideStart((frame[1] & 1) != 0 ? 4 : 6) {
    const bool mono = frame[3] >> 6 == 3;
    dataStart = std::min(frame.size(), sideStart + (isMpeg1 ? (mono ? 17 : 32) : (mono ? 9 : 17)));
  }
};

constexpr size_t kSmallestMp3Frame = 24;

}  // namespace

SoundPacketReader::SoundPacketReader(const MediaFile& file, const StreamInfo& stream, Task& task)
    : packets_(file, stream, task), parameters_(copyParameters(*stream.parameters)), rate_{stream.sound.rate, 1} {
  const Packet first = packets_.read();
  if (!first) return;
  framed_ = parameters_->codec_id == AV_CODEC_ID_AAC && isAdts(*first);
  if (framed_) setExtradata(*parameters_, configurationInAdts(bytesIn(*first)));
  if (!stream.usesPacketIndex) {
    length_ = std::max<int64_t>(nearestUnit(first->duration, rate_), 1);
    const int64_t start = nearestUnit(first->pts, rate_);
    spans_.push_back(
        {start, start + (nearestUnit(stream.extent.end, rate_) - start + length_ - 1) / length_ * length_});
    return;
  }
  const std::vector<IndexEntry>& entries = file.packetIndex(task).at(stream.index).entries;
  length_ = std::max<int64_t>(nearestUnit(entries[entries.size() / 2].duration, rate_), 1);
  for (const IndexEntry& entry : entries) {
    reconfigures_ = reconfigures_ || entry.has(IndexEntry::kReconfigures);
    if (nearestUnit(entry.duration, rate_) != length_) continue;
    const int64_t start = nearestUnit(entry.time + stream.shift, rate_);
    // Where joined recordings overlap, the earlier is heard.
    if (!spans_.empty() && start < spans_.back().end - 1) continue;
    if (spans_.empty() || std::abs(start - spans_.back().end) > 1) spans_.push_back({start, start});
    spans_.back().end += length_;
  }
  // The last packet of a recording that was cut off is only partly there.
  const bool cutOff = entries.size() > 2 && entries.back().has(IndexEntry::kBroken);
  if (cutOff && !spans_.empty()) spans_.back().end -= length_;
}

void SoundPacketReader::seek(int64_t sample) {
  const bool mp3 = parameters_->codec_id == AV_CODEC_ID_MP3;
  packets_.seek(startOfUnit(sample - (mp3 ? 32 : 1) * length_, rate_));
  waiting_.reset();
  reservoir_.clear();
  Packet packet;
  while ((packet = read()) && packet->pts + packet->duration / 2 <= sample) {
    const ByteSpan frame = bytesIn(*packet);
    if (mp3 && frame.size() >= kSmallestMp3Frame) append(reservoir_, frame.subspan(Mp3Frame(frame).dataStart));
  }
  if (mp3 && packet && bytesIn(*packet).size() >= kSmallestMp3Frame) {
    const Mp3Frame frame(bytesIn(*packet));
    const size_t needed = BitReader(bytesIn(*packet).subspan(frame.sideStart)).bits(frame.isMpeg1 ? 9 : 8);
    reservoir_.erase(reservoir_.begin(),
                     reservoir_.end() - static_cast<ptrdiff_t>(std::min(needed, reservoir_.size())));
  }
  waiting_ = std::move(packet);
}

Packet SoundPacketReader::read() {
  if (waiting_) return std::move(waiting_);
  Packet packet = packets_.read();
  if (!packet) return nullptr;
  packet->pts = nearestUnit(packet->pts, rate_);
  packet->duration = nearestUnit(packet->duration, rate_);
  packet->flags &= ~AV_PKT_FLAG_DISCARD;
  av_packet_free_side_data(packet.get());
  if (framed_ && isAdts(*packet)) replaceBytes(*packet, bytesIn(*packet).subspan((packet->data[1] & 1) != 0 ? 7 : 9));
  return packet;
}

bool soundAlike(const SoundPacketReader& a, const SoundPacketReader& b) {
  const auto essentials = [](const AVCodecParameters& sound) {
    const ByteSpan header = extradataOf(sound);
    if (sound.codec_id == AV_CODEC_ID_AAC) return header.first(std::min<size_t>(header.size(), 2));
    if (sound.codec_id == AV_CODEC_ID_OPUS) return header.subspan(std::min<size_t>(header.size(), 16));
    return sound.codec_id == AV_CODEC_ID_MP3 ? ByteSpan() : header;
  };
  return a.parameters().codec_id == b.parameters().codec_id && a.packetLength() == b.packetLength() &&
         std::ranges::equal(essentials(a.parameters()), essentials(b.parameters()));
}

void carryReservoir(AVPacket& frame, ByteSpan reservoir) {
  constexpr std::array<int, 4> kRates{44'100, 48'000, 32'000, 48'000};
  Bytes bytes(frame.data, frame.data + frame.size);
  const int version = bytes[1] >> 3 & 3;
  const int rate = kRates.at(bytes[2] >> 2 & 3) / (version == 3 ? 1 : version == 2 ? 2 : 4);
  // Sets bitrate_index to the highest rate, and clears padding_bit.
  bytes[2] = 0xe0 | (bytes[2] & 0x0d);
  bytes.resize(version == 3 ? 144 * 320'000 / rate : 72 * 160'000 / rate);
  std::copy_backward(reservoir.begin(), reservoir.end(), bytes.end());
  replaceBytes(frame, bytes);
}

}  // namespace cutty
