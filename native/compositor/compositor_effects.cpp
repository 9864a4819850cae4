#include "compose/transitions.h"
#include "compositor/compositor.h"

namespace cutty {

// Connects the compositor to the effects: it supplies their footage, and takes the output of the last one.

PictureEffectRunner Compositor::effectRunnerFor(const Pass& pass, double scale) {
  Surface like = pass.canvas;
  // Effects work in the project's colours, so that they do the same in the preview as in any render.
  like.shape.colour = pass.plan.format.colour;
  return {pass.plan,
          like,
          scale,
          drawing_,
          effectStates_,
          pass.task,
          [this, &pass](const PlanTrack& track, const FrameRequest& request, const Surface& surface) {
            return footageFor(pass, track, request, surface);
          }};
}

PlacedPicture Compositor::footageFor(const Pass& pass, const PlanTrack& track, const FrameRequest& request,
                                     const Surface& surface) {
  const PlanClip* clip = track.clipAt(request.moment.time + kTimeEpsilon);
  if (clip == nullptr) return {};
  Layer layer{&track, surface};
  placeFootage({pass.plan, request.moment, pass.canvas, request.wholeFrames, pass.quality, pass.task}, *clip, layer);
  if (layer.transition != nullptr) {
    const Image image =
        drawTransition({*layer.transition, layer.progress, layer.outgoing, layer.shot, layer.shape}, surface, drawing_);
    return Canvas(image.frame, surface.track);
  }
  PlacedPicture shot = withOpacity(layer.shot, layer.clipOpacity, surface, drawing_);
  if (shot.fieldOrder == AV_FIELD_PROGRESSIVE || shot.frame->height % 4 != 0 || hasAlpha(shapeOf(*shot.frame).pixels))
    return shot;
  // Each field has chroma of its own, which must not be mixed with the other's.
  const SharedFrame stored = drawing_.scaler.planar(shot.frame);
  const PictureShape shape = shapeOf(*stored);
  Frame full =
      woven_.take({shape.width,
                   shape.height,
                   withFullChroma(shape.pixels),
                   {effectiveMatrix(shape), shape.colour.range, shape.colour.primaries, shape.colour.transfer}});
  for (const int parity : {0, 1}) {
    const Frame field = fieldOf(*stored, parity);
    field->colorspace = effectiveMatrix(shape);
    drawing_.scaler.draw(*field, {}, {}, Kernel::bilinear, *fieldOf(*full, parity));
  }
  shot.frame = std::move(full);
  return shot;
}

double Compositor::shownScale(const Pass& pass) {
  return std::min(1.0, std::max(pass.canvas.mapping.x.scale, pass.canvas.mapping.y.scale));
}

// Returns a clip's footage with the clip's effects, in the pixels of the chain's track.
PlacedPicture Compositor::applyChain(const Pass& pass, const PlanSource& chain, Moment moment, Mapping toSurface) {
  const PlanTrack& track = chain.nested->video.at(0);
  // An enlarged clip gets more pixels, as far as its footage has them. Their number goes up in steps, since an effect
  // loses its state whenever its size changes.
  const double enlargement = std::max(toSurface.x.scale, toSurface.y.scale) / shownScale(pass);
  const double step = std::exp2(std::max(0.0, std::ceil(std::log2(enlargement) - 0.01)));
  const double most = chain.original ? std::max(1.0, 1.0 * chain.original->height / track.height) : 2;
  const Pass inner{*chain.nested, moment, pass.canvas, pass.woven, pass.quality, pass.task, pass.isField};
  return applyEffects(inner, track, std::min(shownScale(pass) * step, most));
}

PlacedPicture Compositor::applyEffects(const Pass& pass, const PlanTrack& track, double scale) {
  const auto needs = PictureEffectRunner::needsOf(track, pass.moment.time);
  const auto index = static_cast<size_t>(&track - pass.plan.video.data());
  const AVRational rate = pass.plan.format.frameRate;
  FrameRequest request{pass.moment};
  request.moment.reader += (index + 1) << 8;
  if (pass.isField && needs == PictureEffect::Needs::wholeFrames) {
    request.moment.time = startOfUnit(unitsBefore(pass.moment.time + kTimeEpsilon, rate) - 1, rate);
    request.moment.span = startOfUnit(1, rate);
  }
  PlacedPicture shot = effectRunnerFor(pass, needs == PictureEffect::Needs::nothing ? scale : 1)
                           .pull({index, track.effects.size()}, request);
  const bool splits = pass.isField && shot.frame && shot.fieldOrder != AV_FIELD_PROGRESSIVE && shot.frame->height >= 4;
  return splits ? oneFieldOf(shot, pass.moment.time > request.moment.time) : shot;
}

AnalysisResult Compositor::analyse(const Plan& plan, Tap tap, Task& task) {
  const Area output = Area::sized(plan.format.width, plan.format.height);
  Task silentTask = task.silent();
  const Pass pass{plan, {}, {{}, {}, output, {}, plan.format.kernel}, false, Quality::best, silentTask};
  return effectRunnerFor(pass, 1).analyse(tap, task);
}

}  // namespace cutty
