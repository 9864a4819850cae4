// The fields are those of ITU-T H.264, section 7.3.
#include "splice/h264_restart.h"

#include <algorithm>
#include <array>

namespace cutty {
namespace {

enum SliceType { kPredicted = 0, kBidirectional = 1, kIntra = 2 };
constexpr int kIdr = 5;

void skipScalingLists(BitReader& set, int count) {
  for (int list = 0; list < count; ++list) {
    if (!set.flag()) continue;
    int scale = 8;
    for (int entry = 0; entry < (list < 6 ? 16 : 64) && scale != 0; ++entry) scale = (scale + set.signedGolomb()) & 255;
  }
}

void skipGolombs(BitReader& header, int count) {
  for (; count > 0; --count) header.golomb();
}

// Long enough for any header, and ending where the escaping of the rest does not depend on it.
size_t headLength(ByteSpan slice) {
  size_t length = std::min<size_t>(slice.size(), 1024);
  while (length < slice.size() && slice[length - 1] <= 3) ++length;
  return length;
}

}  // namespace

// What the parameter sets say about the layout of a slice's header.
struct H264Restart::Coding {
  int frameNumberBits = 0;
  // 0 where the order follows from the frame number.
  int orderCountBits = 0;
  bool hasChroma = true;
  bool mayBeField = false;
  bool arithmetic = false;
  bool hasBottomOrder = false;
  std::array<int, 2> references{};
  std::array<bool, 2> weighted{};
  bool hasDeblocking = false;

  Coding(const ParameterSets& sets, int pictureSetId) {
    const Bytes raw = unescaped(sets.find(8, pictureSetId));
    BitReader set(raw);
    set.skip(8);
    set.golomb();
    readSequence(unescaped(sets.find(7, set.golomb())));
    arithmetic = set.flag();
    hasBottomOrder = set.flag();
    if (set.golomb() != 0) throw Unspliceable();  // slice groups
    for (int& count : references) count = set.golomb() + 1;
    weighted[kPredicted] = set.flag();
    weighted[kBidirectional] = set.bits(2) == 1;
    skipGolombs(set, 3);
    hasDeblocking = set.flag();
    if ((set.bits(2) & 1) != 0) throw Unspliceable();  // redundant pictures
  }

  void readSequence(const Bytes& raw) {
    BitReader set(raw);
    const uint32_t profile = set.bits(32) >> 16 & 255;
    set.golomb();
    if (profile != 66 && profile != 77 && profile != 88) {
      const int chroma = set.golomb();
      if (chroma == 3 && set.flag()) throw Unspliceable();  // separate colour planes
      hasChroma = chroma != 0;
      skipGolombs(set, 2);
      set.skip(1);
      if (set.flag()) skipScalingLists(set, chroma == 3 ? 12 : 8);
    }
    frameNumberBits = set.golomb() + 4;
    const int orderType = set.golomb();
    if (orderType == 0) orderCountBits = set.golomb() + 4;
    if (orderType == 1 || frameNumberBits > 16 || orderCountBits > 16) throw Unspliceable();
    set.golomb();
    set.skip(1);
    skipGolombs(set, 2);
    mayBeField = !set.flag();
  }
};

struct H264Restart::Slice {
  int type = kIntra;
  bool wasIdr = false;
  bool isIdr = false;
  bool field = false;

