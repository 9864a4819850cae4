// Effects on interlaced fields and telecine.
#include "effects/picture/filtering.h"

namespace cutty {
namespace {

Canvas wholeFrameAt(PictureEffectContext& context, Flicks time, Flicks span) {
  FrameRequest request = context.at(std::clamp(
      time, context.effect.placed.start, std::max(context.effect.placed.start, context.effect.placed.end - span)));
  request.moment.span = span;
  request.wholeFrames = true;
  return context.picture(request);
}

// The parity of the first field: 0 if the top field comes first, and otherwise 1.
int firstField(const PictureEffectContext& context) { return context.is("order", "top-first") ? 0 : 1; }

PlacedPicture asFields(PlacedPicture shot, const PictureEffectContext& context) {
  shot.fieldOrder = firstField(context) == 0 ? AV_FIELD_TT : AV_FIELD_BB;
  return shot;
}

// Takes the rows of the given parity from `one`, and the other rows from `other`.
Canvas weave(PictureEffectContext& context, const Canvas& one, int parity, const Canvas& other) {
  return context.paintRows(one.hasAlpha() || other.hasAlpha(), [&](int channel, int y, float* row) {
    const Canvas& from = y % 2 == parity ? one : other;
    channel < from.channels ? std::copy_n(from.row(channel, y), from.width, row) : std::fill_n(row, from.width, 1);
  });
}

// Makes each row the mean of the two rows that `rowsOf(y)` names.
template <typename RowsOf>
Canvas averageRows(PictureEffectContext& context, const Canvas& from, RowsOf rowsOf) {
  const auto within = [&](int y) {
    return std::clamp(y < 0 ? y + 2 : y >= from.height ? y - 2 : y, 0, from.height - 1);
  };
  return context.paintRows(from.hasAlpha(), [&](int channel, int y, float* row) {
    const std::array<int, 2> rows = rowsOf(y);
    std::transform(from.row(channel, within(rows[0])), from.row(channel, within(rows[0])) + from.width,
                   from.row(channel, within(rows[1])), row, [](float a, float b) { return (a + b) / 2; });
  });
}

Canvas oneField(PictureEffectContext& context, const Canvas& from, int parity) {
  return averageRows(context, from, [parity](int y) {
    return y % 2 == parity ? std::array{y, y} : std::array{y - 1, y + 1};
  });
}

PlacedPicture deinterlace(PictureEffectContext& context) {
  if (context.is("mode", "adaptive")) {
    const FilterCall call{"bwdif",
                          {{"mode", "send_frame"},
                           {"parity", context.is("order", "auto") ? "auto"
                                      : firstField(context) == 0  ? "tff"
                                                                  : "bff"}}};
    return runFilters(
        context, [&](Flicks) { return FilterChain{call}; }, {1}, true);
  }
  const Canvas from = wholeFrameAt(context, context.time, context.span);
  if (context.is("mode", "average")) return averageRows(context, from, [](int y) { return std::array{y, y + 1}; });
  if (context.is("mode", "swap"))
    return asFields(averageRows(context, from, [](int y) { return std::array{y ^ 1, y ^ 1}; }), context);
  return oneField(context, from, context.is("mode", "top") ? 0 : 1);
}

PlacedPicture framesToFields(PictureEffectContext& context) {
  const auto half = static_cast<int>(context.frame() % 2);
  return oneField(context, wholeFrameAt(context, context.time - half * context.span, 2 * context.span),
                  firstField(context) ^ half);
}

PlacedPicture fieldsToFrames(PictureEffectContext& context) {
  const Canvas first = wholeFrameAt(context, context.time, context.span / 2);
  return asFields(weave(context, first, firstField(context),
                        wholeFrameAt(context, context.time + context.span / 2, context.span / 2)),
                  context);
}

// Measures combing: how far the rows of `other` differ from the rows of `kept` above and below them.
double combingOf(const Canvas& kept, int parity, const Canvas& other) {
  double sum = 0;
  for (int y = parity + 1; y + 1 < kept.height; y += 2) {
    for (int x = 0; x < kept.width; ++x) {
      const float level = other.row(1, y)[x];
      sum += std::max(0.0F, (level - kept.row(1, y - 1)[x]) * (level - kept.row(1, y + 1)[x]));
    }
  }
  return sum;
}

PlacedPicture inverseTelecine(PictureEffectContext& context) {
  const auto near = [&](int step) { return wholeFrameAt(context, context.time + step * context.span, context.span); };
  const int parity = firstField(context);
  if (!context.is("pattern", "automatic")) {
    const int64_t phase = (context.frame() + context.whole("offset")) % 5;
    const Canvas other = near(context.is("pattern", "shifted") || phase == 2 || phase == 3 ? -1 : 0);
    return weave(context, near(0), parity, other);
  }
  const std::array frames{near(-1), near(0), near(1)};
  const std::array scores{combingOf(frames[1], parity, frames[0]), combingOf(frames[1], parity, frames[1]) * 0.99,
                          combingOf(frames[1], parity, frames[2])};
  return weave(context, frames[1], parity, frames[std::min_element(scores.begin(), scores.end()) - scores.begin()]);
}

// The frame that is left out of one cycle of the input.
struct Dropped {
  int64_t cycle = -1;
  int64_t frame = 0;
};

double differenceOf(const Canvas& a, const Canvas& b) {
  double sum = 0;
  for (int y = 0; y < a.height; ++y) {
    for (int x = 0; x < a.width; ++x) sum += std::pow(a.row(1, y)[x] - b.row(1, y)[x], 2);
  }
  return sum;
}

PlacedPicture decimate(PictureEffectContext& context) {
  // A rate such as 29.97 stands for the exact 30000/1001.
  double rate = context.effect.curve("input-rate").at(context.time);
  if (const double slowed = std::round(rate * 1.001) / 1.001; std::abs(slowed - rate) < 0.005) rate = slowed;
  const double span = kSecond / rate;
  const auto wantOf = [&](int64_t frame) {
    FrameRequest request = context.at(context.effect.placed.start + std::llround(static_cast<double>(frame) * span));
    request.moment.span = std::llround(span);
    return request;
  };
  const double ratio = static_cast<double>(context.span) / span;
  if (ratio < 1.0005 || ratio > 2.0005)
    return context.input(wantOf(static_cast<int64_t>(static_cast<double>(context.frame()) * ratio + 1e-3)));
  const auto startOf = [&](int64_t cycle) {
    return static_cast<int64_t>(static_cast<double>(cycle) * ratio / (ratio - 1) + 1e-3);
  };
  auto cycle = static_cast<int64_t>(static_cast<double>(context.frame()) * (ratio - 1));
  while (startOf(cycle + 1) - (cycle + 1) <= context.frame()) ++cycle;
  auto& dropped = context.state<Dropped>();
  if (dropped.cycle != cycle) {
    std::pair<double, int64_t> least{INFINITY, 0};
    for (int64_t frame = std::max<int64_t>(1, startOf(cycle)); frame < startOf(cycle + 1); ++frame) {
      const Canvas before = context.picture(wantOf(frame - 1));
      least = std::min(least, std::pair(differenceOf(before, context.picture(wantOf(frame))), frame));
    }
    dropped = {cycle, least.second};
  }
  const int64_t frame = context.frame() + cycle;
  return context.input(wantOf(frame < dropped.frame ? frame : frame + 1));
}

// Scales each field separately to 240 rows, and centres the result on the track.
PlacedPicture toStandardHeight(PictureEffectContext& context) {
  constexpr int kRows = 480;
  const Canvas from = wholeFrameAt(context, context.time, context.span);
  if (from.height < 2) return from;
  Surface small = context.surface;
  small.bounds.height = kRows;
  const SharedFrame result = context.drawing.take(small, from.hasAlpha()).frame;
  for (const int parity : {0, 1}) {
    const Frame field = fieldOf(*from.frame(), parity ^ (context.is("first-row", "top") ? 0 : 1));
    context.drawing.scaler.draw(*field, {}, {{}, {kRows / 2.0 / field->height}}, context.surface.kernel,
                                *fieldOf(*result, parity));
  }
  const Mapping centred = Mapping::shift(0, std::floor((from.height - kRows) / 2.0));
  return {result, {}, centred, centred(Area::of(small.bounds)), true, AV_FIELD_TT};
}

const PictureRegistration kFields[] = {
    {"deinterlace", {deinterlace, PictureEffect::Needs::wholeFrames}},
    {"frames-to-fields", {framesToFields, PictureEffect::Needs::wholeFrames}},
    {"fields-to-frames", {fieldsToFrames, PictureEffect::Needs::wholeFrames}},
    {"inverse-telecine", {inverseTelecine, PictureEffect::Needs::wholeFrames}},
    {"decimate", {decimate, PictureEffect::Needs::wholeFrames}},
    {"1080-to-480", {toStandardHeight, PictureEffect::Needs::wholeFrames}},
};

}  // namespace
}  // namespace cutty
