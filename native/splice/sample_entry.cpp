#include "splice/sample_entry.h"

#include <array>

#include "splice/standards.h"

namespace cutty {
namespace {

// The record must name a profile and a level at which every sequence can be decoded.
void widenAvcRecord(Bytes& record, const Bytes& sequenceSet) {
  if (sequenceSet.size() < 4) throw Unspliceable();
  record[1] = std::max(record[1], sequenceSet[1]);  // AVCProfileIndication
  record[2] &= sequenceSet[2];                      // profile_compatibility
  record[3] = std::max(record[3], sequenceSet[3]);  // AVCLevelIndication
}

void widenHevcRecord(Bytes& record, const Bytes& sequenceSet) {
  // The twelve bytes of profile_tier_level have the same layout in both, but start two bytes later in the SPS.
  if (sequenceSet.size() < 15) throw Unspliceable();
  const ByteSpan own = ByteSpan(sequenceSet).subspan(2);
  constexpr int kProfile = 0x1f;
  constexpr int kHighTier = 0x20;
  record[1] = (record[1] & ~kProfile) | (own[1] & kHighTier) | std::max(record[1] & kProfile, own[1] & kProfile);
  for (size_t flags = 2; flags < 12; ++flags) record[flags] &= own[flags];
  record[12] = std::max(record[12], own[12]);  // general_level_idc
  if ((own[0] & 1) == 0) record[21] &= ~4;     // temporalIdNested
}

// Above the Main profile, avcC ends with the chroma format and the bit depths.
void addAvcExtension(Bytes& record, AVPixelFormat pixels) {
  const AVPixFmtDescriptor* format = av_pix_fmt_desc_get(pixels);
  if (format == nullptr) return;
  const int chroma = format->nb_components < 3 ? 0 : 3 - format->log2_chroma_w - format->log2_chroma_h;
  const auto depth = static_cast<uint8_t>(0xf8 | (format->comp[0].depth - 8));
  record.insert(record.end(), {static_cast<uint8_t>(0xfc | chroma), depth, depth, 0});
}

bool hasAvcExtension(int profile) { return !isOneOf(profile, {h264::kBaseline, h264::kMain, h264::kExtended}); }

void widenRecord(Bytes& record, const AVCodecParameters& mainStream,
                 const std::vector<const AVCodecParameters*>& parts) {
  const bool isAvc = mainStream.codec_id == AV_CODEC_ID_H264;
  const std::vector<Bytes> leading = ParameterSets(mainStream).sequenceSets();
  for (const AVCodecParameters* part : parts) {
    for (const Bytes& set : ParameterSets(*part).sequenceSets()) {
      (isAvc ? widenAvcRecord : widenHevcRecord)(record, nalToRbsp(set));
      if (isAvc || std::ranges::find(leading, set) != leading.end()) continue;
      // Resets min_spatial_segmentation_idc and parallelismType, since the main source's need not hold for the others.
      std::ranges::copy(std::array<uint8_t, 3>{0xf0, 0, 0xfc}, record.begin() + 13);
    }
  }
}

// An empty avcC to fill for Annex B input. The one that FFmpeg would make describes only the first SPS.
Bytes emptyAvcRecord() { return {1, 0, 0xff, 0, 0xff, 0xe0, 0}; }

}  // namespace

uint32_t headerOnlyTagOf(AVCodecID codec) {
  return codec == AV_CODEC_ID_H264 ? MKTAG('a', 'v', 'c', '1') : MKTAG('h', 'v', 'c', '1');
}

uint32_t inBandTagOf(AVCodecID codec) {
  return codec == AV_CODEC_ID_H264 ? MKTAG('a', 'v', 'c', '3') : MKTAG('h', 'e', 'v', '1');
}

NalPackaging writeSampleEntry(AVCodecParameters& parameters, const std::vector<const AVCodecParameters*>& parts,
                              const Container& container, InBandSets inBandSets) {
  const AVCodecID codec = parameters.codec_id;
  const bool hasEntry = container.isMp4() && !(isAvcIntraTag(parameters.codec_tag) && container.name() == "mov");
  const bool hasRecord = container.isMp4() || container.isMatroska() || container.name() == "flv";
  const Framing ownFraming = framingOf(parameters);
  const bool needsRecord = hasEntry && codec == AV_CODEC_ID_H264 && ownFraming == kStartCodes;
  NalPackaging packaging{needsRecord ? 4 : hasRecord ? ownFraming : kStartCodes};

  ParameterSets sets(parameters);
  bool allInHeader = inBandSets != InBandSets::present && !sets.sequenceSets().empty();
  bool allFramed = packaging.framing != kStartCodes;
  for (const AVCodecParameters* part : parts) {
    allInHeader = allInHeader && sets.merge(ParameterSets(*part));
    allFramed = allFramed && (framingOf(*part) != kStartCodes || part->codec_tag == headerOnlyTagOf(codec));
  }
  const bool isTrusted = inBandSets == InBandSets::unexpected || std::ranges::all_of(parts, [&](auto* part) {
                           return part->codec_tag == headerOnlyTagOf(codec);
                         });
  const bool headerOnly = hasEntry && allInHeader && isTrusted && parameters.codec_tag != inBandTagOf(codec);
  using ParameterSetMode = NalPackaging::ParameterSetMode;
  packaging.sets = headerOnly                 ? (inBandSets == InBandSets::unexpected ? ParameterSetMode::headerOnly
                                                                                      : ParameterSetMode::headerIfPossible)
                   : allInHeader && allFramed ? ParameterSetMode::atSeams
                                              : ParameterSetMode::atKeyframes;

  Bytes record = sets.record(needsRecord ? emptyAvcRecord() : extradataOf(parameters), packaging.framing, headerOnly);
  if (packaging.framing != kStartCodes) {
    const bool hadExtension = !needsRecord && hasAvcExtension(record[1]);
    widenRecord(record, parameters, parts);
    if (codec == AV_CODEC_ID_H264 && hasAvcExtension(record[1]) && !hadExtension)
      addAvcExtension(record, static_cast<AVPixelFormat>(parameters.format));
  }
  setExtradata(parameters, record);
  if (hasEntry) {
    parameters.codec_tag = headerOnly ? headerOnlyTagOf(codec) : inBandTagOf(codec);
    if (container.tagFor(parameters) == 0) throw NoInBandEntry(container);
  } else if (packaging.framing != ownFraming || codec == AV_CODEC_ID_HEVC) {
    parameters.codec_tag = 0;
  }
  return packaging;
}

}  // namespace cutty