  // Fields are numbered two to a frame.
  int pictureNumber(int age) const { return field ? 2 * age + 1 : age; }
};

bool isIntraSlice(ByteSpan slice) {
  const Bytes raw = unescaped(slice.first(std::min<size_t>(slice.size(), 16)));
  BitReader header(raw);
  header.skip(8);
  header.golomb();
  return header.golomb() % 5 == kIntra;
}

Bytes H264Restart::rewrite(ByteSpan unit, const ParameterSets& sets) {
  size_t length = headLength(unit);
  Bytes raw = unescaped(unit.first(length));
  BitReader start(raw);
  const bool isReference = start.bits(3) != 0;
  Slice slice{.wasIdr = start.bits(5) == kIdr};
  const bool startsPicture = start.golomb() == 0;
  slice.type = start.golomb() % 5;
  finished_ = finished_ || (startsPicture && (resetting_ || (slice.wasIdr && origin_)));
  if (finished_) return {unit.begin(), unit.end()};

  const Coding coding(sets, start.golomb());
  // Without arithmetic coding the data starts at any bit, so all of it moves with the header.
  if (!coding.arithmetic) raw = unescaped(unit.first(length = unit.size()));
  BitEditor header(raw);
  header.skip(start.position());
  renumber(header, coding, slice);
  if (slice.type > kIntra || (slice.isIdr && (slice.type != kIntra || !isReference))) throw Unspliceable();

  if (slice.type != kIntra) {
    const int lists = slice.type == kBidirectional ? 2 : 1;
    if (slice.type == kBidirectional) header.skip(1);
    std::array<int, 2> references = coding.references;
    if (header.flag()) std::generate_n(references.begin(), lists, [&] { return header.golomb() + 1; });
    for (int list = 0; list < lists; ++list) redirectList(header, coding, slice);
    if (coding.weighted.at(slice.type)) {
      skipGolombs(header, coding.hasChroma ? 2 : 1);
      for (int entry = references[0] + (lists == 2 ? references[1] : 0); entry > 0; --entry) {
        if (header.flag()) skipGolombs(header, 2);
        if (coding.hasChroma && header.flag()) skipGolombs(header, 4);
      }
    }
  }
  if (isReference) redirectMarking(header, slice);
  skipGolombs(header, coding.arithmetic && slice.type != kIntra ? 2 : 1);
  if (coding.hasDeblocking && header.golomb() != 1) skipGolombs(header, 2);

  size_t end = 8 * raw.size();
  if (coding.arithmetic) {
    header.dropBits(static_cast<int>(-header.position() % 8));
    while (!header.out().aligned()) header.out().bits(1, 1);
  } else {
    end -= std::countr_zero(raw.back());
  }
  Bytes result = escaped(header.finish(end));
  if (slice.isIdr) result[0] = (result[0] & 0xe0) | kIdr;
  append(result, unit.subspan(length));
  return result;
}

void H264Restart::renumber(BitEditor& header, const Coding& coding, Slice& slice) {
  const uint32_t frameNumber = header.dropBits(coding.frameNumberBits);
  const bool first = !origin_;
  if (first) origin_ = Origin{frameNumber, 0, false};
  const auto step = static_cast<int>((frameNumber - origin_->frameNumber - age_) % (1U << coding.frameNumberBits));
  if (age_ == 0 && step > 0) dropped_ = step - 1;
  age_ += step;
  header.out().bits(age_ - dropped_, coding.frameNumberBits);

  slice.field = coding.mayBeField && header.flag();
  const bool bottomField = slice.field && header.flag();
  if (first) origin_->bottomField = bottomField;
  slice.isIdr = age_ == 0 && bottomField == origin_->bottomField;
  if (slice.wasIdr) header.dropGolomb();
  // Encoders count from 0, and two IDRs in a row must differ.
  if (slice.isIdr) header.out().golomb(0xffff);

  if (coding.orderCountBits == 0) return;
  const uint32_t orderCount = header.dropBits(coding.orderCountBits);
  if (first) origin_->orderCount = orderCount;
  header.out().bits(orderCount - origin_->orderCount, coding.orderCountBits);
  if (coding.hasBottomOrder && !slice.field) header.golomb();
}

// A picture's new number; nothing if it is no longer in the stream.
std::optional<int> H264Restart::moved(int pictureNumber, const Slice& slice) const {
  const int age = slice.field ? pictureNumber >> 1 : pictureNumber;
  if (age == 0) return pictureNumber;
  return age > dropped_ ? std::optional(pictureNumber - dropped_ * (slice.field ? 2 : 1)) : std::nullopt;
}

// Each entry names a picture by its distance from the entry before, modulo the range of numbers.
void H264Restart::redirectList(BitEditor& header, const Coding& coding, const Slice& slice) const {
  if (!header.flag()) return;
  const int range = (slice.field ? 2 : 1) << coding.frameNumberBits;
  const int current = slice.pictureNumber(age_);
  int oldPrevious = current;
  int newPrevious = slice.pictureNumber(age_ - dropped_);
  while (true) {
    const int operation = header.dropGolomb();
    if (operation >= 2) {
      header.out().golomb(operation);
      if (operation == 3) return;
      header.golomb();
      continue;
    }
    const int distance = header.dropGolomb() % range + 1;
    oldPrevious = current - ((current - oldPrevious + (operation == 0 ? distance : -distance)) & (range - 1));
    const std::optional<int> target = moved(oldPrevious, slice);
    if (!target) throw Unspliceable();
    header.out().golomb(*target > newPrevious ? 1 : 0);
    header.out().golomb((std::abs(*target - newPrevious) - 1) & (range - 1));
    newPrevious = *target;
  }
}

void H264Restart::redirectMarking(BitEditor& header, const Slice& slice) {
  if (slice.wasIdr) return header.skip(2);
  BitWriter discarded;
  const bool listed = header.dropBits(1) != 0;
  BitWriter& out = slice.isIdr ? discarded : header.out();
  if (slice.isIdr) header.out().bits(0, 2);
  out.bits(listed ? 1 : 0, 1);
  for (int operation = listed ? -1 : 0; operation != 0;) {
    operation = header.dropGolomb();
    if (operation == 1 || operation == 3) {
      const std::optional<int> target = moved(slice.pictureNumber(age_) - header.dropGolomb() - 1, slice);
      if (!target && operation == 1) continue;
      if (!target) throw Unspliceable();
      out.golomb(operation);
      out.golomb(slice.pictureNumber(age_ - dropped_) - *target - 1);
    } else {
      out.golomb(operation);
    }
    if (operation == 5) resetting_ = true;
    if (operation >= 2 && operation != 5) out.golomb(header.dropGolomb());
  }
}

}  // namespace cutty
