#include "render/outputs.h"

namespace cutty {

bool cutsExactly(const Production& production, const StreamJob& job) {
  return job.exactCuts && production.muxer.container().hasVariableTiming();
}

std::unique_ptr<Output> startOutput(const Production& production, const StreamJob& job, StreamKind kind) {
  auto output = std::make_unique<Output>();
  output->passages =
      passagesOf(production.library, job.plan, job.untouched, kind, cutsExactly(production, job), production.task);
  if (!output->passages.empty()) {
    output->origin = leadOf(output->passages);
    return output;
  }
  // The lowest track is the programme, and those over it mostly titles and inserts.
  const Plan& plan = job.timeline();
  const auto& tracks = kind == StreamKind::video ? plan.video : plan.audio;
  for (size_t index = 0; index < tracks.size(); ++index) {
    const PlanTrack& track = tracks[kind == StreamKind::video ? tracks.size() - 1 - index : index];
    for (const PlanClip& clip : track.clipsIn(production.job.range)) {
      const PlanSource& source = plan.sources[clip.source];
      if (source.nested) continue;
      const auto file = production.library.open(source.path, production.task);
      output->origin = Passage{file, &file->stream(source.stream, kind), clip};
      return output;
    }
  }
  return output;
}

std::string codecObstacle(const Production& production, const StreamJob& job, const Passage& lead) {
  const Container& container = production.muxer.container();
  const AVCodecParameters& source = *lead.stream->parameters;
  const std::string codec = avcodec_get_name(source.codec_id);
  if (!container.holds(source, lead.file->demuxer())) return container.name() + " cannot hold " + codec;
  const AVCodec* usual = avcodec_find_encoder_by_name(job.encoding.codec.c_str());
  const bool alike = container.isReadBy(lead.file->demuxer()) || (usual != nullptr && usual->id == source.codec_id);
  if (production.job.treatment == Treatment::alike && !alike)
    return codec + " is not the usual codec of " + container.name() + " (--mode smart keeps it)";
  return "";
}

}  // namespace cutty
