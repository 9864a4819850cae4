#include "compositor/compositor.h"

#include "compose/transitions.h"

namespace cutty {
namespace {

// Maps a frame's rows to those of one of its fields.
Mapping toField(int parity) { return {{}, {0.5, parity == 0 ? 0.25 : -0.25}}; }

int firstParity(AVFieldOrder order) { return order == AV_FIELD_TT ? 0 : 1; }

// Where a source lies on a track before the camera moves. Bars end on even pixels, so that they are sharp.
Area placeOn(Area track, Area source, double relativePixelAspect, PlanTrack::Fit how) {
  using enum PlanTrack::Fit;
  if (how == stretch) return track;
  if (how == none)
    return Mapping::shift((track.width() - source.width()) / 2, (track.height() - source.height()) / 2)(source);
  const double relative = relativePixelAspect * source.width() / source.height() / (track.width() / track.height());
  const auto margin = [&](double whole, double share) {
    if ((how == fill) == (share < 1)) return 0.0;
    return std::min(2 * std::round(whole * (1 - share) / 4), 2 * std::floor((whole - 1) / 4));
  };
  const double x = margin(track.width(), relative);
  const double y = margin(track.height(), 1 / relative);
  return {x, y, track.width() - x, track.height() - y};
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
    return track.hasEffectIn({moment.time, moment.time + moment.span});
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
  layer.blending = {reach, static_cast<Mode>(std::lround(track.mode.at(time))),
                    static_cast<float>(track.fade.at(time) / 100)};
  layer.blending.clips = pass.plan.format.model != ColourModel::real;
  if (layer.surface.bounds.empty() || (layer.blending.mode == Mode::normal && layer.blending.opacity <= 0))
    return std::nullopt;

  if (hasEffect) {
    layer.shot = applyEffects(pass, track);
  } else {
    placeFootage(pass, *clip, layer);
  }
  return layer;
}

void Compositor::placeFootage(const Pass& pass, const PlanClip& clip, Layer& layer) {
  layer.shot = placeClip(pass, clip, layer);
  const Flicks elapsed = pass.moment.time - clip.placed.start;
  if (!clip.transition || elapsed >= clip.transition->length - kTimeEpsilon) return;
  layer.transition = &*clip.transition;
  layer.progress = static_cast<double>(elapsed) / static_cast<double>(clip.transition->length);
  if (const PlanClip* before = layer.track->before(clip)) layer.outgoing = placeClip(pass, *before, layer);
  if (layer.transition->kind == Transition::Kind::shapeWipe)
    layer.shape =
        placeSource(pass, pass.plan.sources[layer.transition->source], {}, layer, PlanTrack::Fit::stretch, {});
}

PlacedPicture Compositor::placeClip(const Pass& pass, const PlanClip& clip, Layer& layer) {
  const PlanTrack& track = *layer.track;
  Moment moment = pass.moment;
  moment.time = std::llround(track.sourceTime(clip, moment.time));
  return placeSource(pass, pass.plan.sources[clip.source], moment, layer, track.fit, track.camera);
}

PlacedPicture Compositor::placeSource(const Pass& pass, const PlanSource& source, Moment moment, Layer& layer,
                                      PlanTrack::Fit fit, const PanZoom& camera) {
  const Plan* nested = source.nested.get();
  const SourcePicture picture = nested != nullptr ? SourcePicture{nullptr, nested->format.pixelAspect}
                                                  : footage_.pictureOf(source, moment, pass.task);
  const bool turned = picture.orientation.transpose;
  Area size =
      nested != nullptr ? Area::sized(nested->format.width, nested->format.height) : Area::of(boundsOf(*picture.frame));
  if (turned) size = Area::sized(size.height(), size.width());
  const AVRational ownAspect = turned ? av_inv_q(picture.pixelAspect) : picture.pixelAspect;
  const auto& original = source.original;
  const Area placed = original ? Area::sized(original->width, original->height) : size;
  const double pixelAspect =
      av_q2d(original ? original->pixelAspect : ownAspect) / av_q2d(pass.plan.format.pixelAspect);
  const Area track = layer.surface.track;
  const Flicks time = pass.moment.time;
  const Mapping fromCentre = Mapping::shift(-track.width() / 2, -track.height() / 2);
  const Mapping mapping = Mapping::shift(-camera.x.at(time) * size.width() / placed.width(),
                                         -camera.y.at(time) * size.height() / placed.height())
                              .then(Mapping::between(size, placeOn(track, placed, pixelAspect, fit)))
                              .then(fromCentre)
                              .then(Mapping::scale(camera.zoom.at(time)))
                              .then(fromCentre.inverse());
  PlacedPicture shot{picture.frame, picture.orientation, mapping, mapping(size)};
  if (nested != nullptr) {
    // Drawn straight onto the pixels that will show it, so that it is resampled only once.
    Surface canvas = layer.surface;
    canvas.track = size;
    canvas.mapping = mapping.then(layer.surface.mapping);
    canvas.bounds = canvas.area().pixelsIn(layer.surface.bounds);
    if (canvas.bounds.empty()) return {};
    const Pass inner{*nested, moment, canvas, false, pass.quality, pass.task};
    std::vector<Layer> layers = pullLayers(inner);
    PictureShape shape = canvas.shape;
    shape.colour.matrix = effectiveMatrix(shape);
    shape = {canvas.bounds.width, canvas.bounds.height, workingFormat(shape.pixels), shape.colour};
    shot.frame = finish(inner, layers, shape);
    shot.mapping = Mapping::shift(canvas.bounds.x, canvas.bounds.y).then(layer.surface.mapping.inverse());
  } else if (picture.fieldOrder != AV_FIELD_PROGRESSIVE && picture.frame->height >= 4 &&
             picture.orientation.upright()) {
    shot.fieldOrder = picture.fieldOrder;
    if (!pass.woven) return oneFieldOf(shot, picture.late);
  }
  return shot;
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
    return clip != nullptr && clip->source == next.source &&
           std::abs(next.sourceTime(0) - clip->sourceTime(0)) <= kSecond / 4;
  };
  if (source.nested || std::any_of(pass.plan.video.data(), &track + 1, leadsThere)) return;
  moment.time = std::llround(track.sourceTime(next, forward ? next.placed.start : next.placed.end - moment.span));
  try {
    footage_.prepare(source, moment, pass.task);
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
