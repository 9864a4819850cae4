#include "compose/compositor.h"

#include <cmath>

#include "compose/blend.h"

namespace cutty {
namespace {

// The largest centred area of the canvas whose aspect is `relative` times the canvas's, on the chroma grid.
Rectangle fit(double relative, const PictureShape& canvas) {
  const auto margin = [](int whole, double share) {
    const int even = static_cast<int>(std::lround(whole * (1 - std::min(share, 1.0)) / 4)) * 2;
    return std::min(even, (whole - 1) / 4 * 2);
  };
  const int x = margin(canvas.width, relative);
  const int y = margin(canvas.height, 1 / relative);
  return {x, y, canvas.width - 2 * x, canvas.height - 2 * y};
}

}  // namespace

SharedFrame Compositor::render(const Plan& plan, Moment moment, const PictureShape& shape, Quality quality,
                               Task& task) {
  footage_.nextFrame();
  return compose(plan, moment, shape, quality, 0, task);
}

SharedFrame Compositor::compose(const Plan& plan, Moment moment, const PictureShape& shape, Quality quality,
                                size_t depth, Task& task) {
  if (workspaces_.size() <= depth) workspaces_.emplace_back();
  auto& [benches, canvases, finisher] = workspaces_[depth];
  PictureShape canvasShape = shape;
  canvasShape.pixels = workingFormat(shape.pixels);
  // Parts of the canvas must not guess another matrix from their own size.
  canvasShape.colour.matrix = effectiveMatrix(shape);

  std::vector<Layer> layers;
  bool covered = false;
  size_t reached = 0;
  for (; reached < plan.video.size() && !covered; ++reached) {
    const std::optional<Layer> layer = pull(plan, plan.video[reached], moment, canvasShape, quality, depth, task);
    if (!layer) continue;
    layers.push_back(*layer);
    covered = layer->opacity >= 1 && layer->area.x == 0 && layer->area.y == 0 &&
              !hasAlpha(shapeOf(*layer->picture.frame).pixels);
  }
  for (size_t index = 0; index < reached; ++index) prepareNextClip(plan, plan.video[index], moment, task);
  if (benches.size() < layers.size()) benches.resize(layers.size());

  if (covered && layers.size() == 1) {
    const SourcePicture& only = layers[0].picture;
    const bool upright = only.orientation.upright();
    return finisher.convert(upright ? only.frame : shapeLayer(layers[0], canvasShape, quality, benches[0]), shape,
                            quality);
  }
  Frame canvas = canvases.take(canvasShape);
  if (!covered) fillBlack(*canvas);
  for (size_t index = layers.size(); index-- > 0;) {
    const Layer& layer = layers[index];
    blend(*shapeLayer(layer, canvasShape, quality, benches[index]), layer.opacity, layer.area.x, layer.area.y, *canvas);
  }
  return finisher.convert(std::move(canvas), shape, quality);
}

std::optional<Compositor::Layer> Compositor::pull(const Plan& plan, const PlanTrack& track, Moment moment,
                                                  const PictureShape& canvas, Quality quality, size_t depth,
                                                  Task& task) {
  const PlanClip* clip = track.clipAt(moment.time);
  if (clip == nullptr) return std::nullopt;
  moment.time = clip->sourceTime(moment.time);
  if (const Plan* nested = plan.sources[clip->source].nested.get()) {
    const Rectangle area = fit(nested->format.displayAspect() / plan.format.displayAspect(), canvas);
    const PictureShape shape{area.width, area.height, canvas.pixels, canvas.colour};
    return Layer{{compose(*nested, moment, shape, quality, depth + 1, task)}, area, track.level};
  }
  const SourcePicture picture = footage_.pictureOf(plan.sources[clip->source], moment, task);
  const double stored = av_q2d(picture.pixelAspect) * picture.frame->width / picture.frame->height;
  const double aspect = picture.orientation.transpose ? 1 / stored : stored;
  return Layer{picture, fit(aspect / plan.format.displayAspect(), canvas), track.level};
}

// A cut means a seek, which is slow; starting it a second early hides that.
void Compositor::prepareNextClip(const Plan& plan, const PlanTrack& track, Moment moment, Task& task) {
  if (moment.direction == Direction::none) return;
  const bool forward = moment.direction == Direction::forward;
  const PlanClip* current = track.clipAt(moment.time);
  auto coming = track.clipsIn(forward ? Range{moment.time, moment.time + kSecond}
                                      : Range{moment.time - kSecond, moment.time + 1});
  if (current != nullptr) coming = forward ? coming.subspan(1) : coming.first(coming.size() - 1);
  if (coming.empty()) return;
  const PlanClip& next = forward ? coming.front() : coming.back();
  const bool runsOn = current != nullptr && current->source == next.source &&
                      std::abs(next.sourceTime(0) - current->sourceTime(0)) <= kSecond / 4;
  if (runsOn || plan.sources[next.source].nested) return;
  moment.time = next.sourceTime(forward ? next.placed.start : next.placed.end - moment.span);
  try {
    footage_.prepare(plan.sources[next.source], moment, task);
  } catch (const Cancelled&) {
    throw;
  } catch (const Failure&) {
    // The clip reports its own trouble when its turn comes.
  }
}

SharedFrame Compositor::shapeLayer(const Layer& layer, const PictureShape& canvas, Quality quality, Turner& bench) {
  const SourcePicture& picture = layer.picture;
  PictureShape shape{layer.area.width, layer.area.height, canvas.pixels, canvas.colour};
  if (hasAlpha(shapeOf(*picture.frame).pixels)) shape.pixels = withAlpha(shape.pixels);
  return bench.convert(picture.frame, picture.orientation, shape, quality);
}

}  // namespace cutty
