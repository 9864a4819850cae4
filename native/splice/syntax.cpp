#include "splice/syntax.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "media/vpx.h"
#include "splice/standards.h"

namespace cutty {
namespace {

// The offset just after the first start code whose value passes `test`.
template <typename Test>
std::optional<size_t> afterCode(ByteSpan bytes, Test test, size_t from = 0) {
  for (size_t at = findStartCode(bytes, from); at + 8 <= bytes.size(); at = findStartCode(bytes, at + 3)) {
    if (test(bytes[at + 3])) return at + 4;
  }
  return std::nullopt;
}

auto is(uint8_t wanted) {
  return [wanted](uint8_t code) { return code == wanted; };
}

// MPEG-2 and MPEG-4 Part 2, whose I-frames need the sequence header in front of them.
class MpegSyntax : public CodecSyntax {
 public:
  explicit MpegSyntax(const AVCodecParameters& parameters) : mpeg4_(parameters.codec_id == AV_CODEC_ID_MPEG4) {
    append(header_, extradataOf(parameters));
  }

  void inspect(AVPacket& packet) override {
    const ByteSpan bytes = bytesIn(packet);
    if (const ByteSpan header = headerIn(bytes); !header.empty()) header_.assign(header.begin(), header.end());
    const auto picture = afterCode(bytes, is(pictureCode()));
    setKey(packet, picture && (mpeg4_ ? bytes[*picture] >> 6 == mpeg4::kIntraCoded
                                      : (bytes[*picture + 1] >> 3 & 7) == mpeg2::kIntraCoded));
  }

  void startRun(bool /*rewrite*/) override { atSeam_ = true; }

  void adapt(AVPacket& packet) override {
    const bool atSeam = std::exchange(atSeam_, false);
    if (!isKey(packet) && leading_ == 0) return;
    Bytes result = isKey(packet) && headerIn(bytesIn(packet)).empty() ? header_ : Bytes();
    append(result, bytesIn(packet));
    if (!mpeg4_) closeGroup(result, atSeam);
    replaceBytes(packet, result);
  }

 private:
  uint8_t pictureCode() const { return mpeg4_ ? mpeg4::kVopStartCode : mpeg2::kPictureStartCode; }
  uint8_t groupCode() const { return mpeg4_ ? mpeg4::kGroupOfVopStartCode : mpeg2::kGroupStartCode; }

  ByteSpan headerIn(ByteSpan bytes) const {
    const auto body = afterCode(bytes, [&](uint8_t code) { return code == pictureCode() || code == groupCode(); });
    const auto describes = [&](uint8_t code) {
      return mpeg4_ ? (code & 0xf0) == mpeg4::kVideoObjectLayerStartCode : code == mpeg2::kSequenceHeaderCode;
    };
    return body && afterCode(bytes.first(*body), describes) ? bytes.first(*body - 4) : ByteSpan();
  }

  // After a seam the leading pictures are gone, so this sets closed_gop, clears broken_link, and counts
  // temporal_reference from the I-frame.
  void closeGroup(Bytes& packet, bool atSeam) {
    if (const auto group = afterCode(packet, is(groupCode()))) {
      leading_ = 0;
      if (!atSeam) return;
      packet[*group + 3] = (packet[*group + 3] & ~mpeg2::kBrokenLink) | mpeg2::kClosedGop;
    }
    for (auto at = afterCode(packet, is(pictureCode())); at; at = afterCode(packet, is(pictureCode()), *at)) {
      const int temporalReference = packet[*at] << 2 | packet[*at + 1] >> 6;
      if (atSeam) leading_ = temporalReference;
      packet[*at] = (temporalReference - leading_) >> 2;
      packet[*at + 1] = (packet[*at + 1] & 63) | (temporalReference - leading_) << 6;
    }
  }

