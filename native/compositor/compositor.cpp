#include "compositor/compositor.h"

#include "compose/transitions.h"

namespace cutty {
namespace {

// Maps a frame's rows to those of one of its fields.
Mapping toField(int parity) { return {{}, {0.5, parity == 0 ? 0.25 : -0.25}}; }

int firstParity(AVFieldOrder order) { return order == AV_FIELD_TT ? 0 : 1; }

// The moment of the source that a clip shows at a moment of the timeline.
Moment sourceMomentOf(const PlanTrack& track, const PlanClip& clip, Moment moment) {
  // A frame is named by its start, which in reverse is reached last.
  const Flicks time = clip.isReversed() ? moment.time + moment.span : moment.time;
  moment.time = std::llround(track.sourceTime(clip, time));
  if (clip.isReversed()) moment.direction = static_cast<Direction>(-static_cast<int>(moment.direction));
  return moment;
}

float opacityOf(const PlanTrack& track, const PlanClip& clip, Moment moment) {
  if (!clip.settings) return 1;
  const double percent = clip.settings->opacity.at(sourceMomentOf(track, clip, moment).time);
  return static_cast<float>(percent / 100 * clip.settings->fadeLevel(track.clipTime(clip, moment.time)));
}

// A clip's blend mode takes the place of its track's. In a transition, the outgoing clip's lasts for the first half.
Mode modeOf(const PlanTrack& track, const PlanClip* clip, Moment moment) {
  if (clip != nullptr && clip->transition && track.before(*clip) != nullptr &&
      moment.time - clip->placed.start < clip->transition->length / 2)
    clip = track.before(*clip);
  const bool hasSettings = clip != nullptr && clip->settings;
  const double own = hasSettings ? clip->settings->mode.at(sourceMomentOf(track, *clip, moment).time) : 0;
  return static_cast<Mode>(std::lround(own != 0 ? own : track.mode.at(moment.time)));
}

// The format that layers are blended in.
PictureShape canvasShapeFor(const PictureShape& output, ColourModel model, bool needsRgb) {
  Colour colour = output.colour;
  colour.matrix = effectiveMatrix(output);
  if (model == ColourModel::rgb) return shapeWith(0, 0, AV_PIX_FMT_GBRP, colour);
  if (model == ColourModel::real || needsRgb) return shapeWith(0, 0, AV_PIX_FMT_GBRPF32, colour);
  const AVPixelFormat own = workingFormat(output.pixels);
  if (model == ColourModel::automatic || (!isRgb(own) && depthOf(own) == 8)) return shapeWith(0, 0, own, colour);
  if (isRgb(own)) colour = {AVCOL_SPC_BT709, AVCOL_RANGE_MPEG, colour.primaries, colour.transfer};
  return shapeWith(0, 0, AV_PIX_FMT_YUV444P, colour);
}

}  // namespace

SharedFrame Compositor::render(const Plan& plan, Moment moment, const PictureShape& shape, Quality quality, Task& task,
                               Area window) {
  const PlanFormat& format = plan.format;
  const Area output = Area::sized(format.width, format.height);
  const Mapping mapping =
      Mapping::between(Mapping::between(Area::sized(1, 1), output)(window), Area::sized(shape.width, shape.height));
  const bool isDraft = quality == Quality::draft && format.kernel != Kernel::nearest;
  const Surface canvas{
      shape, mapping, output, {0, 0, shape.width, shape.height}, isDraft ? Kernel::bilinear : format.kernel};
  const bool interlaced =
      format.fieldOrder != AV_FIELD_PROGRESSIVE && mapping.y == AxisMapping{} && shape.height % 2 == 0;

  footage_.nextFrame();
  const Pass whole{plan, moment, canvas, interlaced, quality, task};
  effectStates_.age();
  const bool hasEffects = std::ranges::any_of(plan.video, [&](auto& track) {
    const Range shown{moment.time, moment.time + moment.span};
    return track.hasEffectIn(shown) ||
           std::ranges::any_of(track.clipsIn(shown), [](auto& clip) { return !!clip.settings; });
  });
  std::vector<Layer> layers = interlaced && hasEffects ? std::vector<Layer>{} : pullLayers(whole);
  if (layers.size() == 1 && hidesTheRest(layers[0], canvas) && layers[0].transition == nullptr &&
      format.model == ColourModel::automatic) {
    const PlacedPicture& shot = layers[0].shot;
    const Area stored = Area::of(boundsOf(*shot.frame));
    const Mapping toCanvas = shot.mapping.then(layers[0].surface.mapping);
    const Area shown = toCanvas(shot.orientation.transpose ? Area::sized(stored.height(), stored.width()) : stored);
    const bool keepsFields =
        shot.fieldOrder == AV_FIELD_PROGRESSIVE || (shot.fieldOrder == format.fieldOrder && toCanvas.y.isWholeShift());
    const bool moves = !layers[0].track->isStillIn({moment.time, moment.time + moment.span - 2 * kTimeEpsilon});
    if (Area::of(canvas.bounds).contains(shown) && (!interlaced || (keepsFields && !moves)))
      return drawing_.scaler.convert(shot.frame, shape, shot.orientation, canvas.kernel);
  }
  if (!interlaced) return finish(whole, layers, shape);

  PictureShape planar = shape;
  planar.colour.matrix = effectiveMatrix(shape);
  // Each field needs whole rows of chroma.
  if (!isPlanar(shape.pixels) || shape.height % 4 != 0) planar.pixels = withFullChroma(workingFormat(shape.pixels));
  Frame woven = woven_.take(planar);
  planar.height /= 2;
  for (const int half : {0, 1}) {
    const int parity = firstParity(format.fieldOrder) ^ half;
    Surface field = canvas;
    field.mapping = mapping.then(toField(parity));
    field.bounds.height /= 2;
    const Pass pass{
        plan, {moment.time + half * moment.span / 2, moment.span / 2, moment.direction}, field, false, quality, task,
        true};
    footage_.nextFrame();
    layers = pullLayers(pass);
    drawing_.scaler.draw(*finish(pass, layers, planar), {}, {}, Kernel::nearest, *fieldOf(*woven, parity));
  }
  return drawing_.scaler.convert(std::move(woven), shape);
}

bool Compositor::hidesTheRest(const Layer& layer, const Surface& canvas) {
  const Area wanted = canvas.area() & Area::of(canvas.bounds);
  const Area seen = layer.surface.mapping.inverse()(wanted);
  const bool solid = layer.transition == nullptr
                         ? layer.shot.hides(seen)
                         : layer.shot.hides(layer.surface.track) && layer.outgoing.hides(layer.surface.track);
  return solid && isOneOf(layer.blending.mode, {Mode::normal, Mode::replace}) && layer.blending.opacity >= 1 &&
         layer.track->masks.empty() && layer.surface.track.contains(seen);
}

std::vector<Compositor::Layer> Compositor::pullLayers(const Pass& pass) {
  std::vector<Layer> layers;
  size_t reached = 0;
  while (reached < pass.plan.video.size() && (layers.empty() || !hidesTheRest(layers.back(), pass.canvas))) {
    if (std::optional<Layer> layer = pull(pass, pass.plan.video[reached++])) layers.push_back(std::move(*layer));
  }
  for (size_t index = 0; index < reached; ++index) prepareNextClip(pass, pass.plan.video[index]);
  return layers;
}

std::optional<Compositor::Layer> Compositor::pull(const Pass& pass, const PlanTrack& track) {
  const Flicks time = pass.moment.time;
  const PlanClip* clip = track.clipAt(time);
  const bool hasEffect = track.hasEffectIn({time + kTimeEpsilon, time + kTimeEpsilon + 1});
  if ((clip == nullptr && !hasEffect) || track.mute.at(time) >= 0.5) return std::nullopt;
  const Area output = pass.canvas.track;
  Layer layer{&track, pass.canvas};
  layer.surface.track = Area::sized(track.width, track.height);
  layer.surface.mapping = Mapping::shift(-track.width / 2.0, -track.height / 2.0)
                              .then(Mapping::scale(track.projector.zoom.at(time)))
                              .then(Mapping::shift(output.width() / 2 + track.projector.x.at(time),
                                                   output.height() / 2 + track.projector.y.at(time)))
                              .then(pass.canvas.mapping);
  const Area onOutput = layer.surface.area();
  layer.surface.bounds = (onOutput & pass.canvas.area()).pixelsIn(pass.canvas.bounds);
  // A field's edges lie a quarter of a row off the canvas's, and must not fade for that.
  Area reach = onOutput;
  if (reach.top <= pass.canvas.area().top + Area::kEpsilon) reach.top -= 1;
  if (reach.bottom >= pass.canvas.area().bottom - Area::kEpsilon) reach.bottom += 1;
  layer.blending = {reach, modeOf(track, clip, pass.moment), static_cast<float>(track.fade.at(time) / 100)};
  layer.blending.clips = pass.plan.format.model != ColourModel::real;
  if (layer.surface.bounds.empty() || (layer.blending.mode == Mode::normal && layer.blending.opacity <= 0))
    return std::nullopt;

  if (hasEffect) {
    layer.shot = applyEffects(pass, track, shownScale(pass));
  } else {
    placeFootage(pass, *clip, layer);
    layer.blending.opacity *= layer.clipOpacity;
  }
  return layer;
}

void Compositor::placeFootage(const Pass& pass, const PlanClip& clip, Layer& layer) {
  const PlanTrack& track = *layer.track;
  const Flicks elapsed = pass.moment.time - clip.placed.start;
  layer.shot = placeClip(pass, track, clip, layer.surface);
  layer.clipOpacity = opacityOf(track, clip, pass.moment);
  if (!clip.transition || elapsed >= clip.transition->length - kTimeEpsilon) return;
  layer.transition = &*clip.transition;
  layer.progress = static_cast<double>(elapsed) / static_cast<double>(clip.transition->length);
  layer.shot = withOpacity(layer.shot, std::exchange(layer.clipOpacity, 1), layer.surface, drawing_);
  if (const PlanClip* before = track.before(clip)) {
    layer.outgoing = withOpacity(placeClip(pass, track, *before, layer.surface), opacityOf(track, *before, pass.moment),
                                 layer.surface, drawing_);
  }
  if (layer.transition->kind == Transition::Kind::shapeWipe)
    layer.shape = placeSource(pass, pass.plan.sources[layer.transition->source], {}, layer.surface, {});
}

PlacedPicture Compositor::placeClip(const Pass& pass, const PlanTrack& track, const PlanClip& clip,
                                    const Surface& surface) {
  Moment moment = sourceMomentOf(track, clip, pass.moment);
  const Placement placement = placementOf(track, clip, pass.moment.time, moment.time);
  if (!clip.settings) return placeSource(pass, pass.plan.sources[clip.source], moment, surface, placement);
  Pass own = pass;
  // Two fields cannot be told apart once they have been turned or redrawn together.
  own.woven = pass.woven && placement.angle == 0 && opacityOf(track, clip, pass.moment) >= 1;
  const bool isChain = clip.settings->chain.has_value();
  // Each chain gets decoders of its own, since two clips of one file may be seen at once.
  if (isChain) moment.reader += (clip.playedSource() + 1) << 32;
  return placeSource(own, pass.plan.sources[clip.playedSource()], moment, surface, placement, isChain);
}

PlacedPicture Compositor::placeSource(const Pass& pass, const PlanSource& source, Moment moment, const Surface& surface,
                                      const Placement& placement, bool isChain) {
  const Plan* nested = source.nested.get();
  const SourcePicture picture = nested != nullptr ? SourcePicture{nullptr, nested->format.pixelAspect}
                                                  : footage_.pictureOf(source, moment, pass.task);
  const bool turned = picture.orientation.transpose;
  Area size =
      nested != nullptr ? Area::sized(nested->format.width, nested->format.height) : Area::of(boundsOf(*picture.frame));
  if (turned) size = Area::sized(size.height(), size.width());
  const AVRational ownAspect = turned ? av_inv_q(picture.pixelAspect) : picture.pixelAspect;
  const auto& original = source.original;
  const double outputAspect = av_q2d(pass.plan.format.pixelAspect);
  const Mapping mapping =
      placement.mappingOf(size, original ? Area::sized(original->width, original->height) : size,
                          av_q2d(original ? original->pixelAspect : ownAspect) / outputAspect, surface.track);
  std::optional<Rotation> rotation;
  if (placement.angle != 0) rotation.emplace(mapping(size), placement.angle, outputAspect, surface);

  PlacedPicture shot{picture.frame, picture.orientation, mapping, mapping(size)};
  if (isChain) {
    shot = applyChain(pass, source, moment, mapping.then(surface.mapping)).moved(mapping);
  } else if (nested != nullptr) {
    shot =
        drawNested({*nested, moment, rotation ? rotation->before() : surface, false, pass.quality, pass.task}, mapping);
  } else if (picture.fieldOrder != AV_FIELD_PROGRESSIVE && picture.frame->height >= 4 &&
             picture.orientation.upright()) {
    shot.fieldOrder = picture.fieldOrder;
    if (!pass.woven) shot = oneFieldOf(shot, picture.late);
  }
  shot.area = shot.area & placement.cropped(mapping(size));
  if (!shot.frame || shot.area.empty()) return {};
  return rotation ? rotation->apply(shot, drawing_) : shot;
}

// A nested plan is drawn straight onto the pixels that will show it, so that it is resampled only once.
PlacedPicture Compositor::drawNested(Pass inner, Mapping mapping) {
  const Surface outer = inner.canvas;
  Surface& canvas = inner.canvas;
  canvas.track = Area::sized(inner.plan.format.width, inner.plan.format.height);
  canvas.mapping = mapping.then(outer.mapping);
  canvas.bounds = canvas.area().pixelsIn(outer.bounds);
  if (canvas.bounds.empty()) return {};
  std::vector<Layer> layers = pullLayers(inner);
  PictureShape shape = canvas.shape;
  shape.colour.matrix = effectiveMatrix(shape);
  shape = {canvas.bounds.width, canvas.bounds.height, workingFormat(shape.pixels), shape.colour};
  return {finish(inner, layers, shape),
          {},
          Mapping::shift(canvas.bounds.x, canvas.bounds.y).then(outer.mapping.inverse()),
          mapping(canvas.track)};
}

PlacedPicture Compositor::oneFieldOf(const PlacedPicture& shot, bool later) {
  const int parity = firstParity(shot.fieldOrder) ^ (later ? 1 : 0);
  Frame tagged = cloneFrame(*drawing_.scaler.planar(shot.frame));
  tagged->colorspace = effectiveMatrix(shapeOf(*tagged));
  tagged->height -= planeOf(*tagged, 1).shiftY > 0 ? tagged->height % 4 : 0;
  return {fieldOf(*tagged, parity), {}, toField(parity).inverse().then(shot.mapping), shot.area, shot.premultiplied};
}

// Starts seeking for the next clip a second early, so that playback does not stall at the cut.
void Compositor::prepareNextClip(const Pass& pass, const PlanTrack& track) {
  Moment moment = pass.moment;
  if (moment.direction == Direction::none) return;
  const bool forward = moment.direction == Direction::forward;
  const PlanClip* current = track.clipAt(moment.time);
  auto coming = track.clipsIn(forward ? Range{moment.time, moment.time + kSecond}
                                      : Range{moment.time - kSecond, moment.time + 1});
  if (current != nullptr) coming = forward ? coming.subspan(1) : coming.first(coming.size() - 1);
  if (coming.empty()) return;
  const PlanClip& next = forward ? coming.front() : coming.back();
  const PlanSource& source = pass.plan.sources[next.source];
  // Footage that is being read near there already needs no decoder of its own.
  const auto leadsThere = [&](const PlanTrack& other) {
    const PlanClip* clip = other.clipAt(moment.time);
    return clip != nullptr && clip->source == next.source && clip->isRetimed() == next.isRetimed() &&
           std::abs(next.sourceTime(0) - clip->sourceTime(0)) <= kSecond / 4;
  };
  if (source.nested || std::any_of(pass.plan.video.data(), &track + 1, leadsThere)) return;
  moment.time = forward ? next.placed.start : next.placed.end - moment.span;
  try {
    footage_.prepare(source, sourceMomentOf(track, next, moment), pass.task);
  } catch (const Cancelled&) {
    throw;
  } catch (const Failure&) {
    // The error will come again, and be reported, when the clip is reached.
  }
}

Image Compositor::compose(const Pass& pass, std::vector<Layer>& layers, bool withAlpha) {
  const bool needsRgb = std::any_of(layers.begin(), layers.end(), [](const Layer& layer) {
    return !isOneOf(layer.blending.mode, {Mode::normal, Mode::replace});
  });
  Surface surface = pass.canvas;
  surface.shape = canvasShapeFor(surface.shape, pass.plan.format.model, needsRgb);
  Image canvas;
  for (auto layer = layers.rbegin(); layer != layers.rend(); ++layer) {
    layer->surface.shape = surface.shape;
    const Image image =
        layer->transition != nullptr
            ? drawTransition({*layer->transition, layer->progress, layer->outgoing, layer->shot, layer->shape},
                             layer->surface, drawing_)
            : drawing_.draw(layer->shot, layer->surface);
    const bool isBackground = !canvas.frame && hidesTheRest(*layer, pass.canvas);
    if (!canvas.frame) canvas = drawing_.spread(isBackground ? image : Image{}, surface, withAlpha || needsRgb);
    if (isBackground) continue;
    const auto& masks = layer->track->masks;
    const Image matte =
        masks.empty() ? Image{}
                      : drawing_.mattes.of(masks, pass.moment.time, layer->surface.mapping, layer->surface.bounds);
    layer->blending.matte = masks.empty() ? nullptr : &matte;
    blend(image, layer->blending, canvas, drawing_.workers);
  }
  return canvas.frame ? canvas : drawing_.spread({}, surface, withAlpha);
}

// Without alpha, the output is the picture over black.
SharedFrame Compositor::finish(const Pass& pass, std::vector<Layer>& layers, const PictureShape& shape) {
  const SharedFrame frame = compose(pass, layers, hasAlpha(shape.pixels)).frame;
  return drawing_.scaler.convert(hasAlpha(shape.pixels) ? drawing_.unpremultiplied(*frame) : frame, shape, {},
                                 Kernel::bilinear);
}

}  // namespace cutty
