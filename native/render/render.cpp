#include "render/render.h"

#include "render/heritage.h"
#include "render/joined_stream.h"
#include "render/subtitles.h"

namespace cutty {
namespace {

// Guesses that a render may prove wrong, after which it starts again.
struct Guesses {
  int leastReorderDepth = 0;
  bool indexFits = true;
  InBandSets inBandSets = InBandSets::unexpected;
};

// Below this, a second pass over the file is too quick to be worth the wasted room.
constexpr int64_t kPacketsWorthReserving = 2000;

void writePart(const RenderJob& job, Muxer& muxer, Output& output, Task& task) {
  Task aside = task.silent();
  PacketFileWriter part(job.destination.path, job.destination.name, *output.stream->codecpar);
  muxer.divertTo(part);
  const Range range = job.part.value_or(job.range);
  while (output.maker->advance(aside)) {
    const Flicks done = output.maker->position() + job.range.start - range.start;
    task.report(std::clamp(static_cast<double>(done) / static_cast<double>(range.length()), 0.0, 1.0));
  }
  part.finish();
}

void takeParts(const StreamJob& job, Muxer& muxer, Output& output) {
  if (job.parts.empty()) return;
  auto joined = std::make_unique<JoinedStream>(muxer, *output.stream, job.parts);
  output.frames = [stream = joined.get()] { return stream->packets(); };
  output.maker = std::move(joined);
}

RenderReport attempt(Library& library, const RenderJob& job, Guesses guesses, Task& task) {
  Task aside = task.silent();
  RenderReport report;
  Muxer muxer(job.destination);
  const Production production{library, job, muxer, report, guesses.leastReorderDepth, guesses.inBandSets, aside};

  std::vector<std::unique_ptr<Output>> outputs;
  for (const StreamJob& stream : job.video)
    takeParts(stream, muxer, *outputs.emplace_back(videoOutput(production, stream)));
  for (const StreamJob& stream : job.audio)
    takeParts(stream, muxer, *outputs.emplace_back(soundOutput(production, stream)));
  if (job.part) {
    writePart(job, muxer, *outputs.at(0), task);
    if (!job.video.empty()) report.frames = outputs[0]->frames();
    return report;
  }
  const bool bare = muxer.container().format().audio_codec == AV_CODEC_ID_NONE;
  for (const SubtitleJob& subtitles : job.subtitles) outputs.push_back(subtitleOutput(production, subtitles));
  if (!bare && !job.video.empty() && !job.dropsSubtitles)
    std::ranges::move(subtitleOutputs(production, job.video[0].timeline()), std::back_inserter(outputs));
  if (!bare) inherit(production, outputs);
  if (job.dryRun) {
    muxer.rehearse();
    return report;
  }

  int64_t packets = 0;
  std::vector<OutputStream*> streams;
  for (const auto& output : outputs) {
    packets += output->packets;
    streams.push_back(output->maker.get());
  }
  const bool counted = std::all_of(outputs.begin(), outputs.end(), [](auto& output) { return output->packets > 0; });
  if (guesses.indexFits && counted && !job.video.empty() && packets > kPacketsWorthReserving)
    muxer.reserveIndex(packets + 4 * std::ssize(job.chapters));
  const std::vector<std::string> tags = tagsToKeep(production);
  muxer.run(streams, job.range.length(), task);
  if (!job.video.empty()) report.frames = outputs[0]->frames();
  if (!bare) reportLosses(production, tags);
  std::ranges::move(library.takeDamage(), std::back_inserter(report.notices));
  return report;
}

}  // namespace

RenderReport render(Library& library, const RenderJob& job, Task& task) {
  constexpr int kDeepestReordering = 16;
  // What has gone into a pipe cannot be taken back, so a render there has one attempt.
  const bool mayRetry = !job.destination.isPipe();
  for (Guesses guesses{0, mayRetry, mayRetry ? InBandSets::unexpected : InBandSets::unknown};;) {
    try {
      return attempt(library, job, guesses, task);
    } catch (const IndexOverflow&) {
      guesses.indexFits = false;
    } catch (const ParameterSetsChange&) {
      guesses.inBandSets = InBandSets::present;
    } catch (const DeeperReordering&) {
      guesses.leastReorderDepth = std::max(2, 2 * guesses.leastReorderDepth);
      if (guesses.leastReorderDepth > kDeepestReordering || !mayRetry) throw;
    }
  }
}

}  // namespace cutty
