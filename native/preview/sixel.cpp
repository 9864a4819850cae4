#include "preview/sixel.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace cutty {
namespace {

void writeNumber(char prefix, int number, std::string& out) {
  std::array<char, 12> digits{prefix};
  out.append(digits.data(), std::to_chars(digits.data() + 1, digits.data() + digits.size(), number).ptr);
}

void writeRun(uint8_t pattern, int count, std::string& out) {
  if (count > 3) {
    writeNumber('!', count, out);
    count = 1;
  }
  for (; count > 0; --count) out.push_back(static_cast<char>('?' + pattern));
}

}  // namespace

std::string SixelEncoder::encode(const std::vector<Rgb>& colours, const std::vector<uint8_t>& indices, int stride,
                                 Rectangle part) {
  const auto rowAt = [&](int y) { return indices.data() + static_cast<size_t>(part.y + y) * stride + part.x; };
  std::array<bool, 256> used{};
  for (int y = 0; y < part.height; ++y)
    std::for_each_n(rowAt(y), part.width, [&](uint8_t index) { used[index] = true; });
  std::string out = "\"1;1";
  writeNumber(';', part.width, out);
  writeNumber(';', part.height, out);
  // Registers are numbered without gaps: tmux writes an invalid colour for each gap, and xterm then shows nothing.
  int registers = 0;
  for (size_t number = 0; number < colours.size(); ++number) {
    if (!used[number]) continue;
    const Rgb colour = colours[number];
    registerOf_[number] = static_cast<uint8_t>(registers);
    writeNumber('#', registers++, out);
    out += ";2";
    for (const int component : {colour.red, colour.green, colour.blue})
      writeNumber(';', (component * 100 + 127) / 255, out);
  }
  patterns_.assign(colours.size() * part.width, 0);
  for (int top = 0; top < part.height; top += kBandHeight) {
    if (top > 0) out.push_back('-');
    findStrokes(rowAt(top), stride, part.width, std::min(kBandHeight, part.height - top));
    writeBand(part.width, out);
  }
  return out;
}

void SixelEncoder::findStrokes(const uint8_t* band, int stride, int width, int rows) {
  // Beyond this, a hole is better left to another colour's stroke.
  constexpr int kLongestHole = 8;
  std::array<int, 256> lastStroke{};
  lastStroke.fill(-1);
  strokes_.clear();
  for (int x = 0; x < width; ++x) {
    for (int row = 0; row < rows; ++row) {
      const int colour = band[row * stride + x];
      patterns_[colour * width + x] |= 1 << row;
      int& last = lastStroke[colour];
      if (last >= 0 && x - strokes_[last].end <= kLongestHole) {
        strokes_[last].end = x + 1;
      } else {
        last = static_cast<int>(strokes_.size());
        strokes_.push_back({x, x + 1, colour});
      }
    }
  }
}

// Each pass across the band draws as many strokes as fit side by side.
void SixelEncoder::writeBand(int width, std::string& out) {
  int selected = -1;
  while (!strokes_.empty()) {
    int x = 0;
    size_t kept = 0;
    for (const Stroke stroke : strokes_) {
      if (stroke.start < x) {
        strokes_[kept++] = stroke;
        continue;
      }
      if (stroke.colour != selected) writeNumber('#', registerOf_[stroke.colour], out);
      selected = stroke.colour;
      writeRun(0, stroke.start - x, out);
      uint8_t* patterns = patterns_.data() + static_cast<size_t>(stroke.colour) * width;
      for (x = stroke.start; x < stroke.end;) {
        const int start = x;
        while (x < stroke.end && patterns[x] == patterns[start]) ++x;
        writeRun(patterns[start], x - start, out);
      }
      std::fill(patterns + stroke.start, patterns + stroke.end, 0);
    }
    strokes_.resize(kept);
    if (kept > 0) out.push_back('$');
  }
}

}  // namespace cutty
