#include "media/disc_files.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

extern "C" {
#include <libavutil/avstring.h>
#include <libavutil/intreadwrite.h>
}

namespace cutty {

namespace {

constexpr int64_t kVolumeDescriptor = 16 * kSector;

// Reads a directory record of ISO 9660, which every DVD has alongside UDF.
Extent extentOfRecord(const std::string& image, std::string_view record) {
  return {image, kSector * AV_RL32(record.data() + 2), AV_RL32(record.data() + 10)};
}

std::map<std::string, Extent> entriesOfFolder(const Extent& folder) {
  constexpr size_t kNameAt = 33;
  std::map<std::string, Extent> entries;
  const std::string records = folder.bytes(0, 1 << 20);
  for (size_t at = 0; at + kNameAt < records.size();) {
    const std::string_view record = std::string_view(records).substr(at, static_cast<uint8_t>(records[at]));
    // No record crosses into the next sector.
    at = record.size() > kNameAt ? at + record.size() : (at / kSector + 1) * kSector;
    if (record.size() <= kNameAt) continue;
    const std::string_view name = record.substr(kNameAt, static_cast<uint8_t>(record[kNameAt - 1]));
    entries[toUpper(std::string(name.substr(0, name.find(';'))))] = extentOfRecord(folder.path, record);
  }
  return entries;
}

}  // namespace

std::string toUpper(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(), av_toupper);
  return text;
}

std::string Extent::bytes(int64_t from, int64_t most) const {
  std::string read(std::clamp<int64_t>(size - from, 0, most), '\0');
  std::ifstream file(path, std::ios::binary);
  file.seekg(offset + from).read(read.data(), std::ssize(read));
  read.resize(file.gcount());
  return read;
}

bool isDisc(const std::string& file) {
  const std::string extension = toUpper(std::filesystem::path(file).extension());
  const Extent whole{file, 0, INT64_MAX};
  return extension == ".IFO" ? whole.bytes(0, 9) == "DVDVIDEO-"
                             : extension == ".ISO" && whole.bytes(kVolumeDescriptor + 1, 5) == "CD001";
}

std::map<std::string, Extent> discFilesOf(const std::string& file) {
  if (toUpper(file).ends_with(".ISO")) {
    const std::string root = Extent{file, 0, INT64_MAX}.bytes(kVolumeDescriptor + 156, 34) + std::string(34, '\0');
    const auto top = entriesOfFolder(extentOfRecord(file, root));
    if (!top.contains("VIDEO_TS"))
      throw Failure(file + " is a disc with no VIDEO_TS folder, so it is not a video DVD.");
    return entriesOfFolder(top.at("VIDEO_TS"));
  }
  std::map<std::string, Extent> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(std::filesystem::path(file).parent_path(), ignored)) {
    if (entry.is_regular_file(ignored))
      files[toUpper(entry.path().filename())] = {entry.path(), 0, static_cast<int64_t>(entry.file_size(ignored))};
  }
  return files;
}

}  // namespace cutty
