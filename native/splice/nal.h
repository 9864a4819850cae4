// NAL units and parameter sets: the building blocks of H.264 and HEVC packets.
#pragma once

#include <map>

#include "splice/bits.h"

namespace cutty {

// The size in bytes of each NAL unit's length prefix; 0 for Annex B, where start codes separate the units.
using Framing = int;
constexpr Framing kStartCodes = 0;

// The offset of the next 00 00 01, or the size of `bytes` if there is none.
size_t findStartCode(ByteSpan bytes, size_t from);

Framing framingOf(const AVCodecParameters& parameters);
std::vector<ByteSpan> splitUnits(ByteSpan packet, Framing framing);
// Whether a unit's length runs past the end of the packet, which means that the packet is damaged.
bool isMisframed(ByteSpan packet, Framing framing);
void appendUnit(Bytes& packet, ByteSpan unit, Framing framing);

// These remove and insert the emulation prevention bytes, which keep a unit from imitating a start code.
Bytes nalToRbsp(ByteSpan unit);
Bytes rbspToNal(ByteSpan raw);

int unitType(AVCodecID codec, ByteSpan unit);
bool isSlice(AVCodecID codec, ByteSpan unit);
bool isParameterSet(AVCodecID codec, ByteSpan unit);

// Skips from just after sps_video_parameter_set_id to sps_seq_parameter_set_id.
void skipToHevcSpsId(BitReader& header);

class ParameterSets {
 public:
  explicit ParameterSets(AVCodecID codec) : codec_(codec) {}
  explicit ParameterSets(const AVCodecParameters& parameters);

  // Stores a parameter set, replacing any with the same type and id. Other units are ignored.
  void add(ByteSpan unit);
  void addRecord(ByteSpan extradata);
  // Adds the other's sets. Returns false, and changes nothing, if the two use one id for different sets.
  bool merge(const ParameterSets& other);

  bool operator==(const ParameterSets&) const = default;
  bool usesId(int id) const;
  std::vector<Bytes> sequenceSets() const;
  // The set with this nal_unit_type and id; empty if there is none.
  ByteSpan find(int type, int id) const;
  void appendTo(Bytes& packet, Framing framing) const;
  // Returns `extradata` with its parameter sets replaced by these. `isComplete` sets hvcC's array_completeness, which
  // promises that the stream has no others.
  Bytes record(ByteSpan extradata, Framing framing, bool isComplete) const;

 private:
  AVCodecID codec_;
  // Keyed by nal_unit_type and id, which is also the order in which the sets must be sent.
  std::map<std::pair<int, int>, Bytes> sets_;
};

}  // namespace cutty
