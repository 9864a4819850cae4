#include "render/level_meter.h"
#include "render/loudness_search.h"
#include "render/outputs.h"
#include "splice/matching.h"

namespace cutty {
namespace {

SoundSupplier supplierOf(Output& output) {
  return [&output](int64_t first, int64_t count, Samples& into, Task& task) {
    output.sound->read(first, count, into, task);
  };
}

// Whether the unaltered clips are all that is heard. Without a bridge encoder, nothing else can be added to them.
bool coversAllSound(const StreamJob& job, Range range) {
  Flicks heard = 0;
  for (const PlanTrack& track : job.plan.audio) {
    for (const PlanClip& clip : track.clipsIn(range))
      heard += std::min(clip.placed.end, range.end) - std::max(clip.placed.start, range.start);
  }
  for (const PlanClip& clip : job.untouched) heard -= clip.placed.length();
  return heard <= kMillisecond;
}

std::string trySplicing(const RenderRun& run, const StreamJob& job, Output& output, StreamReport& report) {
  const Range range = run.job.range;
  SoundSplice splice = planSoundSplice(output.sourceClips, range, run.muxer.container(), run.task);
  if (splice.pieces.empty()) return splice.reencodeReason;
  if (!splice.bridge && !coversAllSound(job, range)) return "its packets cannot be joined to encoded ones";

  const SoundFormat& format = job.plan.format.sound;
  const auto timeOf = [&](int64_t sample) {
    return range.start + startOfUnit(std::clamp<int64_t>(sample, 0, splice.length), {format.rate, 1});
  };
  for (const SoundPiece& piece : splice.pieces) {
    if (piece.run) report.copied.push_back({timeOf(piece.placed.start), timeOf(piece.placed.end)});
  }
  output.packets = (splice.length + splice.priming) / splice.packetLength + 2;
  output.sound.emplace(run.library, job.plan, range, format);
  output.sound->follow(splice.runs, splice.length);
  auto spliced = std::make_unique<SplicedSound>(run.muxer, std::move(splice), format, supplierOf(output));
  output.stream = &spliced->stream();
  output.writer = std::move(spliced);
  return "";
}

SoundSupplier supplierOf(std::optional<LevelledSound>& sound) {
  return [&sound](int64_t first, int64_t count, Samples& into, Task& task) { sound->read(first, count, into, task); };
}

// Starts the output's sound from its beginning, with a levelling. `format` is the encoder's.
void startLevelled(const RenderRun& run, const StreamJob& job, const SoundFormat& format, Levelling levelling,
                   Output& output) {
  const ChannelLayout& layout = job.plan.format.sound.layout;
  output.sound.emplace(run.library, job.plan, run.job.range, SoundFormat{layout, format.rate});
  if (run.job.treatment != CodingMode::convert) output.sound->smoothSeams(output.sourceClips);
  output.levelled.emplace(supplierOf(output), layout, format, nearestUnit(run.job.range.length(), {format.rate, 1}),
                          levelling);
}

// Finds the levelling that gives the output its loudness, and leaves the output ready to be encoded with it.
void level(const RenderRun& run, const StreamJob& job, const SoundLevel& target, const Encoding& encoding,
           const SoundFormat& format, Output& output, Task& task) {
  const Flicks length = run.job.range.length();
  LevelTrials trials;
  trials.beforeEncoder = [&](Levelling levelling, Task& trial) {
    constexpr int64_t kBlock = 4096;
    startLevelled(run, job, format, levelling, output);
    LevelMeter meter(format);
    Samples block;
    for (int64_t at = 0, end = nearestUnit(length, {format.rate, 1}); at < end; at += kBlock) {
      trial.report(static_cast<double>(at) / static_cast<double>(end));
      output.levelled->read(at, std::min(kBlock, end - at), block, run.task);
      meter.add(block);
    }
    return meter.finish();
  };
  const auto afterEncoder = [&](Levelling levelling, Task& trial) {
    startLevelled(run, job, format, levelling, output);
    Muxer unwritten(run.job.destination);
    EncodedSound encoded(unwritten, encoding, format, length, supplierOf(output.levelled));
    PacketLevelMeter meter(*encoded.stream().codecpar, length);
    unwritten.divertTo([&](const AVPacket& packet, AVRational /*timeBase*/) { meter.add(packet); });
    while (encoded.advance(run.task))
      trial.report(std::clamp(static_cast<double>(encoded.position()) / static_cast<double>(length), 0.0, 1.0));
    return meter.finish();
  };
  if (!isLossless(output.stream->codecpar->codec_id)) trials.afterEncoder = afterEncoder;
  // Long sound has more peaks that can overshoot, and a wrong guess costs a whole encoding.
  trials.likelyOvershoot = length > 60 * kSecond ? 1.5 : 0.5;
  startLevelled(run, job, format, findLevelling(target, trials, task), output);
}

// Measures the packets on their way to the file, so that the report also holds for a pipe and for joined parts.
void reportLevel(const RenderRun& run, Output& output) {
  const auto meter = std::make_shared<PacketLevelMeter>(*output.stream->codecpar, run.job.range.length());
  run.muxer.listenTo(*output.stream, [meter](const AVPacket& packet, AVRational /*timeBase*/) { meter->add(packet); });
  output.conclude = [meter, &report = run.report, index = run.report.streams.size()] {
    report.streams.at(index).level = meter->finish();
  };
}

std::unique_ptr<EncodedSound> startEncoding(const RenderRun& run, const StreamJob& job, const Encoding& encoding,
                                            Output& output) {
  const SoundFormat& wanted = job.plan.format.sound;
  const Flicks length = run.job.range.length();
  if (!job.level) return std::make_unique<EncodedSound>(run.muxer, encoding, wanted, length, supplierOf(output));
  const Codec encoder = makeSoundEncoder(encoding, wanted);
  const SoundFormat format{ChannelLayout(encoder->ch_layout), encoder->sample_rate};
  output.prepare = [&run, &job, &output, target = *job.level, encoding, format](Task& task) {
    level(run, job, target, encoding, format, output, task);
  };
  return std::make_unique<EncodedSound>(run.muxer, encoding, format, length, supplierOf(output.levelled));
}

void encodeAll(const RenderRun& run, const StreamJob& job, const Encoding& encoding, Output& output) {
  const SoundFormat& wanted = job.plan.format.sound;
  const Range range = run.job.range;
  auto encoded = startEncoding(run, job, encoding, output);
  const AVCodecContext& encoder = encoded->encoder();
  output.sound.emplace(run.library, job.plan, range, SoundFormat{wanted.layout, encoder.sample_rate});
  output.stream = &encoded->stream();
  output.packets =
      nearestUnit(range.length(), {encoder.sample_rate, 1}) / (encoder.frame_size > 0 ? encoder.frame_size : 2048) + 4;
  if (!isOneOf(encoder.sample_rate, {wanted.rate, encoding.sampleRate}) ||
      !isOneOf(encoder.ch_layout.nb_channels, {wanted.layout.count(), encoding.channels})) {
    run.report.notices.push_back(encoding.codec + " cannot hold the project's sound as it is, so it was converted to " +
                                 ChannelLayout(encoder.ch_layout).describe() + " at " +
                                 std::to_string(encoder.sample_rate) + " Hz.");
  }
  output.writer = std::move(encoded);
}

}  // namespace

std::unique_ptr<Output> soundOutput(const RenderRun& run, const StreamJob& job) {
  const CodingMode treatment = run.job.treatment;
  std::unique_ptr<Output> output = startOutput(run, job, StreamKind::audio);
  StreamReport report{StreamKind::audio};

  std::optional<Encoding> matched;
  if (treatment >= CodingMode::match && !output->sourceClips.empty()) {
    const StreamInfo& mainStream = *output->origin->stream;
    const AVCodecID codec = mainStream.parameters->codec_id;
    report.reencodeReason = whyCodecDiffers(run, job, *output->origin);
    if (report.reencodeReason.empty()) {
      matched = matchingSound(mainStream);
      // Lossless codecs are re-encoded rather than copied: the samples are the same, and the cut can be exact.
      report.lossless = matched && isLossless(codec) && !job.level;
      if (!report.lossless && !job.level && run.job.mayCopy())
        report.reencodeReason = trySplicing(run, job, *output, report);
    }
    const bool floating = isOneOf(codec, {AV_CODEC_ID_PCM_F32LE, AV_CODEC_ID_PCM_F32BE});
    if (report.lossless && av_get_exact_bits_per_sample(codec) > 24 && !floating) {
      run.report.notices.push_back(std::string("Sound passes through 32-bit floats, so ") + avcodec_get_name(codec) +
                                   " keeps 24 significant bits.");
    }
  }
  if (!output->writer) encodeAll(run, job, matched.value_or(job.encoding), *output);
  if (treatment != CodingMode::convert) output->sound->smoothSeams(output->sourceClips);
  if (job.level && run.job.mayCopy()) report.reencodeReason = "its loudness is set";
  if (job.level) reportLevel(run, *output);
  report.codec = avcodec_get_name(output->stream->codecpar->codec_id);
  report.bitrate = output->stream->codecpar->bit_rate;
  run.report.streams.push_back(std::move(report));
  return output;
}

}  // namespace cutty
