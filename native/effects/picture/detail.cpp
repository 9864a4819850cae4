// The sharpen, denoise and downsample effects.
#include <numeric>

#include "effects/picture/filtering.h"

namespace cutty {
namespace {

PlacedPicture sharpen(PictureEffectContext& context) {
  if (context["amount"] <= 0) return context.input();
  return runFilters(
      context,
      [&](Flicks) {
        return FilterChain{{"cas", {{"strength", numberText(context.percent("amount"))}, {"planes", "1"}}}};
      },
      {});
}

PlacedPicture denoisePicture(PictureEffectContext& context) {
  const auto chainAt = [&](Flicks time) {
    // The filter would take 0 to mean its default.
    const auto strength = [&](const char* name) {
      return numberText(std::max(context.effect.curve(name).at(time), 1e-3));
    };
    return FilterChain{{"hqdn3d",
                        {{"luma_spatial", strength("spatial")},
                         {"chroma_spatial", strength("spatial")},
                         {"luma_tmp", strength("temporal")},
                         {"chroma_tmp", strength("temporal")}}}};
  };
  return runFilters(context, chainAt, {6, 24});
}

// The position at which each block starts, in the canvas's pixels, followed by the end of the last block.
std::vector<int> blockEdges(int size, double block, double offset) {
  std::vector<int> edges{0};
  for (int index = 0; edges.back() < size; ++index) {
    const int edge = std::min(size, static_cast<int>(std::lround(std::fmod(offset, block) + index * block)));
    if (edge > edges.back()) edges.push_back(edge);
  }
  return edges;
}

PlacedPicture downsample(PictureEffectContext& context) {
  const Canvas from = context.picture();
  const Canvas result = context.blank(from.hasAlpha());
  const auto columns = blockEdges(from.width, context["width"] * context.scale, context["x"] * context.scale);
  const auto rows = blockEdges(from.height, context["height"] * context.scale, context["y"] * context.scale);
  context.drawing.workers.eachRow(
      static_cast<int>(rows.size()) - 1, 16 * from.width, [&](int band, ThreadPool::Scratch&) {
        for (int channel = 0; channel < from.channels; ++channel) {
          for (size_t block = 0; block + 1 < columns.size(); ++block) {
            const Rectangle box{columns[block], rows[band], columns[block + 1] - columns[block],
                                rows[band + 1] - rows[band]};
            double sum = 0;
            for (int y = box.y; y < box.y + box.height; ++y)
              sum = std::accumulate(from.row(channel, y) + box.x, from.row(channel, y) + box.x + box.width, sum);
            for (int y = box.y; y < box.y + box.height; ++y)
              std::fill_n(result.row(channel, y) + box.x, box.width, static_cast<float>(sum / box.width / box.height));
          }
        }
      });
  return result;
}

const PictureRegistration kDetail[] = {
    {"sharpen", {sharpen, PictureEffect::Needs::fullSize}},
    {"denoise", {denoisePicture, PictureEffect::Needs::fullSize}},
    {"downsample", {downsample}},
};

}  // namespace
}  // namespace cutty
