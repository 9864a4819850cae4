#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "media/hardware.h"
#include "media/live_feed.h"
#include "media/media_file.h"

namespace cutty {

// The media files in use. Each is probed once, and again only if it changes on disk.
class MediaLibrary {
 public:
  MediaLibrary(DiskCache cache, InputRules rules) : cache_(std::move(cache)), rules_(std::move(rules)) {}

  // Unless `afresh` is set, a file that has only grown is not probed again, or a recording would be for every frame.
  std::shared_ptr<const MediaFile> open(const std::string& path, Task& task, bool afresh = false) {
    InputOptions reading(path, rules_);
    const std::string identity = fingerprintOf(path) + reading.digest;
    {
      const std::lock_guard lock(lock_);
      const auto known = files_.find(path);
      if (known != files_.end() &&
          (known->second->identity() == identity || (!afresh && hasGrown(known->second->identity(), identity))))
        return known->second;
    }
    auto file = std::make_shared<const MediaFile>(path, std::move(reading), cache_, task);
    const std::lock_guard lock(lock_);
    return files_[path] = file;
  }

  // A sentence for each file in which damage has been met since the last call.
  std::vector<std::string> takeDamage() {
    const std::lock_guard lock(lock_);
    std::vector<std::string> sentences;
    for (const auto& [path, file] : files_) {
      if (const std::string places = file->damage().take(); !places.empty())
        sentences.push_back(
            std::string(path).append(" is damaged near ").append(places).append("; what is left there is used."));
    }
    return sentences;
  }

  LiveFeed live;

  // The device for decoding; null for software.
  std::shared_ptr<HardwareDevice> hardware() {
    const std::lock_guard lock(lock_);
    return hardware_;
  }
  void decodeWith(std::shared_ptr<HardwareDevice> hardware) {
    const std::lock_guard lock(lock_);
    hardware_ = std::move(hardware);
  }

 private:
  const DiskCache cache_;
  const InputRules rules_;
  // Guards everything below. It is not held while probing, which may take long.
  std::mutex lock_;
  std::map<std::string, std::shared_ptr<const MediaFile>> files_;
  std::shared_ptr<HardwareDevice> hardware_;
};

}  // namespace cutty
