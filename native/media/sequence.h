#pragma once

#include <optional>
#include <string>

namespace cutty {

// Numbered images, named as in shot%04d.png. A file that really has such a name is only a file.
struct Sequence {
  // The rate at which they are read; a plan may show them at another.
  static constexpr int kRate = 25;

  std::string folder;
  std::string prefix;
  std::string number;
  std::string suffix;

  static std::optional<Sequence> named(const std::string& path);
  // With every other percent sign escaped.
  std::string pattern() const;
  // Throws where there are no frames, or some are missing.
  int firstNumber() const;
};

}  // namespace cutty
