#include "render/render.h"

#include "render/attachments.h"
#include "render/finishing.h"
#include "render/joined_stream.h"
#include "render/metadata.h"
#include "render/subtitles.h"

namespace cutty {
namespace {

// What a render assumes at first. If an assumption proves wrong, the render starts again without it.
struct Assumptions {
  int minReorderDepth = 0;
  bool indexFits = true;
  InBandSets inBandSets = InBandSets::unexpected;
};

// With fewer packets, moving an MP4's index afterwards is so quick that reserving room is not worth the waste.
constexpr int64_t kPacketsWorthReserving = 2000;

void writePart(const RenderJob& job, Muxer& muxer, Output& output, Task& task) {
  Task silentTask = task.silent();
  PacketFileWriter part(job.destination.path, job.destination.name, *output.stream->codecpar);
  muxer.divertTo([&](const AVPacket& packet, AVRational timeBase) { part.write(packet, timeBase); });
  const Range range = job.part.value_or(job.range);
  while (output.writer->advance(silentTask)) {
    const Flicks done = output.writer->position() + job.range.start - range.start;
    task.report(std::clamp(static_cast<double>(done) / static_cast<double>(range.length()), 0.0, 1.0));
  }
  part.finish();
}

void takeParts(const StreamJob& job, Muxer& muxer, Output& output) {
  if (job.parts.empty()) return;
  auto joined = std::make_unique<JoinedStream>(muxer, *output.stream, job.parts);
  output.frames = [stream = joined.get()] { return stream->packets(); };
  output.writer = std::move(joined);
  output.prepare = nullptr;
}

// Prepares the outputs that need it, as the first part of `task`. Returns a task for the rest.
Task prepareOutputs(const RenderJob& job, const std::vector<std::unique_ptr<Output>>& outputs, Task& task) {
  const auto count = std::ranges::count_if(outputs, [](const auto& output) { return output->prepare != nullptr; });
  if (count == 0) return task;
  const auto partOfTask = [&task](double start, double share) {
    return Task(nullptr, [&task, start, share](double fraction) { task.report(start + share * fraction); });
  };
  const double share = (job.video.empty() || job.mayCopy() ? 0.7 : 0.1) / static_cast<double>(count);
  double done = 0;
  for (const auto& output : outputs) {
    if (!output->prepare) continue;
    Task part = partOfTask(done, share);
    output->prepare(part);
    done += share;
  }
  return partOfTask(done, 1 - done);
}

RenderReport attempt(MediaLibrary& library, const RenderJob& job, Assumptions assumptions, Task& task) {
  Task silentTask = task.silent();
  RenderReport report;
  Muxer muxer(job.destination);
  const RenderRun run{library, job, muxer, report, assumptions.minReorderDepth, assumptions.inBandSets, silentTask};

  std::vector<std::unique_ptr<Output>> outputs;
  for (const StreamJob& stream : job.video) takeParts(stream, muxer, *outputs.emplace_back(videoOutput(run, stream)));
  for (const StreamJob& stream : job.audio) takeParts(stream, muxer, *outputs.emplace_back(soundOutput(run, stream)));
  if (job.part) {
    Task writing = prepareOutputs(job, outputs, task);
    writePart(job, muxer, *outputs.at(0), writing);
    if (!job.video.empty()) report.frames = outputs[0]->frames();
    return report;
  }
  const bool bare = muxer.container().isBare();
  for (const SubtitleJob& subtitles : job.subtitles) outputs.push_back(subtitleOutput(run, subtitles));
  if (!bare && !job.video.empty() && !job.dropsSubtitles)
    std::ranges::move(subtitleOutputs(run, job.video[0].timeline()), std::back_inserter(outputs));
  if (!bare) copyMetadata(run, outputs);
  addAttachments(run, outputs);
  applyFinishing(run);
  makeRoomForTags(run);
  if (job.dryRun) {
    muxer.checkHeader();
    return report;
  }

  int64_t packets = 0;
  std::vector<OutputStream*> streams;
  for (const auto& output : outputs) {
    packets += output->packets;
    streams.push_back(output->writer.get());
  }
  const bool counted = std::all_of(outputs.begin(), outputs.end(), [](auto& output) { return output->packets > 0; });
  if (assumptions.indexFits && counted && !job.video.empty() && packets > kPacketsWorthReserving)
    muxer.reserveIndex(packets + 4 * std::ssize(job.chapters));
  const std::vector<std::string> tags = tagsToKeep(run);
  Task writing = prepareOutputs(job, outputs, task);
  muxer.run(streams, job.range.length(), writing);
  for (const auto& output : outputs) {
    if (output->conclude) output->conclude();
  }
  if (!job.video.empty()) report.frames = outputs[0]->frames();
  reportLostMetadata(run, tags);
  std::ranges::move(library.takeDamage(), std::back_inserter(report.notices));
  return report;
}

}  // namespace

RenderReport render(MediaLibrary& library, const RenderJob& job, Task& task) {
  constexpr int kMaxReorderDepth = 16;
  // What has gone into a pipe cannot be taken back, so a render there has one attempt.
  const bool mayRetry = !job.destination.isPipe();
  for (Assumptions assumptions{0, mayRetry, mayRetry ? InBandSets::unexpected : InBandSets::unknown};;) {
    try {
      return attempt(library, job, assumptions, task);
    } catch (const IndexOverflow&) {
      assumptions.indexFits = false;
    } catch (const ParameterSetsChange&) {
      assumptions.inBandSets = InBandSets::present;
    } catch (const DeeperReordering&) {
      assumptions.minReorderDepth = std::max(2, 2 * assumptions.minReorderDepth);
      if (assumptions.minReorderDepth > kMaxReorderDepth || !mayRetry) throw;
    }
  }
}

}  // namespace cutty
