#include "compose/colour_map.h"

#include <cmath>
#include <utility>

namespace cutty {
namespace {

// Linear light is in units of diffuse white, which ITU-R BT.2408 puts at 203 cd/m².
constexpr double kWhite = 203;
constexpr size_t kTableSize = 1 << 14;
constexpr float kKnee = 0.5F;
constexpr Matrix kIdentity{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
// Converts BT.709 primaries to BT.2020, by ITU-R BT.2087.
constexpr Matrix kNarrowToWide{{{0.6274F, 0.3293F, 0.0433F}, {0.0691F, 0.9195F, 0.0114F}, {0.0164F, 0.0880F, 0.8956F}}};

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix product{};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) {
      for (int inner = 0; inner < 3; ++inner) product[row][column] += a[row][inner] * b[inner][column];
    }
  }
  return product;
}

// ITU-R BT.2100 and BT.1886. HLG is shown at 1000 cd/m², with its gamma on each channel.
double lightOf(AVColorTransferCharacteristic transfer, double level) {
  if (transfer == AVCOL_TRC_SMPTE2084) {
    const double root = std::pow(level, 1 / 78.84375);
    return 10'000 / kWhite *
           std::pow(std::max(root - 0.8359375, 0.0) / (18.8515625 - 18.6875 * root), 1 / 0.1593017578125);
  }
  if (transfer != AVCOL_TRC_ARIB_STD_B67) return std::pow(level, 2.4);
  const double scene =
      level <= 0.5 ? level * level / 3 : (std::exp((level - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  return 1000 / kWhite * std::pow(scene, 1.2);
}

// The inverse of `lightOf`, where `share` is a fraction of the peak light.
double levelOf(AVColorTransferCharacteristic transfer, double share) {
  if (transfer == AVCOL_TRC_SMPTE2084) {
    const double power = std::pow(share, 0.1593017578125);
    return std::pow((0.8359375 + 18.8515625 * power) / (1 + 18.6875 * power), 78.84375);
  }
  if (transfer != AVCOL_TRC_ARIB_STD_B67) return std::pow(share, 1 / 2.4);
  const double scene = std::pow(share, 1 / 1.2);
  return scene <= 1.0 / 12 ? std::sqrt(3 * scene) : 0.17883277 * std::log(12 * scene - 0.28466892) + 0.55991073;
}

AVColorTransferCharacteristic curveOf(const Colour& colour) {
  return isHighDynamicRange(colour) ? colour.transfer : AVCOL_TRC_BT709;
}

bool isWide(const Colour& colour) {
  return colour.primaries == AVCOL_PRI_BT2020 ||
         (colour.primaries == AVCOL_PRI_UNSPECIFIED && isHighDynamicRange(colour));
}

}  // namespace

Matrix inverseOf(const Matrix& m) {
  const auto cofactor = [&](int row, int column) {
    const auto at = [&](int down, int across) { return double{m[(row + down) % 3][(column + across) % 3]}; };
    return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
  };
  const double determinant = m[0][0] * cofactor(0, 0) + m[0][1] * cofactor(0, 1) + m[0][2] * cofactor(0, 2);
  Matrix inverse{};
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column)
      inverse[column][row] = static_cast<float>(cofactor(row, column) / determinant);
  }
  return inverse;
}

bool isHighDynamicRange(const Colour& colour) {
  return isOneOf(colour.transfer, {AVCOL_TRC_SMPTE2084, AVCOL_TRC_ARIB_STD_B67});
}

Matrix toRgbMatrix(const PictureShape& shape) {
  if (isRgb(shape.pixels)) return kIdentity;
  const AVColorSpace matrix = effectiveMatrix(shape);
  if (matrix == AVCOL_SPC_YCGCO) return {{{1, -1, 1}, {1, 1, 0}, {1, -1, -1}}};
  const auto [red, blue] = matrix == AVCOL_SPC_BT709                                      ? std::pair(0.2126F, 0.0722F)
                           : isOneOf(matrix, {AVCOL_SPC_BT2020_NCL, AVCOL_SPC_BT2020_CL}) ? std::pair(0.2627F, 0.0593F)
                           : matrix == AVCOL_SPC_SMPTE240M                                ? std::pair(0.212F, 0.087F)
                                                                                          : std::pair(0.299F, 0.114F);
  const float green = 1 - red - blue;
  return {{{1, 0, 2 * (1 - red)},
           {1, -2 * blue * (1 - blue) / green, -2 * red * (1 - red) / green},
           {1, 2 * (1 - blue), 0}}};
}

void ColourMap::prepare(const PictureShape& from, const PictureShape& to) {
  const std::pair curves(curveOf(from.colour), curveOf(to.colour));
  throughLight_ = curves.first != curves.second || isWide(from.colour) != isWide(to.colour);
  changesNothing_ = !throughLight_ && toRgbMatrix(from) == toRgbMatrix(to);
  toRgb_ = toRgbMatrix(from);
  fromRgb_ = inverseOf(toRgbMatrix(to));
  if (!throughLight_) {
    toRgb_ = fromRgb_ * toRgb_;
    return;
  }
  compresses_ = isHighDynamicRange(from.colour) && !isHighDynamicRange(to.colour);
  gamut_ = isWide(from.colour) == isWide(to.colour) ? kIdentity
           : isWide(to.colour)                      ? kNarrowToWide
                                                    : inverseOf(kNarrowToWide);
  if (std::exchange(tabled_, curves) == curves) return;
  toLight_.resize(kTableSize);
  fromLight_.resize(kTableSize);
  for (size_t index = 0; index < kTableSize; ++index) {
    const double share = static_cast<double>(index) / (kTableSize - 1);
    toLight_[index] = static_cast<float>(lightOf(curves.first, share) / lightOf(curves.second, 1));
    fromLight_[index] = static_cast<float>(levelOf(curves.second, share * share));
  }
}

void ColourMap::apply(ColourRows rows, int count) const {
  multiplyRows(toRgb_, rows, count);
  if (!throughLight_) return;
  for (float* row : rows) lookUpRow(toLight_, false, row, count);
  multiplyRows(gamut_, rows, count);
  if (compresses_) compressHighlights(kKnee, rows, count);
  for (float* row : rows) lookUpRow(fromLight_, true, row, count);
  multiplyRows(fromRgb_, rows, count);
}

}  // namespace cutty
