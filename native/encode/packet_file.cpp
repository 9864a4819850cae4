#include "encode/packet_file.h"

#include <zlib.h>
#include <array>
#include <cstring>

namespace cutty {

namespace {

// The file is a series of blocks, each preceded by its size and checksum: this signature, the extradata, and then each
// packet's stamp, data and side data. An empty stamp ends the file.
constexpr std::array<uint8_t, 12> kSignature{'c', 'u', 't', 't', 'y', ' ', 'p', 'a', 'r', 't', ' ', '1'};

struct PacketStamp {
  int64_t pts;
  int64_t dts;
  int64_t duration;
  AVRational timeBase;
  int32_t flags;
  int32_t sideData;
};

template <typename T>
std::span<const uint8_t> bytesOfValue(const T& value) {
  return {reinterpret_cast<const uint8_t*>(&value), sizeof value};
}

uint32_t crcOf(std::span<const uint8_t> bytes) { return crc32_z(0, bytes.data(), bytes.size()); }

}  // namespace

PacketFileWriter::PacketFileWriter(const std::string& path, std::string name, const AVCodecParameters& stream)
    : name_(std::move(name)), file_(path, std::ios::binary) {
  put(kSignature);
  put({stream.extradata, static_cast<size_t>(stream.extradata_size)});
}

void PacketFileWriter::put(std::span<const uint8_t> bytes) {
  const std::array<uint32_t, 2> lead{static_cast<uint32_t>(bytes.size()), crcOf(bytes)};
  for (const auto each : {bytesOfValue(lead), bytes})
    file_.write(reinterpret_cast<const char*>(each.data()), std::ssize(each));
  if (!file_) check(AVERROR(errno), "Cannot write " + name_);
}

void PacketFileWriter::write(const AVPacket& packet, AVRational timeBase) {
  put(bytesOfValue(
      PacketStamp{packet.pts, packet.dts, packet.duration, timeBase, packet.flags, packet.side_data_elems}));
  put({packet.data, static_cast<size_t>(packet.size)});
  for (const AVPacketSideData& side : std::span(packet.side_data, packet.side_data_elems)) {
    put(bytesOfValue(static_cast<uint8_t>(side.type)));
    put({side.data, side.size});
  }
}

void PacketFileWriter::finish() {
  put({});
  file_.close();
  if (!file_) check(AVERROR(errno), "Cannot write " + name_);
}

PacketFileReader::PacketFileReader(const std::string& path) : path_(path), file_(path, std::ios::binary) {
  if (!std::ranges::equal(take(), kSignature)) throw damage();
  header_ = take();
}

std::vector<uint8_t> PacketFileReader::take() {
  std::array<uint32_t, 2> lead{};
  if (!file_.read(reinterpret_cast<char*>(lead.data()), sizeof lead) || lead[0] > 1U << 30) throw damage();
  std::vector<uint8_t> bytes(lead[0]);
  if (!file_.read(reinterpret_cast<char*>(bytes.data()), lead[0]) || crcOf(bytes) != lead[1]) throw damage();
  return bytes;
}

Packet PacketFileReader::read() {
  const std::vector<uint8_t> lead = take();
  if (lead.empty()) return nullptr;
  PacketStamp stamp{};
  if (lead.size() != sizeof stamp) throw damage();
  std::memcpy(&stamp, lead.data(), sizeof stamp);
  if (stamp.timeBase.num <= 0 || stamp.timeBase.den <= 0) throw damage();
  const std::vector<uint8_t> bytes = take();
  Packet packet = makePacket();
  if (av_new_packet(packet.get(), static_cast<int>(bytes.size())) < 0) throw std::bad_alloc();
  std::ranges::copy(bytes, packet->data);
  packet->pts = stamp.pts;
  packet->dts = stamp.dts;
  packet->duration = stamp.duration;
  packet->time_base = stamp.timeBase;
  packet->flags = stamp.flags & ~AV_PKT_FLAG_TRUSTED;
  for (int index = 0; index < stamp.sideData; ++index) {
    const std::vector<uint8_t> type = take();
    if (type.size() != 1 || type[0] >= AV_PKT_DATA_NB) throw damage();
    const std::vector<uint8_t> side = take();
    std::ranges::copy(side, allocated(av_packet_new_side_data(packet.get(), static_cast<AVPacketSideDataType>(type[0]),
                                                              side.size())));
  }
  return packet;
}

}  // namespace cutty
