// Splicing H.264 and HEVC: finding random access points, and sending parameter sets after a seam.
#include <algorithm>
#include <utility>

#include "splice/h264_restart.h"
#include "splice/standards.h"
#include "splice/syntax.h"

namespace cutty {
namespace {

// Whether this is an intra random access point: a BLA, IDR or CRA picture.
bool isHevcIrap(int type) { return type >= hevc::kBlaWLp && type <= hevc::kCraNut; }

class NalSyntax : public CodecSyntax {
 public:
  NalSyntax(const AVCodecParameters& parameters, NalPackaging packaging)
      : codec_(parameters.codec_id),
        framing_(framingOf(parameters)),
        packaging_(packaging),
        headerSets_(parameters),
        sets_(parameters) {}

  void inspect(AVPacket& packet) override {
    size_t size = 0;
    if (const uint8_t* record = av_packet_get_side_data(&packet, AV_PKT_DATA_NEW_EXTRADATA, &size)) {
      sets_.addRecord({record, size});
      if (!keepsToHeader()) packaging_.sets = NalPackaging::ParameterSetMode::atKeyframes;
      av_packet_free_side_data(&packet);
    }
    bool key = false;
    try {
      const bool isDamaged = isMisframed(bytesIn(packet), framing_);
      for (const ByteSpan unit : splitUnits(bytesIn(packet), framing_)) {
        if (!isDamaged) sets_.add(unit);
        if (!isSlice(codec_, unit)) continue;
        const int type = unitType(codec_, unit);
        key = codec_ == AV_CODEC_ID_HEVC ? isHevcIrap(type)
                                         : type == h264::kIdrSlice || (isKey(packet) && isIntraSlice(unit));
        break;
      }
    } catch (const Unspliceable&) {
      // A damaged packet is copied as it is, but no run may start at it.
    }
    setKey(packet, key);
  }

  bool isClosed(const AVPacket& key) const override {
    return std::ranges::any_of(splitUnits(bytesIn(key), framing_), [&](ByteSpan unit) {
      const int type = unitType(codec_, unit);
      return codec_ == AV_CODEC_ID_H264 ? type == h264::kIdrSlice : type > hevc::kBlaWLp && type < hevc::kCraNut;
    });
  }

  bool mustRewrite(const AVPacket& key, bool dropsLeadingPictures) const override {
    return codec_ == AV_CODEC_ID_H264 && (dropsLeadingPictures || !isClosed(key));
  }

  void startRun(bool rewrite) override {
    atSeam_ = true;
    restart_.reset();
    if (rewrite) restart_.emplace();
  }

  void adapt(AVPacket& packet) override {
    const bool atSeam = std::exchange(atSeam_, false);
    const bool dropsSets = keepsToHeader() && repeatsHeaderSets(packet);
    bool needsSets = packaging_.sets == NalPackaging::ParameterSetMode::atKeyframes
                         ? isKey(packet)
                         : atSeam && packaging_.sets == NalPackaging::ParameterSetMode::atSeams;
    if (restart_ && restart_->finished()) restart_.reset();
    if (!atSeam && !needsSets && !dropsSets && !restart_ && framing_ == packaging_.framing) return;

    const bool sendsSets = needsSets;
    Bytes result;
    for (const ByteSpan unit : splitUnits(bytesIn(packet), framing_)) {
      const bool delimits = unitType(codec_, unit) == (codec_ == AV_CODEC_ID_H264 ? h264::kAud : hevc::kAudNut);
      if (!delimits && std::exchange(needsSets, false)) sets_.appendTo(result, packaging_.framing);
      if ((sendsSets || dropsSets) && isParameterSet(codec_, unit)) continue;
      if (!isSlice(codec_, unit) || (!restart_ && !atSeam)) {
        appendUnit(result, unit, packaging_.framing);
      } else {
        appendUnit(result, restart_ ? restart_->rewrite(unit, sets_) : afterSeam(unit), packaging_.framing);
      }
    }
    replaceBytes(packet, result);
  }

 private:
  bool keepsToHeader() const {
    return isOneOf(packaging_.sets,
                   {NalPackaging::ParameterSetMode::headerOnly, NalPackaging::ParameterSetMode::headerIfPossible});
  }

  // Whether the packet has parameter sets, all of which are already in the header.
  bool repeatsHeaderSets(const AVPacket& packet) {
    if (isMisframed(bytesIn(packet), framing_)) return false;
    bool hasSets = false;
    for (const ByteSpan unit : splitUnits(bytesIn(packet), framing_)) {
      hasSets = hasSets || isParameterSet(codec_, unit);
      try {
        sets_.add(unit);
      } catch (const Unspliceable&) {
        // A damaged set is of no use to a decoder either.
      }
    }
    if (sets_ == headerSets_) return hasSets;
    if (packaging_.sets == NalPackaging::ParameterSetMode::headerOnly) throw ParameterSetsChange();
    packaging_.sets = NalPackaging::ParameterSetMode::atKeyframes;
    return false;
  }

  Bytes afterSeam(ByteSpan slice) const {
    Bytes result(slice.begin(), slice.end());
    if (codec_ != AV_CODEC_ID_HEVC) return result;
    // Turning a CRA picture into a BLA makes the decoder restart its picture order count. Clearing
    // no_output_of_prior_pics_flag makes it show the pictures that it still holds.
    if (unitType(codec_, slice) == hevc::kCraNut) result[0] = (result[0] & 0x81) | hevc::kBlaNLp << 1;
    result[2] &= ~hevc::kNoOutputOfPriorPicsFlag;
    return result;
  }

  const AVCodecID codec_;
  const Framing framing_;
  NalPackaging packaging_;
  const ParameterSets headerSets_;
  ParameterSets sets_;
  bool atSeam_ = false;
  std::optional<H264Restart> restart_;
};

}  // namespace

std::unique_ptr<CodecSyntax> nalSyntax(const AVCodecParameters& parameters, NalPackaging packaging) {
  return std::make_unique<NalSyntax>(parameters, packaging);
}

// The ue(v) code for 15 is exactly a byte longer than the code for 0, so whatever follows stays aligned.
Bytes withSpareHevcIds(ByteSpan unit) {
  constexpr int kSpareId = 15;
  const int type = unitType(AV_CODEC_ID_HEVC, unit);
  if (type > hevc::kPpsNut) return {unit.begin(), unit.end()};
  const Bytes raw = nalToRbsp(unit);
  BitEditor header(raw);
  header.skip(16);
  if (type == hevc::kVpsNut || type == hevc::kSpsNut) {
    header.dropBits(4);
    header.out().bits(kSpareId, 4);
  }
  if (type == hevc::kSpsNut) skipToHevcSpsId(header);
  if (type < hevc::kVpsNut) header.skip(isHevcIrap(type) ? 2 : 1);
  for (int ids = type == hevc::kVpsNut ? 0 : type == hevc::kPpsNut ? 2 : 1; ids > 0; --ids) {
    if (header.dropUe() != 0) throw Unspliceable();
    header.out().ue(kSpareId);
  }
  return rbspToNal(header.finish(8 * raw.size()));
}

}  // namespace cutty
