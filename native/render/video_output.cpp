#include <set>

#include "compose/colour_map.h"
#include "compositor/transparency.h"
#include "render/outputs.h"
#include "splice/matching.h"

namespace cutty {
namespace {

std::string sizeOf(int width, int height) { return std::to_string(width) + "×" + std::to_string(height); }

bool isVariable(const SourceClip& sourceClip) { return sourceClip.stream->video.timing.variable; }

// Whether to keep a codec that cannot be spliced. It is kept in its own container format, and in others if it is a
// lossy delivery codec. Someone who asks for another format has no use for raw or GIF frames.
bool isWorthKeeping(const RenderRun& run, const SourceClip& mainClip) {
  if (run.job.treatment == CodingMode::alike) return false;
  const AVCodecDescriptor* codec = avcodec_descriptor_get(mainClip.stream->parameters->codec_id);
  const int traits = AV_CODEC_PROP_LOSSY | AV_CODEC_PROP_LOSSLESS | AV_CODEC_PROP_INTRA_ONLY;
  return run.muxer.container().isReadBy(mainClip.file->demuxer()) ||
         (codec != nullptr && (codec->props & traits) == AV_CODEC_PROP_LOSSY);
}

std::string cannotSplice(const SourceClip& mainClip) {
  return std::string(avcodec_get_name(mainClip.stream->parameters->codec_id)) + " cannot be spliced";
}

// Why the output cannot use the main clip's codec; empty if it can.
std::string whyVideoCodecDiffers(const RenderRun& run, const StreamJob& job, const SourceClip& mainClip) {
  const Container& container = run.muxer.container();
  const StreamInfo& stream = *mainClip.stream;
  if (!isSpliceable(stream.parameters->codec_id) && !isWorthKeeping(run, mainClip)) return cannotSplice(mainClip);
  if (std::string reencodeReason = whyCodecDiffers(run, job, mainClip); !reencodeReason.empty()) return reencodeReason;
  if (hasAlpha(stream.video.shape.pixels) && !container.holdsAlphaOf(stream.parameters->codec_id))
    return container.name() + " cannot hold the alpha of " + avcodec_get_name(stream.parameters->codec_id);
  if (!stream.video.orientation.upright() && !container.isMp4())
    return container.name() + " cannot say that the picture is turned";
  if (isVariable(mainClip) && !container.hasVariableTiming() && !container.isReadBy(mainClip.file->demuxer()))
    return container.name() + " cannot hold a variable frame rate";
  return "";
}

// Chooses a time base that is fine enough for the source's times, and exact for a constant rate.
void chooseTimeBase(const RenderRun& run, const StreamJob& job, const Output& output) {
  if (!run.muxer.container().hasVariableTiming() || output.sourceClips.empty()) return;
  const AVRational rate = job.plan.format.frameRate;
  const AVRational source = output.origin->stream->timeBase;
  const bool variable = std::any_of(output.sourceClips.begin(), output.sourceClips.end(), isVariable);
  const bool exact = source.num == 1 && int64_t{source.den} * rate.den % rate.num == 0;
  const bool fine = source.num == 1 && source.den >= (variable ? 600 : 10'000) && source.den <= 1'000'000;
  output.stream->time_base =
      fine && (exact || variable) ? source : AVRational{1, rate.num * std::max(1, 90'000 / rate.num)};
}

PictureSupplier picturesOf(Output& output) {
  return
      [&output](Flicks time, const PictureShape& shape, Task& task) { return output.pictures->at(time, shape, task); };
}

bool isTransparent(const RenderRun& run, const StreamJob& job) {
  return showsTransparency(run.library, job.plan, run.job.range, run.task);
}

void reportFlattening(const RenderRun& run) {
  run.report.notices.emplace_back(
      "Transparency is flattened onto black. WebM, PNG, prores-4444.mov and lossless.mkv keep it.");
}

// Sets the output up as a splice. Returns why that is impossible, or an empty string on success.
std::string trySplicing(const RenderRun& run, const StreamJob& job, Range range, Output& output, StreamReport& report) {
  if (!isSpliceable(output.origin->stream->parameters->codec_id)) return cannotSplice(*output.origin);
  const bool copyOnly = run.job.treatment == CodingMode::copy;
  VideoSplice splice = planVideoSplice(output.sourceClips, range, copyOnly, run.minReorderDepth, run.task);
  splice.inBandSets = run.inBandSets;
  const StreamInfo& mainStream = *splice.mainClip->stream;
  if (mainStream.video.hidesFrames) return "its edit list has several parts";
  if (!splice.copies()) return "no part of it starts at a keyframe";
  output.whole =
      std::all_of(splice.pieces.begin(), splice.pieces.end(), [](auto& piece) { return piece.sourceClip != nullptr; });
  if (!output.whole && copyOnly) return "its parts differ in format";
  if (!output.whole && !splice.edges) return "this FFmpeg cannot encode edges that match it";

  for (const VideoPiece& piece : splice.pieces) {
    if (piece.sourceClip != nullptr) report.copied.push_back(piece.placed);
  }
  for (const SourceClip& sourceClip : output.sourceClips) {
    const std::string notice = sourceClip.file->path() + " is coded differently from " + splice.mainClip->file->path() +
                               ", so it is re-encoded to match.";
    std::vector<std::string>& notices = run.report.notices;
    if (!areCodedAlike(mainStream, *sourceClip.stream) &&
        std::find(notices.begin(), notices.end(), notice) == notices.end())
      notices.push_back(notice);
  }
  if (!hasAlpha(mainStream.video.shape.pixels) && isTransparent(run, job)) reportFlattening(run);
  output.pictures.emplace(run.library, job.plan, output.sourceClips, mainStream.video.orientation);
  auto spliced =
      std::make_unique<SplicedVideo>(run.muxer, std::move(splice), picturesOf(output),
                                     [&output](Flicks time, Task& task) { output.pictures->prepare(time, task); });
  output.stream = &spliced->stream();
  const uint32_t avc3 = inBandTagOf(AV_CODEC_ID_H264);
  if (output.stream->codecpar->codec_tag == avc3 && mainStream.parameters->codec_tag != avc3) {
    run.report.notices.emplace_back(
        "The H.264 settings change along the way, so the picture is stored as avc3. If an older player refuses it, "
        "use --mode encode.");
  }
  output.frames = [video = spliced.get()] { return video->frames(); };
  output.packets =
      unitsBefore(range.length(), job.plan.format.frameRate) * (isVariable(*output.origin) ? 5 : 4) / 4 + 1;
  output.writer = std::move(spliced);
  return "";
}

// The pixel format that an encoder should come nearest to: that of the deepest footage, preferring opaque footage.
AVPixelFormat pixelsFor(const RenderRun& run, const Plan& plan, const StreamInfo* origin) {
  AVPixelFormat pixels = origin != nullptr ? origin->video.shape.pixels : AV_PIX_FMT_YUV420P;
  for (const PlanSource& source : plan.sources) {
    const AVPixelFormat own =
        source.nested
            ? pixelsFor(run, *source.nested, nullptr)
            : run.library.open(source.path, run.task)->stream(source.stream, StreamKind::video).video.shape.pixels;
    if (depthOf(own) > depthOf(pixels) || (hasAlpha(pixels) && !hasAlpha(own) && depthOf(own) == depthOf(pixels)))
      pixels = own;
  }
  return pixels;
}

// Gives the encoder a pixel format with alpha if the picture has transparency and the output can hold it. Returns
// whether transparency is kept.
bool chooseAlpha(const RenderRun& run, const StreamJob& job, Encoding& encoding, AVPixelFormat& source) {
  const AVCodec* codec = avcodec_find_encoder_by_name(encoding.codec.c_str());
  if (codec == nullptr) return false;
  const bool isHeld = run.muxer.container().holdsAlphaOf(codec->id);
  if (!isHeld && hasAlpha(source)) source = workingFormat(source);
  if (!isTransparent(run, job)) return false;
  if (isHeld && !encoding.alphaFormat.empty()) encoding.format = encoding.alphaFormat;
  if (isHeld && !hasAlpha(source)) source = withAlpha(workingFormat(source));
  const bool isKept = isHeld && mayBeTransparent(shapeOf(*makeVideoEncoder(encoding, job.plan.format, source)).pixels);
  if (!isKept) reportFlattening(run);
  // libvpx cannot keep VP8's hidden reference frames in step with the alpha's.
  if (isKept && encoding.codec == "libvpx") encoding.options.emplace_back("auto-alt-ref", "0");
  return isKept;
}

// Adds a notice if the encoder has ignored a request for an I-frame. `origin` is the time of the output's first frame.
void watchEntries(const RenderRun& run, Flicks origin, Output& output) {
  const auto awaited = std::make_shared<std::set<Flicks>>();
  for (const Flicks entry : run.job.entries) awaited->insert(entry + run.job.range.start - origin);
  run.muxer.listenTo(*output.stream, [awaited](const AVPacket& packet, AVRational timeBase) {
    if (!isKey(packet) || packet.pts == AV_NOPTS_VALUE) return;
    const Flicks time = toFlicks(packet.pts, timeBase);
    awaited->erase(awaited->lower_bound(time - kTimeEpsilon), awaited->upper_bound(time + kTimeEpsilon));
  });
  output.conclude = [awaited, &run] {
    if (awaited->empty()) return;
    run.report.notices.push_back("The encoder left out " + std::to_string(awaited->size()) + " of the " +
                                 std::to_string(run.job.entries.size()) + " I-frames that were asked for.");
  };
}

// Sets the output up to encode every frame. Returns whether it could be encoded in segments and joined.
bool encodeAll(const RenderRun& run, const StreamJob& job, Range range, const std::optional<Encoding>& matched,
               Output& output) {
  const Container& container = run.muxer.container();
  const bool converts =
      run.job.treatment == CodingMode::convert || (run.job.treatment == CodingMode::alike && !matched);
  if (converts || !container.hasVariableTiming()) output.sourceClips.clear();
  const StreamInfo* origin = output.origin ? output.origin->stream : nullptr;
  PlanFormat format = matched ? storedFormatOf(*origin) : job.plan.format;
  Encoding encoding = matched ? *matched : job.encoding;
  AVPixelFormat source = pixelsFor(run, job.plan, origin);
  const bool keepsTransparency = chooseAlpha(run, job, encoding, source);
  if (!matched && isHighDynamicRange(format.colour) &&
      depthOf(shapeOf(*makeVideoEncoder(encoding, format, source)).pixels) <= 8) {
    format.colour = {AVCOL_SPC_BT709, AVCOL_RANGE_MPEG, AVCOL_PRI_BT709, AVCOL_TRC_BT709};
    run.report.notices.emplace_back("HDR is tone-mapped to BT.709, since the output has only 8 bits.");
  }
  output.pictures.emplace(run.library, job.plan, output.sourceClips,
                          matched ? origin->video.orientation : Orientation{});
  auto encoded = std::make_unique<EncodedVideo>(run.muxer, encoding, format, source, range, picturesOf(output));
  if (keepsTransparency) encoded->frames().keepTransparency();
  std::vector<Flicks> entries = run.job.entries;
  for (Flicks& entry : entries) entry += run.job.range.start;
  encoded->frames().forceKeyframesAt(std::move(entries));
  output.stream = &encoded->stream();
  // A format without timestamps shifts the packets' times, and a disc's chapters are checked when it is read back.
  if (!run.job.entries.empty() && !container.lacksTimestamps() && container.name() != "dvd")
    watchEntries(run, range.start, output);
  output.frames = [video = encoded.get()] { return video->frames().frames(); };
  const AVCodecContext& encoder = encoded->frames().encoder();
  if (encoder.codec_id == AV_CODEC_ID_HEVC && container.isMp4())
    output.stream->codecpar->codec_tag = MKTAG('h', 'v', 'c', '1');
  if (encoder.width != format.width || encoder.height != format.height) {
    run.report.notices.push_back(encoding.codec + " needs even sizes, so the " + sizeOf(format.width, format.height) +
                                 " picture was extended to " + sizeOf(encoder.width, encoder.height) + ".");
  }
  if (run.job.part) encoded->frames().narrow(*run.job.part);
  output.pictures->setThumbnailPath(run.job.glimpse);
  output.writer = std::move(encoded);
  const bool isOnePiece =
      isOneOf(encoder.codec_id, {AV_CODEC_ID_GIF, AV_CODEC_ID_APNG, AV_CODEC_ID_WEBP, AV_CODEC_ID_WRAPPED_AVFRAME});
  return !isOnePiece && std::ranges::none_of(output.sourceClips, isVariable);
}

}  // namespace

std::unique_ptr<Output> videoOutput(const RenderRun& run, const StreamJob& job) {
  const CodingMode treatment = run.job.treatment;
  const AVRational rate = job.plan.format.frameRate;
  const Range onGrid{startOfUnit(unitsBefore(run.job.range.start, rate), rate),
                     startOfUnit(unitsBefore(run.job.range.end, rate), rate)};
  const Range range = cutsExactly(run, job) ? run.job.range : onGrid;
  std::unique_ptr<Output> output = startOutput(run, job, StreamKind::video);
  StreamReport report{StreamKind::video};

  std::optional<Encoding> matched;
  if (treatment >= CodingMode::match && !output->sourceClips.empty()) {
    const SourceClip& mainClip = *output->origin;
    report.reencodeReason = whyVideoCodecDiffers(run, job, mainClip);
    const bool keepsCodec = report.reencodeReason.empty();
    try {
      if (keepsCodec && run.job.mayCopy()) report.reencodeReason = trySplicing(run, job, range, *output, report);
    } catch (const NoInBandEntry& reencodeReason) {
      report = {.reencodeReason = reencodeReason.what()};
    }
    // A short cut that contains no I-frame is one long edge, and gets an edge's quality.
    const bool allEdge =
        run.job.mayCopy() && range.length() < 30 * kSecond && mainClip.stream->parameters->codec_id != AV_CODEC_ID_FFV1;
    if (keepsCodec && !output->writer)
      matched = matchingVideo(*mainClip.file, *mainClip.stream, {allEdge, mainClip.stream->parameters->video_delay},
                              run.task);
    if (keepsCodec && !output->writer && !matched && treatment != CodingMode::copy)
      report.reencodeReason = std::string("this FFmpeg cannot encode ") +
                              avcodec_get_name(mainClip.stream->parameters->codec_id) + " like the source's";
  }
  output->matchesOrigin = output->writer || matched;
  if (!output->writer) {
    if (treatment == CodingMode::copy)
      throw Failure("The picture cannot be copied" +
                    (report.reencodeReason.empty() ? "" : ", since " + report.reencodeReason) + "; use --mode smart.");
    output->whole = false;
    report.divisible = encodeAll(run, job, range, matched, *output);
  }
  if (output->origin && output->origin->stream->video.asksForCrop && !output->matchesOrigin) {
    run.report.notices.push_back(output->origin->file->path() +
                                 " asks players to crop its picture, but the output shows all of it.");
  }
  chooseTimeBase(run, job, *output);
  report.codec = avcodec_get_name(output->stream->codecpar->codec_id);
  run.report.streams.push_back(std::move(report));
  return output;
}

}  // namespace cutty
