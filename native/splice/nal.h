// NAL units, of which the packets of H.264 and HEVC are made.
#pragma once

#include <map>

#include "splice/bits.h"

namespace cutty {

// How many bytes give each unit's length; 0 where start codes mark the units instead.
using Framing = int;
constexpr Framing kStartCodes = 0;

// The offset of the next 00 00 01, or the size.
size_t findStartCode(ByteSpan bytes, size_t from);

Framing framingOf(const AVCodecParameters& parameters);
std::vector<ByteSpan> splitUnits(ByteSpan packet, Framing framing);
// A unit claims to go on past the end of the packet, so the packet is damaged.
bool isMisframed(ByteSpan packet, Framing framing);
void appendUnit(Bytes& packet, ByteSpan unit, Framing framing);

// Without and with the bytes that keep a unit from imitating a start code.
Bytes nalToRbsp(ByteSpan unit);
Bytes rbspToNal(ByteSpan raw);

int unitType(AVCodecID codec, ByteSpan unit);
bool isSlice(AVCodecID codec, ByteSpan unit);
bool isParameterSet(AVCodecID codec, ByteSpan unit);

// Leaves `header`, which starts at an HEVC sequence parameter set, at that set's id.
void skipToHevcSpsId(BitReader& header);

class ParameterSets {
 public:
  explicit ParameterSets(AVCodecID codec) : codec_(codec) {}
  explicit ParameterSets(const AVCodecParameters& parameters);

  // Takes the place of any set with its id. Other units are ignored.
  void add(ByteSpan unit);
  void addRecord(ByteSpan extradata);
  // False, and unchanged, if the two use one id for different sets.
  bool merge(const ParameterSets& other);

  bool operator==(const ParameterSets&) const = default;
  bool usesId(int id) const;
  std::vector<Bytes> sequenceSets() const;
  // Empty if there is none.
  ByteSpan find(int type, int id) const;
  void appendTo(Bytes& packet, Framing framing) const;
  // `extradata` with these sets in the place of its own. With `isComplete`, it says that the stream has no others.
  Bytes record(ByteSpan extradata, Framing framing, bool isComplete) const;

 private:
  AVCodecID codec_;
  // By type and id, which is also the order in which they must be sent.
  std::map<std::pair<int, int>, Bytes> sets_;
};

}  // namespace cutty
