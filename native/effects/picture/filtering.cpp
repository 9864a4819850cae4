#include "effects/picture/filtering.h"

#include "media/av_versions.h"

namespace cutty {

namespace {

// A filter that holds back more frames than this is assumed to want the whole input, so it is sent end of file.
constexpr int kMaxHeldFrames = 120;

struct FilterRun {
  std::optional<FilterGraph> graph;
  PictureShape shape;
  int64_t first = 0;
  int64_t next = 0;
  bool ended = false;
  // The output frame at the last requested time, and the frame after it.
  SharedFrame shown;
  SharedFrame waiting;
};

void startRun(FilterRun& run, const PictureEffectContext& context, const PictureShape& shape, const FilterChain& chain,
              int64_t first) {
  run = {std::nullopt, shape, first, first};
  const auto ratio = [](int64_t num, int64_t den) { return std::to_string(num) + "/" + std::to_string(den); };
  AVRational rate{};
  av_reduce(&rate.num, &rate.den, kSecond, context.span, 1'000'000);
  run.graph.emplace(
      "The effect " + context.effect.name,
      FilterCall{"buffer",
                 {{"width", std::to_string(shape.width)},
                  {"height", std::to_string(shape.height)},
                  {"pix_fmt", std::to_string(shape.pixels)},
                  {"colorspace", std::to_string(effectiveMatrix(shape))},
                  {"range", std::to_string(shape.colour.range)},
                  {"time_base", ratio(rate.den, rate.num)},
                  {"frame_rate", ratio(rate.num, rate.den)},
                  {"pixel_aspect", ratio(context.format.pixelAspect.num, context.format.pixelAspect.den)}}},
      chain);
}

void feed(FilterRun& run, const AVFrame& given, int64_t number, AVFieldOrder order) {
  const Frame frame = cloneFrame(given);
  frame->format = run.shape.pixels;
  frame->colorspace = effectiveMatrix(run.shape);
  frame->color_range = run.shape.colour.range;
  frame->pts = number;
  setDuration(*frame, 1);
  setFieldOrder(*frame, order);
  run.graph->push(frame.get());
}

bool isWholeTrack(const PlacedPicture& shot, Area track) {
  return shot.frame && !shot.premultiplied && shot.orientation.upright() && shot.mapping.x == AxisMapping{} &&
         shot.mapping.y == AxisMapping{} && Area::of(boundsOf(*shot.frame)).contains(track) &&
         shot.area.contains(Area::of(boundsOf(*shot.frame)));
}

// Converts a picture to 16-bit 4:4:4, which is deep enough for any footage and stays the same from clip to clip.
SharedFrame deepFrameOf(PictureEffectContext& context, const PlacedPicture& shot, std::optional<bool> withAlpha) {
  const Canvas canvas = context.canvasOf(shot);
  const Colour& own = context.surface.shape.colour;
  const PictureShape shape{canvas.width,
                           canvas.height,
                           withAlpha.value_or(canvas.hasAlpha()) ? AV_PIX_FMT_YUVA444P16 : AV_PIX_FMT_YUV444P16,
                           {AVCOL_SPC_BT470BG, AVCOL_RANGE_MPEG, own.primaries, own.transfer}};
  return context.drawing.scaler.convert(
      canvas.hasAlpha() ? context.drawing.unpremultiplied(*canvas.frame()) : canvas.frame(), shape);
}

// The filter's current output. A result of another size is centred on the track.
PlacedPicture outputOf(const PictureEffectContext& context, const FilterRun& run, Area covered) {
  if (!run.shown) return {};
  Frame frame = cloneFrame(*run.shown);
  if (!isRgb(static_cast<AVPixelFormat>(frame->format)) &&
      isOneOf(frame->colorspace, {AVCOL_SPC_RGB, AVCOL_SPC_UNSPECIFIED}))
    frame->colorspace = AVCOL_SPC_BT470BG;
  const bool sameSize = frame->width == run.shape.width && frame->height == run.shape.height;
  const Mapping mapping =
      Mapping::shift((run.shape.width - frame->width) / 2.0, (run.shape.height - frame->height) / 2.0)
          .then(Mapping::between(Area::sized(run.shape.width, run.shape.height), context.track));
  const Area area = sameSize && !hasAlpha(shapeOf(*frame).pixels) ? covered : mapping(Area::of(boundsOf(*frame)));
  return {std::move(frame), {}, mapping, area};
}

void filterAlone(FilterRun& run, const PictureEffectContext& context, const AVFrame& frame, const FilterChain& chain) {
  if (!run.graph || run.shape != shapeOf(frame) || run.graph->chain() != chain)
    startRun(run, context, shapeOf(frame), chain, 0);
  feed(run, frame, context.frame(), AV_FIELD_PROGRESSIVE);
  run.shown = run.graph->pull();
}

}  // namespace

Canvas filterCanvas(PictureEffectContext& context, const Canvas& canvas, const FilterCall& call) {
  auto& run = context.state<FilterRun>();
  filterAlone(run, context, *canvas.frame(), {call});
  if (!run.shown) throw Failure("The effect " + context.effect.name + " produced no picture; check its settings.");
  return {context.drawing.scaler.convert(std::exchange(run.shown, nullptr), shapeOf(*canvas.frame())), context.track};
}

PlacedPicture runFilters(PictureEffectContext& context, const std::function<FilterChain(Flicks)>& chainAt,
                         FilterHistory history, bool woven) {
  auto& run = context.state<FilterRun>();
  const auto inputOf = [&](int64_t number) {
    FrameRequest request = context.at(context.timeOf(number));
    request.wholeFrames = request.wholeFrames || woven;
    if (number != context.frame()) request.moment.direction = Direction::forward;
    return context.input(request);
  };
  const int64_t wanted = context.frame();
  if (history.preroll == 0 && history.period == 0) {
    const PlacedPicture shot = inputOf(wanted);
    filterAlone(run, context,
                isWholeTrack(shot, context.track) ? *shot.frame : *deepFrameOf(context, shot, std::nullopt),
                chainAt(context.time));
    return outputOf(context, run, shot.area);
  }

  const int64_t first =
      std::max<int64_t>(0, (history.period > 0 ? wanted / history.period * history.period : wanted) - history.preroll);
  const Flicks due = wanted * context.span + context.span / 4;
  const bool goesOn = run.graph &&
                      (history.period > 0 ? run.first == first : run.first <= first && run.next >= first) &&
                      (!run.shown || run.shown->pts <= due);
  if (!goesOn) run = {std::nullopt, {}, first, first};
  while (!run.shown || run.shown->pts < due - context.span / 2) {
    if (run.graph && !run.waiting) run.waiting = run.graph->pull();
    if (run.waiting && run.waiting->pts > due) break;
    if (run.waiting) {
      run.shown = std::exchange(run.waiting, nullptr);
    } else if (run.ended) {
      break;
    } else if (run.graph && run.next >= std::min(context.frameCount(), wanted + kMaxHeldFrames)) {
      run.graph->push(nullptr);
      run.ended = true;
    } else {
      const PlacedPicture shot = inputOf(run.next);
      const SharedFrame frame =
          deepFrameOf(context, shot, run.graph ? std::optional(hasAlpha(run.shape.pixels)) : std::nullopt);
      const FilterChain chain = chainAt(context.timeOf(run.next));
      if (!run.graph) startRun(run, context, shapeOf(*frame), chain, first);
      run.graph->adjust(chain);
      feed(run, *frame, run.next++, shot.fieldOrder);
    }
  }
  PlacedPicture result = outputOf(context, run, hasAlpha(run.shape.pixels) ? inputOf(wanted).area : context.track);
  // A run whose input was ended early must not be reused.
  if (run.ended && run.next < context.frameCount()) run = {};
  return result;
}

}  // namespace cutty
