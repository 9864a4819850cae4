#pragma once

#include <optional>
#include <vector>

#include "compose/rows.h"

namespace cutty {

Matrix inverseOf(const Matrix& m);
bool isHighDynamicRange(const Colour& colour);
// The matrix from Y, Cb and Cr to R, G and B; the identity for an RGB shape.
Matrix toRgbMatrix(const PictureShape& shape);

// Converts levels between colour spaces: the matrix, and for HDR or BT.2020 also the transfer curve and the gamut.
class ColourMap {
 public:
  // Sets the conversion up. The lookup tables are rebuilt only when the transfer curves change.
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
