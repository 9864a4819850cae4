#include "splice/sound_splice.h"

#include "splice/matching.h"

namespace cutty {
namespace {

// Samples on each side of a cut that smoothing it may change.
constexpr int64_t kSeam = 128;
constexpr int64_t kOpusPreroll = 3840;
constexpr int64_t kOpusDelay = 312;
constexpr int64_t kMp3DecoderDelay = 529;

int64_t floorTo(int64_t value, int64_t step) { return value - (value % step + step) % step; }

// The boundaries of the output's packets.
struct Grid {
  int64_t origin;
  int64_t step;

  int64_t floor(int64_t sample) const { return origin + floorTo(sample - origin, step); }
  int64_t ceil(int64_t sample) const { return floor(sample + step - 1); }
  int64_t nearest(int64_t sample) const { return floor(sample + step / 2); }
};

// An encoder whose packets can be mixed with the source's, if there is one.
std::optional<Encoding> bridgeFor(const StreamInfo& stream, const SoundPacketReader& packets) {
  const AVCodecID codec = stream.parameters->codec_id;
  if (!isOneOf(codec, {AV_CODEC_ID_AAC, AV_CODEC_ID_AC3, AV_CODEC_ID_EAC3, AV_CODEC_ID_MP2, AV_CODEC_ID_MP3,
                       AV_CODEC_ID_OPUS}))
    return std::nullopt;
  std::optional<Encoding> encoding = matchingSound(stream);
  if (!encoding) return std::nullopt;
  // MP3 frames must use no bit reservoir, and be small enough to be given one for the next copied frame.
  if (codec == AV_CODEC_ID_MP3)
    encoding->options = {{"b", stream.sound.rate >= 32'000 ? "128k" : "64k"}, {"reservoir", "0"}};
  const Codec encoder = startSoundEncoder(*encoding, stream.sound);
  const CodecParameters made = parametersOf(*encoder);
  const ByteSpan ours = extradataOf(*made);
  const ByteSpan theirs = extradataOf(packets.parameters());
  if (codec == AV_CODEC_ID_AAC &&
      (theirs.size() < 2 || (theirs[1] & 0x78) == 0 || !std::ranges::equal(ours.first(2), theirs.first(2))))
    return std::nullopt;
  if (codec == AV_CODEC_ID_OPUS && (theirs.size() < 19 || !std::ranges::equal(ours.subspan(18), theirs.subspan(18))))
    return std::nullopt;
  return encoder->frame_size == packets.packetLength() ? encoding : std::nullopt;
}

// Whether the codec's packets can be joined without encoding: each decodes alone, and overlaps the last smoothly.
bool joinsPlainly(AVCodecID codec) {
  return isOneOf(codec, {AV_CODEC_ID_AAC, AV_CODEC_ID_AC3, AV_CODEC_ID_EAC3, AV_CODEC_ID_MP2, AV_CODEC_ID_DTS});
}

// Whether to copy a single run, cut at whole packets. Vorbis and Opus packets are short enough for that. For other
// codecs, encoding gives a better, exact cut, if there is an encoder.
bool isCopiedAsOneRun(const StreamInfo& stream) {
  const AVCodecID codec = stream.parameters->codec_id;
  if (isOneOf(codec, {AV_CODEC_ID_MP3, AV_CODEC_ID_TRUEHD, AV_CODEC_ID_MLP, AV_CODEC_ID_AAC_LATM})) return false;
  return isOneOf(codec, {AV_CODEC_ID_VORBIS, AV_CODEC_ID_OPUS}) || !matchingSound(stream);
}

void addRuns(SoundSplice& splice, const SourceClip& sourceClip, const std::vector<Range>& spans, Range range) {
  const AVRational rate{sourceClip.stream->sound.rate, 1};
  const int64_t first = nearestUnit(range.start, rate);
  const Range placed{nearestUnit(sourceClip.clip.placed.start, rate) - first,
                     nearestUnit(sourceClip.clip.placed.end, rate) - first};
  const int64_t offset = nearestUnit(sourceClip.clip.sourceTime(0), rate) + first;
  for (const Range& span : spans) {
    const Range overlap{std::max(placed.start, span.start - offset), std::min(placed.end, span.end - offset)};
    if (overlap.length() > 0) splice.runs.push_back({&sourceClip, overlap, offset, span});
  }
}

// Chooses the priming so that the first run needs no shifting.
int64_t primingFor(const SoundSplice& splice) {
  const AVCodecID codec = splice.parameters->codec_id;
  const int64_t step = splice.packetLength;
  // Players count Opus's pre-skip in the length of the file, so the start is encoded to keep it short.
  const int64_t opusPriming = splice.bridge ? kOpusDelay : kOpusPreroll;
  const int64_t wanted = codec == AV_CODEC_ID_OPUS ? opusPriming : codec == AV_CODEC_ID_MP3 ? 2 * step : step;
  const int64_t available = splice.runs.front().offset - splice.runs.front().available.start;
  if (available < wanted && available >= (codec == AV_CODEC_ID_MP3 ? kMp3DecoderDelay : 0)) return available;
  return splice.bridge || available >= 0 ? available - floorTo(available - wanted, step) : 0;
}

Range copiedPart(const SoundSplice& splice, const SoundRun& run, Grid grid) {
  const AVCodecID codec = splice.parameters->codec_id;
  const bool opens = run.placed.start <= 0;
  const bool closes = run.placed.end >= splice.length;
  Range part{grid.nearest(run.placed.start), grid.nearest(run.placed.end)};
  if (splice.bridge) {
    // A packet also affects the samples of the next, and Opus needs two more packets to converge.
    part = {grid.ceil(run.placed.start + kSeam) + (codec == AV_CODEC_ID_OPUS ? 2 * grid.step : 0),
            grid.floor(run.placed.end - kSeam) - grid.step};
  }
  const Range available{run.available.start - run.offset, run.available.end - run.offset};
  const int64_t encodedStart = codec == AV_CODEC_ID_MP3 ? 1 : codec == AV_CODEC_ID_OPUS && splice.bridge ? 3 : 0;
  if (opens) part.start = grid.origin + (available.start < grid.origin ? encodedStart * grid.step : 0);
  if (closes) part.end = grid.ceil(splice.length);
  return {std::max(part.start, available.start), std::min(part.end, available.end)};
}

void placeOnGrid(SoundSplice& splice) {
  const Grid grid{-splice.priming, splice.packetLength};
  int64_t reached = grid.origin;
  for (SoundRun& run : splice.runs) {
    run.offset = run.available.start - grid.nearest(run.available.start - run.offset);
    Range part = copiedPart(splice, run, grid);
    part.start = std::max(part.start, reached);
    if (part.length() <= 0) continue;
    if (part.start > reached && splice.bridge) splice.pieces.push_back({{reached, part.start}});
    if (part.start > reached && !splice.bridge && !splice.pieces.empty()) return splice.pieces.clear();
    splice.pieces.push_back({part, run});
    reached = part.end;
  }
  if (splice.bridge && !splice.pieces.empty() && splice.length - reached > grid.step / 2)
    splice.pieces.push_back({{reached, grid.ceil(splice.length)}});
}

}  // namespace

SoundSplice planSoundSplice(const std::vector<SourceClip>& sourceClips, Range range, const Container& container,
                            Task& task) {
  const SourceClip& mainClip = mainClipOf(sourceClips);
  const SoundPacketReader mainPackets(*mainClip.file, *mainClip.stream, task);
  const AVCodecID codec = mainPackets.parameters().codec_id;
  SoundSplice splice{.parameters = copyParameters(mainPackets.parameters()),
                     .packetLength = mainPackets.packetLength(),
                     .length = nearestUnit(range.length(), {mainClip.stream->sound.rate, 1})};
  if (mainPackets.reconfigures()) {
    splice.reencodeReason = "its channels or rate change midway";
    return splice;
  }
  splice.bridge = bridgeFor(*mainClip.stream, mainPackets);
  const bool joinable = splice.bridge || joinsPlainly(codec);

  std::map<const StreamInfo*, std::vector<Range>> spans{
      {mainClip.stream, joinable ? mainPackets.spans() : std::vector{Range{-kForever, kForever}}}};
  int64_t covered = 0;
  for (const SourceClip& sourceClip : sourceClips) {
    if (!spans.contains(sourceClip.stream)) {
      const SoundPacketReader other(*sourceClip.file, *sourceClip.stream, task);
      spans[sourceClip.stream] =
          soundAlike(mainPackets, other) && !other.reconfigures() ? other.spans() : std::vector<Range>();
    }
    const size_t before = splice.runs.size();
    addRuns(splice, sourceClip, spans[sourceClip.stream], range);
    if (splice.runs.size() > before) ++covered;
  }

  if (!splice.runs.empty() && (splice.bridge || covered == std::ssize(sourceClips))) {
    if (joinable) {
      splice.priming = container.hidesPrimingOf(codec) ? primingFor(splice) : 0;
      placeOnGrid(splice);
    } else if (splice.runs.size() == 1 && isCopiedAsOneRun(*mainClip.stream)) {
      splice.pieces.push_back({splice.runs.front().placed, splice.runs.front()});
    }
  }
  if (splice.pieces.empty())
    splice.reencodeReason =
        std::string(splice.bridge ? "its parts are too short" : "its packets cannot be joined here");
  return splice;
}

}  // namespace cutty
