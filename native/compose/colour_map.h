#pragma once

#include <optional>
#include <vector>

#include "compose/rows.h"

namespace cutty {

Matrix inverseOf(const Matrix& m);
bool isHighDynamicRange(const Colour& colour);
// From Y, Cb and Cr to R, G and B; the identity for a shape that is RGB.
Matrix toRgbMatrix(const PictureShape& shape);

// Turns the levels of one kind of picture into those of another: matrix, and for HDR or BT.2020 also light and gamut.
class ColourMap {
 public:
  // Its tables are kept while the colours stay the same.
  void prepare(const PictureShape& from, const PictureShape& to);
  bool changesNothing() const { return changesNothing_; }
  void apply(ColourRows rows, int count) const;

 private:
  bool changesNothing_ = true;
  bool throughLight_ = false;
  bool compresses_ = false;
  Matrix toRgb_{};
  Matrix gamut_{};
  Matrix fromRgb_{};
  std::optional<std::pair<AVColorTransferCharacteristic, AVColorTransferCharacteristic>> tabled_;
  std::vector<float> toLight_;
  std::vector<float> fromLight_;
};

}  // namespace cutty
