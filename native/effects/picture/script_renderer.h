#pragma once

#include <string>
#include <vector>

#include "effects/picture/typesetter.h"

namespace cutty {

// Draws the events of an ASS script with the script's own styles.
class ScriptRenderer {
 public:
  // Each line of `cues` has four times in milliseconds, each followed by a space: when the cue appears and disappears,
  // and when its event starts and ends. Then comes the event, as Matroska stores it. `video` is the size that the
  // script is for, and `page` the size to draw at. Returns no frame if nothing is shown.
  PlacedPicture draw(const std::string& header, const std::string& cues, int64_t milliseconds, Rectangle video,
                     Rectangle page);

 private:
  struct Event {
    int64_t start = 0;
    int64_t end = 0;
    std::string fields;

    bool operator==(const Event&) const = default;
  };
  static std::vector<Event> eventsAt(const std::string& cues, int64_t milliseconds);

  Typesetter typesetter_;
  FramePool pool_;
  // What was last drawn. The picture is used again while libass reports no change.
  std::string header_;
  std::vector<Event> events_;
  Rectangle page_{};
  Typesetter::Track track_{nullptr, nullptr};
  PlacedPicture picture_;
};

}  // namespace cutty