  const bool mpeg4_;
  Bytes header_;
  bool atSeam_ = false;
  int leading_ = 0;
};

bool isAv1Key(ByteSpan units) {
  bool hasSequence = false;
  BitReader reader(units);
  while (true) {
    const uint32_t head = reader.bits(8);
    if ((head & av1::kObuExtensionFlag) != 0) reader.skip(8);
    // obu_size is a leb128(), if the header has one.
    size_t size = 0;
    for (uint32_t shift = 0, byte = (head & av1::kObuHasSizeField) << 6; byte >= 128 && shift < 35; shift += 7) {
      byte = reader.bits(8);
      size |= size_t{byte & 127} << shift;
    }
    const uint32_t type = head >> 3 & 15;
    if (type == av1::kObuFrameHeader || type == av1::kObuFrame)
      return hasSequence && reader.bits(4) == av1::kShownKeyFrame;
    hasSequence = hasSequence || type == av1::kObuSequenceHeader;
    reader.skip(8 * size);
  }
}

// Codecs whose keyframes need nothing from earlier packets.
class PlainSyntax : public CodecSyntax {
 public:
  explicit PlainSyntax(AVCodecID codec) : codec_(codec) {}

  void inspect(AVPacket& packet) override {
    try {
      setKey(packet, startsAfresh(bytesIn(packet)) && !hasDependentAlpha(codec_, packet));
    } catch (const Unspliceable&) {
      setKey(packet, false);
    }
  }

 private:
  bool startsAfresh(ByteSpan bytes) const {
    // FFV1's first range-coded bit, which has even odds, is its keyframe flag.
    if (codec_ == AV_CODEC_ID_FFV1) return BitReader(bytes).bits(16) >= 0x7f80;
    return codec_ == AV_CODEC_ID_VP9 ? isVpxKeyframe(codec_, bytes) : codec_ != AV_CODEC_ID_AV1 || isAv1Key(bytes);
  }

  const AVCodecID codec_;
};

bool isMpeg(AVCodecID codec) { return codec == AV_CODEC_ID_MPEG2VIDEO || codec == AV_CODEC_ID_MPEG4; }

}  // namespace

bool hasNalUnits(AVCodecID codec) { return codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC; }

bool isSpliceable(AVCodecID codec) {
  return hasNalUnits(codec) || isMpeg(codec) ||
         isOneOf(codec, {AV_CODEC_ID_VP9, AV_CODEC_ID_AV1, AV_CODEC_ID_PRORES, AV_CODEC_ID_DNXHD, AV_CODEC_ID_MJPEG,
                         AV_CODEC_ID_FFV1, AV_CODEC_ID_DVVIDEO});
}

std::unique_ptr<CodecSyntax> syntaxFor(const AVCodecParameters& parameters, NalPackaging packaging) {
  if (hasNalUnits(parameters.codec_id)) return nalSyntax(parameters, packaging);
  if (isMpeg(parameters.codec_id)) return std::make_unique<MpegSyntax>(parameters);
  return std::make_unique<PlainSyntax>(parameters.codec_id);
}

bool isInterlacedSequence(ByteSpan header) {
  const auto extension = afterCode(header, is(mpeg2::kExtensionStartCode));
  return extension && header[*extension] >> 4 == mpeg2::kSequenceExtensionId &&
         (header[*extension + 1] & mpeg2::kProgressiveSequence) == 0;
}

void setKey(AVPacket& packet, bool key) {
  packet.flags = (packet.flags & ~AV_PKT_FLAG_KEY) | (key ? AV_PKT_FLAG_KEY : 0);
}

void replaceBytes(AVPacket& packet, ByteSpan bytes) {
  const Packet fresh = makePacket();
  if (av_new_packet(fresh.get(), static_cast<int>(bytes.size())) < 0) throw std::bad_alloc();
  std::copy(bytes.begin(), bytes.end(), fresh->data);
  std::swap(packet.buf, fresh->buf);
  packet.data = fresh->data;
  packet.size = fresh->size;
}

}  // namespace cutty
