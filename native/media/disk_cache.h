#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace cutty {

// A fingerprint of a file's contents. It changes when the file is rewritten or replaced, but not when it is renamed.
std::string fingerprintOf(const std::string& path);
// Whether two fingerprints are of the same file, and the file has become longer.
bool hasGrown(const std::string& before, const std::string& now);

// Results that are slow to compute and safe to lose. A cache that is damaged or cannot be written is a miss.
class DiskCache {
 public:
  explicit DiskCache(std::filesystem::path folder) : folder_(std::move(folder)) {}

  std::optional<std::string> get(const std::string& name) const;
  void put(const std::string& name, std::string_view bytes) const;

 private:
  void prune() const;

  std::filesystem::path folder_;
};

}  // namespace cutty
