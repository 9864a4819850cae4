// The syntax is that of ITU-T H.264, section 7.3.
#include "splice/h264_restart.h"

#include <algorithm>
#include <array>

#include "splice/standards.h"

namespace cutty {
namespace {

void skipScalingLists(BitReader& set, int count) {
  for (int list = 0; list < count; ++list) {
    if (!set.flag()) continue;
    int scale = 8;
    for (int entry = 0; entry < (list < 6 ? 16 : 64) && scale != 0; ++entry) scale = (scale + set.se()) & 255;
  }
}

void skipUes(BitReader& header, int count) {
  for (; count > 0; --count) header.ue();
}

// How many bytes of a slice to unescape: enough for any header, and ending where the emulation prevention of the rest
// does not depend on them.
size_t headLength(ByteSpan slice) {
  size_t length = std::min<size_t>(slice.size(), 1024);
  while (length < slice.size() && slice[length - 1] <= 3) ++length;
  return length;
}

}  // namespace

// What the active SPS and PPS say about the layout of a slice header.
struct H264Restart::ActiveParameters {
  int log2MaxFrameNum = 0;
  // 0 if pic_order_cnt_type is 2, where the order follows from frame_num.
  int log2MaxPicOrderCntLsb = 0;
  bool hasChroma = true;
  bool mayBeField = false;
  bool entropyCodingMode = false;
  bool bottomFieldPicOrderPresent = false;
  std::array<int, 2> numRefIdxActive{};
  std::array<bool, 2> weighted{};
  bool deblockingFilterControlPresent = false;

  ActiveParameters(const ParameterSets& sets, int ppsId) {
    const Bytes raw = nalToRbsp(sets.find(h264::kPps, ppsId));
    BitReader set(raw);
    set.skip(8);
    set.ue();
    readSps(nalToRbsp(sets.find(h264::kSps, set.ue())));
    entropyCodingMode = set.flag();
    bottomFieldPicOrderPresent = set.flag();
    if (set.ue() != 0) throw Unspliceable();  // num_slice_groups_minus1
    for (int& count : numRefIdxActive) count = set.ue() + 1;
    weighted[h264::kSliceP] = set.flag();
    weighted[h264::kSliceB] = set.bits(2) == 1;
    skipUes(set, 3);
    deblockingFilterControlPresent = set.flag();
    if ((set.bits(2) & 1) != 0) throw Unspliceable();  // redundant_pic_cnt_present_flag
  }

  void readSps(const Bytes& raw) {
    BitReader set(raw);
    const uint32_t profile = set.bits(32) >> 16 & 255;
    set.ue();
    if (profile != h264::kBaseline && profile != h264::kMain && profile != h264::kExtended) {
      const int chroma = set.ue();
      if (chroma == 3 && set.flag()) throw Unspliceable();  // separate_colour_plane_flag
      hasChroma = chroma != 0;
      skipUes(set, 2);
      set.skip(1);
      if (set.flag()) skipScalingLists(set, chroma == 3 ? 12 : 8);
    }
    log2MaxFrameNum = set.ue() + 4;
    const int picOrderCntType = set.ue();
    if (picOrderCntType == 0) log2MaxPicOrderCntLsb = set.ue() + 4;
    if (picOrderCntType == 1 || log2MaxFrameNum > 16 || log2MaxPicOrderCntLsb > 16) throw Unspliceable();
    set.ue();
    set.skip(1);
    skipUes(set, 2);
    mayBeField = !set.flag();
  }
};

struct H264Restart::Slice {
  int type = h264::kSliceI;
  bool wasIdr = false;
  bool isIdr = false;
  bool field = false;

