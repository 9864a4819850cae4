#include "splice/nal.h"

#include <algorithm>
#include <cstring>

#include "splice/standards.h"

namespace cutty {
namespace {

// The bytes of an avcC and of an hvcC record that come before the parameter sets. Both end in lengthSizeMinusOne.
constexpr size_t kAvcHead = 5;
constexpr size_t kHevcHead = 22;

bool isRecord(ByteSpan extradata) { return extradata.size() > kAvcHead + 1 && extradata[0] == 1; }

// The contents of an avcC or hvcC record.
struct Record {
  std::vector<ByteSpan> units;
  ByteSpan tail;
};

Record parseRecord(AVCodecID codec, ByteSpan extradata) {
  if (!isRecord(extradata)) return {splitUnits(extradata, kStartCodes), {}};
  Record record;
  BitReader reader(extradata);
  const auto readUnits = [&](uint32_t count) {
    for (; count > 0; --count) {
      const size_t size = reader.bits(16);
      if (reader.position() / 8 + size > extradata.size()) throw Unspliceable();
      if (size > 0) record.units.push_back(extradata.subspan(reader.position() / 8, size));
      reader.skip(8 * size);
    }
  };
  if (codec == AV_CODEC_ID_H264) {
    reader.skip(8 * kAvcHead);
    readUnits(reader.bits(8) & 31);
    readUnits(reader.bits(8));
  } else {
    reader.skip(8 * kHevcHead);
    for (uint32_t arrays = reader.bits(8); arrays > 0; --arrays) readUnits(reader.bits(24) & 0xffff);
  }
  record.tail = extradata.subspan(reader.position() / 8);
  return record;
}

int idOf(AVCodecID codec, ByteSpan set) {
  const Bytes raw = nalToRbsp(set);
  BitReader header(raw);
  const int type = unitType(codec, set);
  if (codec == AV_CODEC_ID_H264) {
    header.skip(type == h264::kSps ? 32 : 8);
    return header.ue();
  }
  header.skip(16);
  if (type == hevc::kVpsNut) return static_cast<int>(header.bits(4));
  if (type == hevc::kSpsNut) {
    header.skip(4);
    skipToHevcSpsId(header);
  }
  return header.ue();
}

}  // namespace

size_t findStartCode(ByteSpan bytes, size_t from) {
  for (size_t at = from + 2; at < bytes.size(); ++at) {
    const void* one = std::memchr(bytes.data() + at, 1, bytes.size() - at);
    if (one == nullptr) break;
    at = static_cast<const uint8_t*>(one) - bytes.data();
    if (bytes[at - 1] == 0 && bytes[at - 2] == 0) return at - 2;
  }
  return bytes.size();
}

Framing framingOf(const AVCodecParameters& parameters) {
  const ByteSpan extradata = extradataOf(parameters);
  const size_t head = parameters.codec_id == AV_CODEC_ID_H264 ? kAvcHead : kHevcHead;
  return isRecord(extradata) && extradata.size() > head ? (extradata[head - 1] & 3) + 1 : kStartCodes;
}

std::vector<ByteSpan> splitUnits(ByteSpan packet, Framing framing) {
  std::vector<ByteSpan> units;
  if (framing == kStartCodes) {
    for (size_t start = findStartCode(packet, 0) + 3; start < packet.size();) {
      const size_t next = findStartCode(packet, start);
      size_t end = next;
      while (end > start && packet[end - 1] == 0) --end;
      if (end > start) units.push_back(packet.subspan(start, end - start));
      start = next + 3;
    }
    return units;
  }
  while (packet.size() > static_cast<size_t>(framing)) {
    const size_t size = std::min<size_t>(BitReader(packet).bits(8 * framing), packet.size() - framing);
    if (size > 0) units.push_back(packet.subspan(framing, size));
    packet = packet.subspan(framing + size);
  }
  return units;
}

bool isMisframed(ByteSpan packet, Framing framing) {
  if (framing == kStartCodes) return false;
  size_t at = 0;
  while (at + framing <= packet.size()) at += framing + size_t{BitReader(packet.subspan(at)).bits(8 * framing)};
  return at > packet.size();
}

void appendUnit(Bytes& packet, ByteSpan unit, Framing framing) {
  if (framing != kStartCodes && uint64_t{unit.size()} >> (8 * framing) != 0) throw Unspliceable();
  const size_t mark = framing == kStartCodes ? 1 : unit.size();
  for (int byte = framing == kStartCodes ? 3 : framing - 1; byte >= 0; --byte) packet.push_back(mark >> (8 * byte));
  append(packet, unit);
}

Bytes nalToRbsp(ByteSpan unit) {
  Bytes raw;
  int zeros = 0;
  for (const uint8_t byte : unit) {
    if (zeros < 2 || byte != 3) raw.push_back(byte);
    zeros = byte == 0 ? zeros + 1 : 0;
  }
  return raw;
}

Bytes rbspToNal(ByteSpan raw) {
  Bytes unit;
  int zeros = 0;
  for (const uint8_t byte : raw) {
    if (zeros == 2 && byte <= 3) {
      unit.push_back(3);
      zeros = 0;
    }
    unit.push_back(byte);
    zeros = byte == 0 ? zeros + 1 : 0;
  }
  if (zeros == 2) unit.push_back(3);
  return unit;
}

int unitType(AVCodecID codec, ByteSpan unit) { return codec == AV_CODEC_ID_H264 ? unit[0] & 31 : unit[0] >> 1 & 63; }

bool isSlice(AVCodecID codec, ByteSpan unit) {
  const int type = unitType(codec, unit);
  return unit.size() > 2 &&
         (codec == AV_CODEC_ID_H264 ? type == h264::kNonIdrSlice || type == h264::kIdrSlice : type < hevc::kVpsNut);
}

bool isParameterSet(AVCodecID codec, ByteSpan unit) {
  const int type = unitType(codec, unit);
  return codec == AV_CODEC_ID_H264 ? type == h264::kSps || type == h264::kPps
                                   : type >= hevc::kVpsNut && type <= hevc::kPpsNut;
}

void skipToHevcSpsId(BitReader& header) {
  constexpr size_t kProfileBits = 88;
  const uint32_t subLayers = header.bits(3);
  header.skip(1 + kProfileBits + 8);
  size_t more = 0;
  for (uint32_t layer = 0; layer < subLayers; ++layer) {
    more += header.flag() ? kProfileBits : 0;
    more += header.flag() ? 8 : 0;
  }
  header.skip((subLayers > 0 ? 2 * (8 - subLayers) : 0) + more);
}

ParameterSets::ParameterSets(const AVCodecParameters& parameters) : codec_(parameters.codec_id) {
  addRecord(extradataOf(parameters));
}

void ParameterSets::add(ByteSpan unit) {
  if (!isParameterSet(codec_, unit)) return;
  // Some headers pad their sets with zeros, which are no part of them.
  while (unit.back() == 0) unit = unit.first(unit.size() - 1);
  sets_[{unitType(codec_, unit), idOf(codec_, unit)}].assign(unit.begin(), unit.end());
}

void ParameterSets::addRecord(ByteSpan extradata) {
  for (const ByteSpan unit : parseRecord(codec_, extradata).units) add(unit);
}

bool ParameterSets::merge(const ParameterSets& other) {
  for (const auto& [key, set] : other.sets_) {
    if (const auto mine = sets_.find(key); mine != sets_.end() && mine->second != set) return false;
  }
  sets_.insert(other.sets_.begin(), other.sets_.end());
  return true;
}

bool ParameterSets::usesId(int id) const {
  return std::any_of(sets_.begin(), sets_.end(), [id](auto& entry) { return entry.first.second == id; });
}

std::vector<Bytes> ParameterSets::sequenceSets() const {
  std::vector<Bytes> found;
  for (const auto& [key, set] : sets_) {
    if (key.first == (codec_ == AV_CODEC_ID_H264 ? h264::kSps : hevc::kSpsNut)) found.push_back(set);
  }
  return found;
}

ByteSpan ParameterSets::find(int type, int id) const {
  const auto found = sets_.find({type, id});
  return found != sets_.end() ? ByteSpan(found->second) : ByteSpan();
}

void ParameterSets::appendTo(Bytes& packet, Framing framing) const {
  for (const auto& [key, set] : sets_) appendUnit(packet, set, framing);
}

Bytes ParameterSets::record(ByteSpan extradata, Framing framing, bool isComplete) const {
  Bytes result;
  if (framing == kStartCodes) {
    appendTo(result, framing);
    return result;
  }
  const Record old = parseRecord(codec_, extradata);
  std::map<int, std::vector<ByteSpan>> byType;
  for (const auto& [key, set] : sets_) byType[key.first].emplace_back(set);
  const auto writeUnits = [&](int type) {
    for (const ByteSpan unit : byType[type]) appendUnit(result, unit, 2);
  };
  if (codec_ == AV_CODEC_ID_H264) {
    append(result, extradata.first(kAvcHead));
    result.push_back(0xe0 | byType[h264::kSps].size());
    writeUnits(h264::kSps);
    result.push_back(byType[h264::kPps].size());
    writeUnits(h264::kPps);
  } else {
    for (const ByteSpan unit : old.units) {
      if (!isParameterSet(codec_, unit)) byType[unitType(codec_, unit)].push_back(unit);
    }
    append(result, extradata.first(kHevcHead));
    result.push_back(byType.size());
    for (const auto& [type, units] : byType) {
      const int arrayCompleteness = isComplete && isParameterSet(codec_, units.front()) ? 0x80 : 0;
      result.insert(result.end(),
                    {static_cast<uint8_t>(arrayCompleteness | type), 0, static_cast<uint8_t>(units.size())});
      writeUnits(type);
    }
  }
  append(result, old.tail);
  return result;
}

}  // namespace cutty
