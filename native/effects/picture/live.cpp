// The `live` effect, which shows the picture that is being captured.
#include "effects/picture/context.h"

namespace cutty {

namespace {

PlacedPicture live(PictureEffectContext& context) {
  SharedFrame frame = context.drawing.live.picture();
  if (!frame) return context.input();
  const Area own = Area::of(boundsOf(*frame));
  const double pixels = frame->sample_aspect_ratio.num > 0 ? av_q2d(frame->sample_aspect_ratio) : 1;
  const double wider = pixels / av_q2d(context.format.pixelAspect) * own.width() * context.track.height() /
                       (own.height() * context.track.width());
  const double across = context.track.width() * (1 - std::min(wider, 1.0)) / 2;
  const double down = context.track.height() * (1 - std::min(1 / wider, 1.0)) / 2;
  const Area fitted{across, down, context.track.width() - across, context.track.height() - down};
  return {std::move(frame), {}, Mapping::between(own, fitted), fitted};
}

const PictureRegistration kLive{"live", {live}};

}  // namespace

}  // namespace cutty
