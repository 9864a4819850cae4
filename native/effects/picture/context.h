// What a video effect is, what it is given, and how pictures are pulled through a track's effects.
#pragma once

#include <functional>
#include <optional>

#include "compose/footage_reader.h"
#include "effects/picture/canvas.h"
#include "effects/registry.h"

namespace cutty {

// A request for one picture from a track, or from an effect on it.
struct FrameRequest {
  Moment moment;
  // Set to get interlaced footage as whole frames, rather than a field at a time.
  bool wholeFrames = false;
};

class PictureEffectContext;

struct PictureEffect {
  // By default, an effect runs at the size of the preview, and on fields as if they were frames.
  enum class Needs { nothing, fullSize, wholeFrames };

  PlacedPicture (*apply)(PictureEffectContext&);
  Needs needs = Needs::nothing;
  AnalysisResult (*analyse)(PictureEffectContext&) = nullptr;
};
using PictureRegistration = EffectRegistration<PictureEffect>;

// Pulls pictures through the effects of a plan's tracks. One runner serves one request.
class PictureEffectRunner {
 public:
  // Returns a track's footage, with its camera and transitions applied.
  using Source = std::function<PlacedPicture(const PlanTrack&, const FrameRequest&, const Surface&)>;

  // `like` supplies the colour space and the scaling kernel. `scale` is the number of pixels drawn for each of a
  // track's.
  PictureEffectRunner(const Plan& plan, const Surface& like, double scale, DrawContext& drawing,
                      EffectStateCache& effectStates, Task& task, Source source)
      : plan_(plan),
        like_(like),
        scale_(scale),
        drawing_(drawing),
        effectStates_(effectStates),
        task_(task.silent()),
        source_(std::move(source)) {}

  // The strongest need among the track's effects at `time`.
  static PictureEffect::Needs needsOf(const PlanTrack& track, Flicks time);

  PlacedPicture pull(Tap tap, const FrameRequest& request);
  // Runs the analysis of the effect that comes after `tap`.
  AnalysisResult analyse(Tap tap, Task& task);

 private:
  friend class PictureEffectContext;
  Surface surfaceOf(const PlanTrack& track) const;

  const Plan& plan_;
  Surface like_;
  double scale_;
  DrawContext& drawing_;
  EffectStateCache& effectStates_;
  Task task_;
  Source source_;
  int depth_ = 0;
};

// Everything that an effect can use while it makes one picture: its parameters, its input and drawing helpers.
// Positions are in the track's pixels, except on a canvas.
class PictureEffectContext {
 public:
  PictureEffectContext(PictureEffectRunner& runner, Tap tap, const FrameRequest& request, Task& task);

  const PlanEffect& effect;
  const PlanFormat& format;
  const FrameRequest request;
  const Flicks time;
  const Flicks span;
  const Surface surface;
  const Area track;
  // The number of canvas pixels for each of the track's pixels.
  const double scale;
  DrawContext& drawing;
  Task& task;

  float operator[](std::string_view name) const { return static_cast<float>(effect.curve(name).at(time)); }
  float percent(std::string_view name) const { return (*this)[name] / 100; }
  int whole(std::string_view name) const { return static_cast<int>(std::lround((*this)[name])); }
  bool isOn(std::string_view name) const { return (*this)[name] >= 0.5; }
  bool is(std::string_view name, std::string_view choice) const { return effect.text(name) == choice; }
  Pixel colour(std::string_view name) const;
  // The colour as 0xRRGGBBAA.
  uint32_t packedColour(std::string_view name) const;

  // The number of the current frame, counted from the start of the effect at the requested rate.
  int64_t frame() const {
    return std::llround(static_cast<double>(time - effect.placed.start) / static_cast<double>(span));
  }
  Flicks timeOf(int64_t number) const { return time + (number - frame()) * span; }
  int64_t frameCount() const { return frame() + (effect.placed.end - kTimeEpsilon - time) / span + 1; }

  // The same request for another time. Reads with a different `reader` get a decoder of their own.
  FrameRequest at(Flicks other, size_t reader = 0) const;
  PlacedPicture input(const FrameRequest& other);
  PlacedPicture input() { return input(request); }
  // The effect's input on the first other track that shares it.
  std::optional<PlacedPicture> shared();

  Canvas canvasOf(const PlacedPicture& shot);
  Canvas picture() { return canvasOf(input()); }
  // The input for another request, as a canvas. The last few are cached.
  Canvas picture(const FrameRequest& other);
  // A canvas whose pixels are uninitialised.
  Canvas blank(bool withAlpha) { return {drawing.take(surface, withAlpha).frame, track}; }
  PlacedPicture composite(const PlacedPicture& under, const PlacedPicture& over, float opacity = 1,
                          Mode mode = Mode::normal);

  // This effect's state, which is kept between requests until the timeline changes.
  template <typename State>
  State& state() {
    return runner_.effectStates_.of<State>(
        {runner_.plan_.stamp, effect.serial, surface.bounds.width, span, request.wholeFrames});
  }
  // An object that all effects share, which is kept for as long as any of them uses it.
  template <typename Tool>
  Tool& tool() {
    return runner_.effectStates_.of<Tool>({});
  }

  // Makes a canvas by calling `fill(channel, y, row)` for each row.
  template <typename Fill>
  Canvas paintRows(bool withAlpha, Fill fill) {
    Canvas result = blank(withAlpha);
    drawing.workers.eachRow(result.height, 4 * result.width, [&](int y, ThreadPool::Scratch&) {
      for (int channel = 0; channel < result.channels; ++channel) fill(channel, y, result.row(channel, y));
    });
    return result;
  }

  // Makes a canvas by calling `pixelAt(x, y)` for each pixel.
  template <typename PixelAt>
  Canvas paint(bool withAlpha, PixelAt pixelAt) {
    Canvas result = blank(withAlpha);
    drawing.workers.eachRow(result.height, 8 * result.width, [&](int y, ThreadPool::Scratch& scratch) {
      const int width = result.width;
      const std::array rows{result.row(0, y), result.row(1, y), result.row(2, y),
                            withAlpha ? result.row(kAlphaPlane, y) : scratch.row(0, width)};
      for (int x = 0; x < width; ++x) {
        const Pixel pixel = pixelAt(x, y);
        const float alpha = withAlpha ? unitRange(pixel.alpha) : 1;
        rows[0][x] = pixel.red * alpha;
        rows[1][x] = pixel.green * alpha;
        rows[2][x] = pixel.blue * alpha;
        rows[3][x] = alpha;
      }
    });
    return result;
  }

  // Applies `change` to each pixel. Colours are clamped between black and white, except in the float colour model.
  template <typename Change>
  Canvas recolour(const Canvas& from, Change change, bool makesAlpha = false) {
    const float most = format.model == ColourModel::real ? 1e6F : 1;
    return paint(makesAlpha || from.hasAlpha(), [&from, change, most](int x, int y) {
      return change(from.at(x, y)).each([most](float level) { return std::min(std::max(level, 1 - most), most); });
    });
  }

 private:
  PictureEffectRunner& runner_;
  Tap tap_;
};

}  // namespace cutty
