// Reading and writing the bit fields of codec headers.
#pragma once

#include <bit>
#include <vector>

#include "media/av.h"

namespace cutty {

using Bytes = std::vector<uint8_t>;
using ByteSpan = std::span<const uint8_t>;

// Thrown for a stream that is damaged, or that uses a feature which splicing does not handle.
class Unspliceable : public Failure {
 public:
  Unspliceable() : Failure("The stream has a header that cannot be copied as it is; use --mode encode.") {}
};

inline ByteSpan bytesIn(const AVPacket& packet) { return {packet.data, static_cast<size_t>(packet.size)}; }
inline ByteSpan extradataOf(const AVCodecParameters& parameters) {
  return {parameters.extradata, static_cast<size_t>(parameters.extradata_size)};
}
inline void append(Bytes& to, ByteSpan more) { to.insert(to.end(), more.begin(), more.end()); }

class BitReader {
 public:
  explicit BitReader(ByteSpan bytes) : bytes_(bytes) {}

  size_t position() const { return position_; }

  uint32_t bits(int count) {
    if (position_ + count > bytes_.size() * 8) throw Unspliceable();
    uint32_t value = 0;
    for (; count > 0; --count, ++position_) value = value << 1 | (bytes_[position_ / 8] >> (7 - position_ % 8) & 1);
    return value;
  }
  bool flag() { return bits(1) != 0; }
  void skip(size_t count) { position_ += count; }

  // Reads an unsigned Exp-Golomb code: ue(v) in the standards. `se` reads the signed kind, se(v).
  int ue() {
    int zeros = 0;
    while (!flag()) {
      if (++zeros > 30) throw Unspliceable();
    }
    return static_cast<int>((1U << zeros) - 1 + bits(zeros));
  }
  int se() {
    const int code = ue();
    return code % 2 != 0 ? (code + 1) / 2 : -code / 2;
  }

 private:
  ByteSpan bytes_;
  size_t position_ = 0;
};

class BitWriter {
 public:
  const Bytes& bytes() const { return bytes_; }
  bool aligned() const { return position_ % 8 == 0; }

  void bits(uint32_t value, int count) {
    for (; count > 0; --count, ++position_) {
      if (aligned()) bytes_.push_back(0);
      bytes_.back() |= (value >> (count - 1) & 1) << (7 - position_ % 8);
    }
  }
  void ue(uint32_t value) {
    const auto width = static_cast<int>(std::bit_width(value + 1));
    bits(0, width - 1);
    bits(value + 1, width);
  }

  // Appends the bits of `source` from `from` up to, but not including, `to`.
  void copy(ByteSpan source, size_t from, size_t to) {
    if (to > source.size() * 8) throw Unspliceable();
    while (from < to) {
      if (aligned() && from % 8 == 0 && to - from >= 8) {
        const size_t whole = (to - from) / 8;
        append(bytes_, source.subspan(from / 8, whole));
        from += 8 * whole;
        position_ += 8 * whole;
      } else {
        bits(source[from / 8] >> (7 - from % 8), 1);
        ++from;
      }
    }
  }

 private:
  Bytes bytes_;
  size_t position_ = 0;
};

// Rewrites a header while it is read. Every bit that is read is copied to the output, unless it is dropped.
class BitEditor : public BitReader {
 public:
  explicit BitEditor(ByteSpan bytes) : BitReader(bytes), source_(bytes) {}

  // The output, after copying everything read so far. Bits written to it are inserted at the current position.
  BitWriter& out() {
    out_.copy(source_, copied_, position());
    copied_ = position();
    return out_;
  }

  // Calls `read`, and leaves the bits that it consumes out of the output.
  template <typename Read>
  auto drop(Read read) {
    out();
    const auto value = read();
    copied_ = position();
    return value;
  }
  int dropUe() {
    return drop([this] { return ue(); });
  }
  uint32_t dropBits(int count) {
    return drop([this, count] { return bits(count); });
  }

  // Copies the remaining bits, up to bit `end`, and returns the output.
  const Bytes& finish(size_t end) {
    out().copy(source_, position(), end);
    return out_.bytes();
  }

 private:
  ByteSpan source_;
  BitWriter out_;
  size_t copied_ = 0;
};

}  // namespace cutty
