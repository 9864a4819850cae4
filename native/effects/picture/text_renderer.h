#pragma once

#include <list>
#include <string>
#include <vector>

#include "effects/picture/canvas.h"

namespace cutty {

struct Typesetter;

// Text and how to draw it. Sizes are in the pixels of the picture that is drawn.
struct TextLayout {
  std::string text;
  std::string font;
  double size = 0;
  double outline = 0;
  double shadow = 0;
  bool bold = false;
  bool italic = false;
  // The colours of the letters, their outline and their shadow, as 0xRRGGBBAA.
  std::array<uint32_t, 3> colours{};
  // The alignment: from 0 at the left or the top to 2 at the right or the bottom.
  int across = 0;
  int down = 0;
  // The page within which the text is aligned.
  int width = 0;
  int height = 0;
  int margin = 0;
  bool wraps = true;
  double pixelAspect = 1;
  // Set if the text is ASS markup, as src/project/captions.ts writes it.
  bool isMarkup = false;
  // The size of each line of plain text, as a multiple of `size`. The last also serves the lines after it.
  std::vector<double> lineSizes;
  // The colour of a box behind the text, as 0xRRGGBBAA, and how far the box reaches past the letters.
  uint32_t boxColour = 0;
  double boxPadding = 0;

  bool operator==(const TextLayout&) const = default;
};

// Draws text with libass, in any script that the system has a font for.
class TextRenderer {
 public:
  TextRenderer();
  // Returns only the part of the page that has text, or no frame if there is none. The last few results are cached.
  PlacedPicture set(const TextLayout& layout);

 private:
  PlacedPicture draw(const TextLayout& layout);

  std::shared_ptr<Typesetter> typesetter_;
  FramePool pool_;
  std::list<std::pair<TextLayout, PlacedPicture>> recent_;
};

}  // namespace cutty
