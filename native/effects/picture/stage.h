#pragma once

#include <functional>
#include <optional>

#include "compose/footage.h"
#include "effects/picture/canvas.h"
#include "effects/registry.h"

namespace cutty {

// What is asked of a track, or of an effect on it.
struct Want {
  Moment moment;
  // Interlaced footage comes as whole frames, and not a field at a time.
  bool woven = false;
};

class PictureStage;

struct PictureEffect {
  // Unless it says otherwise, an effect is run at the size of the preview, and on fields as if they were frames.
  enum class Needs { nothing, fullSize, wholeFrames };

  Shot (*apply)(PictureStage&);
  Needs needs = Needs::nothing;
  Findings (*analyse)(PictureStage&) = nullptr;
};
using RegisteredPicture = Registered<PictureEffect>;

// Pulls pictures through the effects of a plan's tracks. It lasts for one request.
class PictureRack {
 public:
  // Gives a track's footage, through its camera and transitions.
  using Source = std::function<Shot(const PlanTrack&, const Want&, const Surface&)>;

  // `like` gives the colour and the kernel; `scale` is how many pixels stand for one of a track.
  PictureRack(const Plan& plan, const Surface& like, double scale, Studio& studio, Memories& memories, Task& task,
              Source source)
      : plan_(plan),
        like_(like),
        scale_(scale),
        studio_(studio),
        memories_(memories),
        task_(task.silent()),
        source_(std::move(source)) {}

  // The most that any of the track's effects needs then.
  static PictureEffect::Needs needsOf(const PlanTrack& track, Flicks time);

  Shot pull(Tap tap, const Want& want);
  // Of the effect that comes after the tap.
  Findings analyse(Tap tap, Task& task);

 private:
  friend class PictureStage;
  Surface surfaceOf(const PlanTrack& track) const;

  const Plan& plan_;
  Surface like_;
  double scale_;
  Studio& studio_;
  Memories& memories_;
  Task task_;
  Source source_;
  int depth_ = 0;
};

// All that an effect sees while it makes one picture. Places are in the track's pixels unless a canvas is meant.
class PictureStage {
 public:
  PictureStage(PictureRack& rack, Tap tap, const Want& want, Task& task);

  const PlanEffect& effect;
  const PlanFormat& format;
  const Want want;
  const Flicks time;
  const Flicks span;
  const Surface surface;
  const Area track;
  // How many pixels of a canvas stand for one of the track.
  const double scale;
  Studio& studio;
  Task& task;

  float operator[](std::string_view name) const { return static_cast<float>(effect.curve(name).at(time)); }
  float percent(std::string_view name) const { return (*this)[name] / 100; }
  int whole(std::string_view name) const { return static_cast<int>(std::lround((*this)[name])); }
  bool isOn(std::string_view name) const { return (*this)[name] >= 0.5; }
  bool is(std::string_view name, std::string_view choice) const { return effect.text(name) == choice; }
  Pixel colour(std::string_view name) const;

  // Frames are counted from the start of the effect, at the rate that is asked for.
  int64_t frame() const {
    return std::llround(static_cast<double>(time - effect.placed.start) / static_cast<double>(span));
  }
  Flicks timeOf(int64_t number) const { return time + (number - frame()) * span; }
  int64_t frameCount() const { return frame() + (effect.placed.end - kDust - time) / span + 1; }

  // The request, for another time. Reads with another `reader` get a decoder of their own.
  Want at(Flicks other, size_t reader = 0) const;
  Shot input(const Want& other);
  Shot input() { return input(want); }
  // What goes into the effect on the first other track that shares it.
  std::optional<Shot> shared();

  Canvas canvasOf(const Shot& shot);
  Canvas picture() { return canvasOf(input()); }
  // The last few of these are remembered.
  Canvas picture(const Want& other);
  // Its pixels are not set.
  Canvas blank(bool withAlpha) { return {studio.take(surface, withAlpha).frame, track}; }
  Shot laidOver(const Shot& under, const Shot& over, float opacity = 1, Mode mode = Mode::normal);

  // Kept while the timeline stays the same.
  template <typename Memory>
  Memory& memory() {
    return rack_.memories_.of<Memory>({rack_.plan_.stamp, effect.serial, surface.bounds.width, span, want.woven});
  }
  // Kept while any effect uses it.
  template <typename Tool>
  Tool& tool() {
    return rack_.memories_.of<Tool>({});
  }

  // A canvas whose rows `fill(channel, y, row)` sets.
  template <typename Fill>
  Canvas paintRows(bool withAlpha, Fill fill) {
    Canvas result = blank(withAlpha);
    studio.workers.eachRow(result.height, 4 * result.width, [&](int y, Workers::Scratch&) {
      for (int channel = 0; channel < result.channels; ++channel) fill(channel, y, result.row(channel, y));
    });
    return result;
  }

  // A canvas whose pixels are `pixelAt(x, y)`.
  template <typename PixelAt>
  Canvas paint(bool withAlpha, PixelAt pixelAt) {
    Canvas result = blank(withAlpha);
    studio.workers.eachRow(result.height, 8 * result.width, [&](int y, Workers::Scratch& scratch) {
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

  // Each pixel through `change`. Colours are held between black and white, except in the float model.
  template <typename Change>
  Canvas recolour(const Canvas& from, Change change, bool makesAlpha = false) {
    const float most = format.model == ColourModel::real ? 1e6F : 1;
    return paint(makesAlpha || from.hasAlpha(), [&from, change, most](int x, int y) {
      return change(from.at(x, y)).each([most](float level) { return std::min(std::max(level, 1 - most), most); });
    });
  }

 private:
  PictureRack& rack_;
  Tap tap_;
};

}  // namespace cutty
