#pragma once

#include <optional>
#include <string>

namespace cutty {

// Numbered images, named as in shot%04d.png. If a file really has such a name, it is not a sequence.
struct Sequence {
  // The rate at which the images are read. A plan may show them at another.
  static constexpr int kRate = 25;

  std::string folder;
  std::string prefix;
  std::string number;
  std::string suffix;

  static std::optional<Sequence> named(const std::string& path);
  // The pattern for FFmpeg's image2 demuxer, with literal percent signs escaped.
  std::string pattern() const;
  // Throws if there are no images, or if some numbers are missing.
  int firstNumber() const;
};

}  // namespace cutty