  // PicNum, as in section 8.2.4.1. Fields are numbered two to a frame.
  int picNum(int frameNumOffset) const { return field ? 2 * frameNumOffset + 1 : frameNumOffset; }
};

bool isIntraSlice(ByteSpan slice) {
  const Bytes raw = nalToRbsp(slice.first(std::min<size_t>(slice.size(), 16)));
  BitReader header(raw);
  header.skip(8);
  header.ue();
  return header.ue() % 5 == h264::kSliceI;
}

Bytes H264Restart::rewrite(ByteSpan unit, const ParameterSets& sets) {
  size_t length = headLength(unit);
  Bytes raw = nalToRbsp(unit.first(length));
  BitReader start(raw);
  const bool isReference = start.bits(3) != 0;
  Slice slice{.wasIdr = start.bits(5) == h264::kIdrSlice};
  const bool startsPicture = start.ue() == 0;
  slice.type = start.ue() % 5;
  finished_ = finished_ || (startsPicture && (resetting_ || (slice.wasIdr && origin_)));
  if (finished_) return {unit.begin(), unit.end()};

  const ActiveParameters active(sets, start.ue());
  // With CAVLC the slice data is not byte-aligned, so all of it must shift along with the header.
  if (!active.entropyCodingMode) raw = nalToRbsp(unit.first(length = unit.size()));
  BitEditor header(raw);
  header.skip(start.position());
  renumber(header, active, slice);
  if (slice.type > h264::kSliceI || (slice.isIdr && (slice.type != h264::kSliceI || !isReference)))
    throw Unspliceable();

  if (slice.type != h264::kSliceI) {
    const int lists = slice.type == h264::kSliceB ? 2 : 1;
    if (slice.type == h264::kSliceB) header.skip(1);
    std::array<int, 2> numRefIdxActive = active.numRefIdxActive;
    if (header.flag()) std::generate_n(numRefIdxActive.begin(), lists, [&] { return header.ue() + 1; });
    for (int list = 0; list < lists; ++list) rewriteRefPicListModification(header, active, slice);
    if (active.weighted.at(slice.type)) {
      skipUes(header, active.hasChroma ? 2 : 1);
      for (int entry = numRefIdxActive[0] + (lists == 2 ? numRefIdxActive[1] : 0); entry > 0; --entry) {
        if (header.flag()) skipUes(header, 2);
        if (active.hasChroma && header.flag()) skipUes(header, 4);
      }
    }
  }
  if (isReference) rewriteDecRefPicMarking(header, slice);
  skipUes(header, active.entropyCodingMode && slice.type != h264::kSliceI ? 2 : 1);
  if (active.deblockingFilterControlPresent && header.ue() != 1) skipUes(header, 2);

  size_t end = 8 * raw.size();
  if (active.entropyCodingMode) {
    header.dropBits(static_cast<int>(-header.position() % 8));
    while (!header.out().aligned()) header.out().bits(1, 1);
  } else {
    end -= std::countr_zero(raw.back());
  }
  Bytes result = rbspToNal(header.finish(end));
  if (slice.isIdr) result[0] = (result[0] & 0xe0) | h264::kIdrSlice;
  append(result, unit.subspan(length));
  return result;
}

void H264Restart::renumber(BitEditor& header, const ActiveParameters& active, Slice& slice) {
  const uint32_t frameNum = header.dropBits(active.log2MaxFrameNum);
  const bool first = !origin_;
  if (first) origin_ = Origin{frameNum, 0, false};
  const auto step = static_cast<int>((frameNum - origin_->frameNum - frameNumOffset_) % (1U << active.log2MaxFrameNum));
  if (frameNumOffset_ == 0 && step > 0) droppedFrames_ = step - 1;
  frameNumOffset_ += step;
  header.out().bits(frameNumOffset_ - droppedFrames_, active.log2MaxFrameNum);

  slice.field = active.mayBeField && header.flag();
  const bool bottomField = slice.field && header.flag();
  if (first) origin_->bottomField = bottomField;
  slice.isIdr = frameNumOffset_ == 0 && bottomField == origin_->bottomField;
  if (slice.wasIdr) header.dropUe();
  // Writes idr_pic_id. Two IDRs in a row must differ in it, and encoders count from 0.
  if (slice.isIdr) header.out().ue(0xffff);

  if (active.log2MaxPicOrderCntLsb == 0) return;
  const uint32_t picOrderCntLsb = header.dropBits(active.log2MaxPicOrderCntLsb);
  if (first) origin_->picOrderCntLsb = picOrderCntLsb;
  header.out().bits(picOrderCntLsb - origin_->picOrderCntLsb, active.log2MaxPicOrderCntLsb);
  if (active.bottomFieldPicOrderPresent && !slice.field) header.ue();
}

// A picture's new PicNum, or nothing if the picture has been dropped.
std::optional<int> H264Restart::renumbered(int picNum, const Slice& slice) const {
  const int frameNumOffset = slice.field ? picNum >> 1 : picNum;
  if (frameNumOffset == 0) return picNum;
  return frameNumOffset > droppedFrames_ ? std::optional(picNum - droppedFrames_ * (slice.field ? 2 : 1))
                                         : std::nullopt;
}

// Section 7.3.3.1. Each entry names a picture by its distance from the entry before, modulo MaxPicNum.
void H264Restart::rewriteRefPicListModification(BitEditor& header, const ActiveParameters& active,
                                                const Slice& slice) const {
  if (!header.flag()) return;
  const int range = (slice.field ? 2 : 1) << active.log2MaxFrameNum;
  const int current = slice.picNum(frameNumOffset_);
  int oldPrevious = current;
  int newPrevious = slice.picNum(frameNumOffset_ - droppedFrames_);
  while (true) {
    const int operation = header.dropUe();
    if (operation >= h264::kLongTermPicNum) {
      header.out().ue(operation);
      if (operation == h264::kEndModifications) return;
      header.ue();
      continue;
    }
    const int distance = header.dropUe() % range + 1;
    oldPrevious =
        current - ((current - oldPrevious + (operation == h264::kSubtractPicNum ? distance : -distance)) & (range - 1));
    const std::optional<int> target = renumbered(oldPrevious, slice);
    if (!target) throw Unspliceable();
    header.out().ue(*target > newPrevious ? h264::kAddPicNum : h264::kSubtractPicNum);
    header.out().ue((std::abs(*target - newPrevious) - 1) & (range - 1));
    newPrevious = *target;
  }
}

// Section 7.3.3.3. Operations on dropped pictures are left out, and a new IDR gets its two flags instead of a list.
void H264Restart::rewriteDecRefPicMarking(BitEditor& header, const Slice& slice) {
  if (slice.wasIdr) return header.skip(2);
  BitWriter discarded;
  const bool listed = header.dropBits(1) != 0;
  BitWriter& out = slice.isIdr ? discarded : header.out();
  if (slice.isIdr) header.out().bits(0, 2);
  out.bits(listed ? 1 : 0, 1);
  for (int operation = listed ? -1 : h264::kMmcoEnd; operation != h264::kMmcoEnd;) {
    operation = header.dropUe();
    if (operation == h264::kMmcoShortTermUnused || operation == h264::kMmcoShortToLong) {
      const std::optional<int> target = renumbered(slice.picNum(frameNumOffset_) - header.dropUe() - 1, slice);
      if (!target && operation == h264::kMmcoShortTermUnused) continue;
      if (!target) throw Unspliceable();
      out.ue(operation);
      out.ue(slice.picNum(frameNumOffset_ - droppedFrames_) - *target - 1);
    } else {
      out.ue(operation);
    }
    if (operation == h264::kMmcoReset) resetting_ = true;
    if (operation >= h264::kMmcoLongTermUnused && operation != h264::kMmcoReset) out.ue(header.dropUe());
  }
}

}  // namespace cutty
