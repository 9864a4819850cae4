#include "media/disk_cache.h"

#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <sstream>
#include <vector>

#include "media/av.h"
#include "media/input_options.h"
#include "media/sequence.h"

namespace cutty {
namespace {

namespace fs = std::filesystem;

constexpr uintmax_t kMaxCacheBytes = uintmax_t{1} << 30;

std::string checksumOf(std::string_view bytes) {
  return std::to_string(crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()));
}

// Demuxers and decoders give other results from one FFmpeg to the next, and machines may share a cache.
std::string fileNameOf(const std::string& name) {
  return std::to_string(avformat_version()) + "-" + std::to_string(avcodec_version()) + "-" + name;
}

}  // namespace

std::string fingerprintOf(const std::string& path) {
  if (const auto sequence = Sequence::named(path)) {
    std::error_code ignored;
    const auto changed = fs::last_write_time(sequence->folder, ignored).time_since_epoch().count();
    return checksumOf(path) + "-" + std::to_string(changed);
  }
  struct stat status {};
  if (stat(MediaName(path).file.c_str(), &status) != 0) check(AVERROR(errno), "Cannot open " + path);
  if (!S_ISREG(status.st_mode)) throw Failure(path + " is not a regular file.");
  std::ostringstream name;
  name << std::hex << status.st_dev << '-' << status.st_ino << '-' << status.st_size << '-' << status.st_mtim.tv_sec
       << '-' << status.st_mtim.tv_nsec;
  return name.str();
}

bool hasGrown(const std::string& before, const std::string& now) {
  const size_t sizeAt = before.find('-', before.find('-') + 1) + 1;
  const auto sizeIn = [&](const std::string& identity) { return std::strtoll(identity.c_str() + sizeAt, nullptr, 16); };
  return sizeAt > 0 && before.compare(0, sizeAt, now, 0, sizeAt) == 0 && sizeIn(now) > sizeIn(before);
}

std::optional<std::string> DiskCache::get(const std::string& name) const {
  std::ifstream file(folder_ / fileNameOf(name), std::ios::binary);
  std::string checksum;
  if (!std::getline(file, checksum)) return std::nullopt;
  std::ostringstream rest;
  rest << file.rdbuf();
  std::string bytes = std::move(rest).str();
  if (checksum != checksumOf(bytes)) return std::nullopt;
  return bytes;
}

void DiskCache::put(const std::string& name, std::string_view bytes) const {
  std::error_code ignored;
  fs::create_directories(folder_, ignored);
  const fs::path draft = folder_ / (fileNameOf(name) + "." + std::to_string(gettid()));
  std::ofstream file(draft, std::ios::binary);
  file << checksumOf(bytes) << '\n' << bytes;
  file.close();
  if (file) fs::rename(draft, folder_ / fileNameOf(name), ignored);
  fs::remove(draft, ignored);
  prune();
}

void DiskCache::prune() const {
  std::error_code ignored;
  std::vector<std::pair<fs::file_time_type, fs::path>> files;
  for (const auto& entry : fs::directory_iterator(folder_, ignored)) {
    files.emplace_back(entry.last_write_time(ignored), entry.path());
  }
  std::sort(files.rbegin(), files.rend());
  uintmax_t total = 0;
  for (const auto& [time, path] : files) {
    std::error_code vanished;
    const uintmax_t size = fs::file_size(path, vanished);
    if (!vanished) total += size;
    if (total > kMaxCacheBytes) fs::remove(path, ignored);
  }
}

}  // namespace cutty
