#include "render/outputs.h"

namespace cutty {

bool cutsExactly(const RenderRun& run, const StreamJob& job) {
  return job.exactCuts && run.muxer.container().hasVariableTiming();
}

std::unique_ptr<Output> startOutput(const RenderRun& run, const StreamJob& job, StreamKind kind) {
  auto output = std::make_unique<Output>();
  output->sourceClips = sourceClipsOf(run.library, job.plan, job.untouched, kind, cutsExactly(run, job), run.task);
  if (!output->sourceClips.empty()) {
    output->origin = mainClipOf(output->sourceClips);
    return output;
  }
  // Prefer the lowest video track, since those above it are mostly titles and inserts.
  const Plan& plan = job.timeline();
  const auto& tracks = kind == StreamKind::video ? plan.video : plan.audio;
  for (size_t index = 0; index < tracks.size(); ++index) {
    const PlanTrack& track = tracks[kind == StreamKind::video ? tracks.size() - 1 - index : index];
    for (const PlanClip& clip : track.clipsIn(run.job.range)) {
      const PlanSource& source = plan.sources[clip.source];
      if (source.nested) continue;
      const auto file = run.library.open(source.path, run.task);
      output->origin = SourceClip{file, &file->stream(source.stream, kind), clip};
      return output;
    }
  }
  return output;
}

std::string whyCodecDiffers(const RenderRun& run, const StreamJob& job, const SourceClip& mainClip) {
  const Container& container = run.muxer.container();
  const AVCodecParameters& source = *mainClip.stream->parameters;
  const std::string codec = avcodec_get_name(source.codec_id);
  if (!container.holds(source, mainClip.file->demuxer())) return container.name() + " cannot hold " + codec;
  const AVCodec* usual = avcodec_find_encoder_by_name(job.encoding.codec.c_str());
  const bool alike = container.isReadBy(mainClip.file->demuxer()) || (usual != nullptr && usual->id == source.codec_id);
  if (run.job.treatment == CodingMode::alike && !alike)
    return codec + " is not the usual codec of " + container.name() + " (--mode smart keeps it)";
  return "";
}

}  // namespace cutty
