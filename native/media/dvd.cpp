#include "media/dvd.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <iomanip>
#include <sstream>

#include "media/language.h"

namespace cutty {

namespace {

// Reads big-endian numbers at offsets from a position in an IFO file.
class IfoTable {
 public:
  IfoTable(const std::map<std::string, Extent>& files, const std::string& name) : name_(name) {
    if (!files.contains(name)) throw Failure("The DVD lacks " + name + ".");
    bytes_ = std::make_shared<const std::string>(files.at(name).bytes(0, 1 << 23));
  }

  int64_t number(int64_t offset, int size) const {
    if (start_ + offset + size > std::ssize(*bytes_))
      throw Failure(name_ + " of the DVD is damaged: a table lies past its end.");
    int64_t value = 0;
    for (int index = 0; index < size; ++index)
      value = value << 8 | static_cast<uint8_t>((*bytes_)[start_ + offset + index]);
    return value;
  }

  IfoTable at(int64_t offset) const {
    IfoTable inner = *this;
    inner.start_ += offset;
    return inner;
  }

  IfoTable atSectorIn(int64_t offset) const { return at(kSector * number(offset, 4)); }

  // Reads a time: hours, minutes, seconds and frames in BCD, with the rate in the top bits of the last byte.
  Flicks time(int64_t offset) const {
    const auto digits = [&](int index, int mask = 0xff) {
      const int64_t byte = number(offset + index, 1) & mask;
      return (byte >> 4) * 10 + (byte & 15);
    };
    const bool isPal = number(offset + 3, 1) >> 6 == 1;
    return startOfUnit((digits(0) * 3600 + digits(1) * 60 + digits(2)) * (isPal ? 25 : 30) + digits(3, 0x3f),
                       isPal ? AVRational{25, 1} : AVRational{30'000, 1001});
  }

 private:
  std::string name_;
  std::shared_ptr<const std::string> bytes_;
  int64_t start_ = 0;
};

std::string nameInSet(int64_t set, int part, const char* extension) {
  return "VTS_" + std::to_string(100 + set).substr(1) + "_" + std::to_string(part) + extension;
}

// Adds a range of sectors to the title. Sector numbers run on through all the VOB files of a title set.
void addSectors(const std::map<std::string, Extent>& files, int64_t set, int64_t first, int64_t end, DvdTitle& title) {
  int64_t passed = 0;
  for (int part = 1; first < end; ++part) {
    const auto found = files.find(nameInSet(set, part, ".VOB"));
    if (found == files.end()) {
      title.error = "it goes on in " + nameInSet(set, part, ".VOB") + ", which is missing";
      return;
    }
    const Extent& file = found->second;
    const int64_t taken = std::min(end, passed + file.size / kSector) - first;
    if (taken > 0) title.pieces.push_back({file.path, file.offset + (first - passed) * kSector, taken * kSector});
    first += std::max<int64_t>(taken, 0);
    passed += file.size / kSector;
  }
}

std::string languageAt(const IfoTable& attributes) {
  const std::string code{static_cast<char>(attributes.number(2, 1)), static_cast<char>(attributes.number(3, 1))};
  return std::all_of(code.begin(), code.end(), [](char letter) { return letter >= 'a' && letter <= 'z'; })
             ? threeLetterLanguage(code)
             : "";
}

void listStreamsOfTitle(const IfoTable& set, const IfoTable& chain, DvdTitle& title) {
  for (int index = 0; index < 8; ++index) {
    const IfoTable attributes = set.at(0x204 + 8 * index);
    const int64_t control = chain.number(0xc + 2 * index, 1);
    // The first stream id for each coding mode: AC-3, MPEG, PCM or DTS.
    const int first = std::array{0x80, 0x80, 0x1c0, 0x1c0, 0xa0, 0x80, 0x88, 0x80}[attributes.number(0, 1) >> 5];
    if (control >= 0x80) title.languages[first + static_cast<int>(control & 7)] = languageAt(attributes);
  }
  const int64_t video = set.number(0x200, 1);
  const bool isWide = (video >> 2 & 3) == 3;
  for (int index = 0; index < 32; ++index) {
    if (chain.number(0x1c + 4 * index, 1) < 0x80) continue;
    title.subtitles.push_back(0x20 + static_cast<int>(chain.number(0x1c + 4 * index + (isWide ? 1 : 0), 1) & 31));
    title.languages[title.subtitles.back()] = languageAt(set.at(0x256 + 6 * index));
  }
  std::ostringstream header;
  header << "size: 720x" << ((video >> 4 & 3) == 1 ? 576 : 480) << "\npalette: " << std::hex << std::setfill('0');
  for (int index = 0; index < 16; ++index) {
    const auto part = [&](int place) { return static_cast<double>(chain.number(0xa4 + 4 * index + place, 1)); };
    const double luma = 1.164 * (part(1) - 16);
    const double red = part(2) - 128;
    const double blue = part(3) - 128;
    for (const double level : {luma + 1.596 * red, luma - 0.813 * red - 0.392 * blue, luma + 2.017 * blue})
      header << std::setw(2) << std::clamp<long>(std::lround(level), 0, 255);
    header << (index < 15 ? ", " : "\n");
  }
  title.subtitleHeader = header.str();
}

// A title is a list of chapters. Each chapter is a program in a program chain, and a program is a list of cells.
DvdTitle readTitle(const std::map<std::string, Extent>& files, int64_t setNumber, int64_t numberInSet) {
  const IfoTable set(files, nameInSet(setNumber, 0, ".IFO"));
  const IfoTable titles = set.atSectorIn(0xc8);
  const IfoTable chains = set.atSectorIn(0xcc);
  if (numberInSet < 1) throw Failure("The DVD's table of titles is damaged.");
  const int64_t first = titles.number(4 + 4 * numberInSet, 4);
  const int64_t end =
      numberInSet < titles.number(0, 2) ? titles.number(8 + 4 * numberInSet, 4) : titles.number(4, 4) + 1;
  DvdTitle title;
  for (int64_t entry = first; entry + 4 <= std::min(end, first + 4 * 999); entry += 4) {
    const int64_t chainNumber = titles.number(entry, 2);
    const int64_t program = titles.number(entry + 2, 2);
    const IfoTable chain = chains.at(chains.number(4 + 8 * chainNumber, 4));
    if (entry == first) listStreamsOfTitle(set, chain, title);
    const auto firstCellOf = [&](int64_t number) {
      return number > chain.number(2, 1) ? chain.number(3, 1) + 1
                                         : chain.number(chain.number(0xe6, 2) + std::max<int64_t>(number - 1, 0), 1);
    };
    const bool chainGoesOn = entry + 8 <= end && titles.number(entry + 4, 2) == chainNumber;
    title.chapters.push_back(title.length);
    for (int64_t number = std::max<int64_t>(1, firstCellOf(program));
         number < firstCellOf(chainGoesOn ? titles.number(entry + 6, 2) : 256); ++number) {
      const IfoTable cell = chain.at(chain.number(0xe8, 2) + 24 * (number - 1));
      const int64_t placeInBlock = cell.number(0, 1) >> 6;
      title.hasAngles = title.hasAngles || placeInBlock > 0;
      if (placeInBlock > 1) continue;
      title.length += cell.time(4);
      addSectors(files, setNumber, cell.number(8, 4), cell.number(20, 4) + 1, title);
    }
  }
  return title;
}

// A made-up sector with an empty packet for each subtitle stream. Without it, the demuxer would miss streams that start
// late.
std::string subtitleStartSector(const std::vector<int>& subtitles) {
  using namespace std::string_literals;
  std::string sector;
  for (const int id : subtitles) sector += "\0\0\1\xbd\0\5\x81\0\0"s + static_cast<char>(id) + '\0';
  const size_t rest = kSector - sector.size() - 6;
  return sector + "\0\0\1\xbe"s + static_cast<char>(rest >> 8) + static_cast<char>(rest) + std::string(rest, '\xff');
}

class TitleBytes : public ByteSource {
 public:
  explicit TitleBytes(const DvdTitle& title)
      : pieces_(title.pieces), subtitleStart_(subtitleStartSector(title.subtitles)) {
    for (const Extent& piece : pieces_) ends_.push_back(piece.size + (ends_.empty() ? 0 : ends_.back()));
  }

  int64_t size() const override { return ends_.back() + kSector; }

  int read(int64_t position, std::span<uint8_t> into) noexcept override {
    // The made-up sector goes after the first video sector, so that the video stream is not numbered last.
    const int64_t announced = std::min(2 * kSector, ends_.back());
    const int64_t own = position < announced ? position : position - kSector;
    try {
      const size_t index = std::upper_bound(ends_.begin(), ends_.end(), own) - ends_.begin();
      const std::string bytes =
          position >= announced && own < announced
              ? subtitleStart_.substr(position - announced, into.size())
              : pieces_.at(index).bytes(
                    own - ends_[index] + pieces_[index].size,
                    position < announced ? std::min<int64_t>(announced - own, std::ssize(into)) : std::ssize(into));
      std::copy(bytes.begin(), bytes.end(), into.begin());
      return static_cast<int>(bytes.size());
    } catch (const std::exception&) {
      return AVERROR(EIO);
    }
  }

 private:
  std::vector<Extent> pieces_;
  std::vector<int64_t> ends_;
  std::string subtitleStart_;
};

bool isScrambled(const DvdTitle& title) {
  const std::string head = title.pieces.front().bytes(0, 512 * kSector);
  for (size_t at = 0; at + kSector <= head.size(); at += kSector) {
    if (static_cast<uint8_t>(head[at + 0x11]) == 0xe0 && (head[at + 0x14] & 0x30) != 0) return true;
  }
  return false;
}

}  // namespace

std::vector<DvdTitle> titlesOfDisc(const std::string& file) {
  const auto files = discFilesOf(file);
  const std::string name = toUpper(std::filesystem::path(file).filename());
  const int64_t set =
      name.starts_with("VTS_") && name.ends_with(".IFO") ? std::strtol(name.c_str() + 4, nullptr, 10) : 0;
  const IfoTable list =
      set > 0 ? IfoTable(files, name).atSectorIn(0xc8) : IfoTable(files, "VIDEO_TS.IFO").atSectorIn(0xc4);
  std::vector<DvdTitle> titles(std::min<int64_t>(list.number(0, 2), 99));
  for (int index = 0; index < std::ssize(titles); ++index) {
    try {
      titles[index] = set > 0 ? readTitle(files, set, index + 1)
                              : readTitle(files, list.number(14 + 12 * index, 1), list.number(15 + 12 * index, 1));
    } catch (const Failure& failure) {
      titles[index].error = failure.what();
      titles[index].error.pop_back();
    }
    titles[index].number = index + 1;
  }
  if (titles.empty()) throw Failure(file + " lists no titles.");
  return titles;
}

DvdTitle chooseTitle(const std::string& file, const std::string& number) {
  const std::vector<DvdTitle> titles = titlesOfDisc(file);
  const auto chosen = number.empty() ? std::max_element(titles.begin(), titles.end(),
                                                        [](auto& a, auto& b) { return a.length < b.length; })
                                     : std::find_if(titles.begin(), titles.end(),
                                                    [&](auto& each) { return std::to_string(each.number) == number; });
  if (chosen == titles.end())
    throw Failure(file + " has no title " + number + "; it has " + std::to_string(titles.size()) + ".");
  const std::string name = "Title " + std::to_string(chosen->number) + " of " + file;
  if (!chosen->error.empty() || chosen->pieces.empty())
    throw Failure(name + " cannot be read: " + (chosen->error.empty() ? "it is empty" : chosen->error) + ".");
  if (isScrambled(*chosen)) throw Failure(name + " is encrypted (CSS); only unencrypted discs can be read.");
  return *chosen;
}

std::unique_ptr<ByteSource> bytesOfTitle(const DvdTitle& title) { return std::make_unique<TitleBytes>(title); }

void describeTitle(const DvdTitle& title, AVFormatContext& input) {
  for (AVStream* stream : streamsOf(input)) {
    const auto language = title.languages.find(stream->id);
    if (language != title.languages.end() && !language->second.empty())
      av_dict_set(&stream->metadata, "language", language->second.c_str(), 0);
    if (stream->codecpar->codec_id == AV_CODEC_ID_DVD_SUBTITLE)
      setExtradata(*stream->codecpar,
                   {reinterpret_cast<const uint8_t*>(title.subtitleHeader.data()), title.subtitleHeader.size()});
  }
}

}  // namespace cutty
