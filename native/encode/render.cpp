#include "encode/render.h"

#include "audio/mixer.h"
#include "compose/compositor.h"
#include "encode/encoded_streams.h"

namespace cutty {
namespace {

// A render reads each frame once, so it needs only room to read ahead.
size_t cacheBytesFor(const PlanFormat& format) {
  return std::max(size_t{64} << 20, static_cast<size_t>(format.width) * format.height * 24);
}

AVPixelFormat firstPixelFormat(Library& library, const RenderJob& job, Task& task) {
  for (const PlanTrack& track : job.plan.video) {
    for (const PlanClip& clip : track.clipsIn(job.range)) {
      const PlanSource& source = job.plan.sources[clip.source];
      return library.open(source.path, task)->stream(source.stream, StreamKind::video).video.shape.pixels;
    }
  }
  return AV_PIX_FMT_YUV420P;
}

std::string sizeOf(int width, int height) { return std::to_string(width) + "×" + std::to_string(height); }

}  // namespace

RenderReport render(Library& library, const RenderJob& job, Task& task) {
  const PlanFormat& format = job.plan.format;
  Task aside = task.silent();
  RenderReport report;
  Muxer muxer(job.destination);
  std::vector<OutputStream*> streams;

  Compositor compositor(library, cacheBytesFor(format));
  std::optional<EncodedVideo> video;
  if (job.video) {
    const AVRational rate = format.frameRate;
    const int64_t first = unitsBefore(job.range.start, rate);
    report.frames = unitsBefore(job.range.end, rate) - first;
    video.emplace(muxer, *job.video, format, firstPixelFormat(library, job, aside), report.frames,
                  [&, first, rate](int64_t index, const PictureShape& shape, Task& pulling) {
                    const Moment moment{startOfUnit(first + index, rate), startOfUnit(1, rate), Direction::forward};
                    return compositor.render(job.plan, moment, shape, Quality::best, pulling);
                  });
    streams.push_back(&*video);
    const AVCodecContext& encoder = video->encoder();
    if (encoder.width != format.width || encoder.height != format.height) {
      report.notices.push_back(job.video->codec + " needs even sizes, so the " + sizeOf(format.width, format.height) +
                               " picture was extended to " + sizeOf(encoder.width, encoder.height) + ".");
    }
  }

  std::optional<Mixer> mixer;
  std::optional<EncodedSound> sound;
  if (job.audio) {
    sound.emplace(
        muxer, *job.audio, format.sound, job.range.length(),
        [&](int64_t first, int64_t count, Samples& into, Task& pulling) {
          mixer->mix(nearestUnit(job.range.start, {sound->suppliedFormat().rate, 1}) + first, count, into, pulling);
        });
    mixer.emplace(library, job.plan, job.plan.audio, sound->suppliedFormat());
    streams.push_back(&*sound);
    const AVCodecContext& encoder = sound->encoder();
    if (encoder.sample_rate != format.sound.rate || encoder.ch_layout.nb_channels != format.sound.layout.count()) {
      report.notices.push_back(job.audio->codec + " cannot hold the project's sound as it is, so it was converted to " +
                               ChannelLayout(encoder.ch_layout).describe() + " at " +
                               std::to_string(encoder.sample_rate) + " Hz.");
    }
  }

  muxer.run(streams, job.range.length(), task);
  return report;
}

}  // namespace cutty
