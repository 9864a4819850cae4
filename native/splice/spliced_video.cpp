#include "splice/spliced_video.h"

#include "media/av_versions.h"
#include "splice/matching.h"
#include "splice/standards.h"

namespace cutty {
namespace {

int spareSetId(const VideoSplice& splice) {
  for (int id = 1; id < 32; ++id) {
    const auto uses = [id](const VideoPiece& piece) {
      return piece.sourceClip != nullptr && ParameterSets(*piece.sourceClip->stream->parameters).usesId(id);
    };
    if (std::none_of(splice.pieces.begin(), splice.pieces.end(), uses)) return id;
  }
  return 0;
}

}  // namespace

bool areCodedAlike(const StreamInfo& a, const StreamInfo& b) {
  const AVCodecParameters& first = *a.parameters;
  const AVCodecParameters& second = *b.parameters;
  const bool sameVariant =
      first.codec_id == AV_CODEC_ID_FFV1 ? std::ranges::equal(extradataOf(first), extradataOf(second))
      : first.codec_id == AV_CODEC_ID_PRORES
          ? first.codec_tag == second.codec_tag
          : !isOneOf(first.codec_id, {AV_CODEC_ID_DNXHD, AV_CODEC_ID_AV1}) || first.profile == second.profile;
  return first.codec_id == second.codec_id && sameVariant && a.video.shape == b.video.shape &&
         a.video.orientation == b.video.orientation && av_cmp_q(a.video.pixelAspect, b.video.pixelAspect) == 0 &&
         a.video.fieldOrder == b.video.fieldOrder;
}

VideoSplice planVideoSplice(const std::vector<SourceClip>& sourceClips, Range range, bool copyOnly, int minDepth,
                            Task& task) {
  VideoSplice splice{.mainClip = &mainClipOf(sourceClips), .reorderDepth = minDepth};
  const StreamInfo& mainStream = *splice.mainClip->stream;
  Flicks reached = range.start;
  const auto fillTo = [&](Flicks time) {
    if (time - reached > kTimeEpsilon) splice.pieces.push_back({{reached, time}});
  };
  std::optional<CutFinder> finder;
  const StreamInfo* searched = nullptr;
  for (const SourceClip& sourceClip : sourceClips) {
    const StreamInfo& stream = *sourceClip.stream;
    if (!areCodedAlike(mainStream, stream) || stream.video.hidesFrames) continue;
    if (std::exchange(searched, &stream) != &stream) finder.emplace(*sourceClip.file, stream, task);
    const auto run = finder->runWithin(copyOnly ? sourceClip.clip.sourceStart + kMillisecond : sourceClip.firstLookup,
                                       sourceClip.lastLookup);
    if (!run) continue;
    const Range placed =
        copyOnly ? sourceClip.clip.placed : Range{sourceClip.place(run->first), sourceClip.place(run->end)};
    fillTo(placed.start);
    splice.pieces.push_back({placed, &sourceClip, *run});
    splice.reorderDepth = std::max(splice.reorderDepth, finder->reorderDepth());
    reached = placed.end;
  }
  fillTo(range.end);

  const bool encodes =
      std::any_of(splice.pieces.begin(), splice.pieces.end(), [](auto& piece) { return piece.sourceClip == nullptr; });
  if (encodes && splice.copies() && !copyOnly) {
    const int setId = mainStream.parameters->codec_id == AV_CODEC_ID_H264 ? spareSetId(splice) : 0;
    splice.edges = matchingVideo(*splice.mainClip->file, mainStream, {true, splice.reorderDepth, setId}, task);
  }
  return splice;
}

SplicedVideo::SplicedVideo(Muxer& muxer, VideoSplice splice, PictureSupplier supplier,
                           std::function<void(Flicks, Task&)> prepare)
    : muxer_(muxer),
      splice_(std::move(splice)),
      mainStream_(*splice_.mainClip->stream),
      supplier_(std::move(supplier)),
      prepare_(std::move(prepare)),
      origin_(splice_.pieces.front().placed.start),
      position_(origin_) {
  if (splice_.edges) edgeParameters_ = parametersOf(*startEdgeEncoder(*splice_.edges, mainStream_));
  const CodecParameters parameters = copyParameters(*mainStream_.parameters);
  // Only some of the side data holds for a splice, and render/metadata.cpp chooses that.
  dropSideData(*parameters);
  if (hasNalUnits(parameters->codec_id)) choosePackaging(*parameters);
  parameters->video_delay = splice_.reorderDepth;
  const AVRational aspect = mainStream_.video.pixelAspect;
  if (aspect.num != aspect.den || parameters->sample_aspect_ratio.num != 0) parameters->sample_aspect_ratio = aspect;
  const AVRational rate = mainStream_.video.timing.rate;
  stream_ = &muxer.addStream(*parameters, av_inv_q(rate));
  stream_->avg_frame_rate = rate;
  stream_->sample_aspect_ratio = parameters->sample_aspect_ratio;
  for (int before = 1; before <= splice_.reorderDepth; ++before)
    decodeTimes_.insert(origin_ - startOfUnit(before, rate));
}

void SplicedVideo::choosePackaging(AVCodecParameters& parameters) {
  std::vector<const AVCodecParameters*> parts;
  for (const VideoPiece& piece : splice_.pieces) {
    const AVCodecParameters* source =
        piece.sourceClip != nullptr ? piece.sourceClip->stream->parameters.get() : nullptr;
    if (source != nullptr && std::ranges::find(parts, source) == parts.end()) parts.push_back(source);
  }
  if (edgeParameters_) {
    setExtradata(*edgeParameters_, asEdge(extradataOf(*edgeParameters_)));
    // Our encoders never send parameter sets among their pictures.
    edgeParameters_->codec_tag = headerOnlyTagOf(parameters.codec_id);
    parts.push_back(edgeParameters_.get());
  }
  packaging_ = writeSampleEntry(parameters, parts, muxer_.container(), splice_.inBandSets);
}

// Prepares the edge encoder's NAL units: HEVC gets spare parameter set ids, and H.264 loses x264's version SEI, which
// would make decoders apply its workarounds to the copied pictures too.
Bytes SplicedVideo::asEdge(ByteSpan units) const {
  const AVCodecID codec = mainStream_.parameters->codec_id;
  Bytes result;
  for (const ByteSpan unit : splitUnits(units, kStartCodes)) {
    if (codec == AV_CODEC_ID_HEVC) {
      appendUnit(result, withSpareHevcIds(unit), kStartCodes);
    } else if (unitType(codec, unit) != h264::kSei || unit.size() < 2 || unit[1] != h264::kUserDataUnregistered) {
      appendUnit(result, unit, kStartCodes);
    }
  }
  return result;
}

void SplicedVideo::startPiece(const VideoPiece& piece, Task& task) {
  if (piece.sourceClip == nullptr) {
    edge_.emplace(startEdgeEncoder(*splice_.edges, mainStream_), storedFormatOf(mainStream_), piece.placed, supplier_);
    edgeSyntax_ = syntaxFor(*edgeParameters_, packaging_);
    edgeSyntax_->startRun(false);
    return;
  }
  const SourceClip& sourceClip = *piece.sourceClip;
  if (std::exchange(readerStream_, sourceClip.stream) != sourceClip.stream)
    reader_.emplace(*sourceClip.file, *sourceClip.stream, packaging_, task);
  reader_->startRun(piece.run);
  if (piece_ + 1 < splice_.pieces.size() && splice_.pieces[piece_ + 1].sourceClip == nullptr)
    prepare_(piece.placed.end, task);
}

bool SplicedVideo::advance(Task& task) {
  const VideoPiece& piece = splice_.pieces[piece_];
  if (!std::exchange(pieceStarted_, true)) startPiece(piece, task);
  const auto writeEdge = [this](AVPacket& packet) {
    if (hasNalUnits(mainStream_.parameters->codec_id)) replaceBytes(packet, asEdge(bytesIn(packet)));
    edgeSyntax_->inspect(packet);
    edgeSyntax_->adapt(packet);
    write(packet);
  };
  if (piece.sourceClip != nullptr ? copyNext(piece) : edge_->advance(task, writeEdge)) return true;
  edge_.reset();
  pieceStarted_ = false;
  return ++piece_ < splice_.pieces.size();
}

bool SplicedVideo::copyNext(const VideoPiece& piece) {
  const Packet packet = reader_->readRun();
  if (!packet) return false;
  const bool last = packet->pts == piece.run.last;
  // If a run starts before the clip's first lookup, `place` would put several frames at the clip's start.
  const bool early = packet->pts > piece.run.first && packet->pts <= piece.sourceClip->firstLookup;
  packet->pts = early ? piece.placed.start + packet->pts - piece.run.first : piece.sourceClip->place(packet->pts);
  const Flicks left = piece.placed.end - packet->pts;
  packet->duration = last ? left : std::min(left, mainStream_.video.frameLength());
  write(*packet);
  return true;
}

void SplicedVideo::write(AVPacket& packet) {
  decodeTimes_.insert(packet.pts);
  packet.dts = decodeTimes_.extract(decodeTimes_.begin()).value();
  if (packet.dts <= lastDecodeTime_) throw DeeperReordering();
  position_ = std::max(origin_, lastDecodeTime_ = packet.dts);
  const Flicks delay =
      muxer_.container().lacksTimestamps() ? startOfUnit(splice_.reorderDepth, mainStream_.video.timing.rate) : 0;
  packet.pts += delay - origin_;
  packet.dts += delay - origin_;
  ++frames_;
  muxer_.write(*stream_, packet, kFlickBase);
}

}  // namespace cutty
