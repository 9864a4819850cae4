// The `live` effect, which shows the picture that is being captured.
#include "effects/picture/stage.h"

namespace cutty {

namespace {

Shot live(PictureStage& stage) {
  SharedFrame frame = stage.studio.live.picture();
  if (!frame) return stage.input();
  const Area own = Area::of(boundsOf(*frame));
  const double pixels = frame->sample_aspect_ratio.num > 0 ? av_q2d(frame->sample_aspect_ratio) : 1;
  const double wider = pixels / av_q2d(stage.format.pixelAspect) * own.width() * stage.track.height() /
                       (own.height() * stage.track.width());
  const double across = stage.track.width() * (1 - std::min(wider, 1.0)) / 2;
  const double down = stage.track.height() * (1 - std::min(1 / wider, 1.0)) / 2;
  const Area fitted{across, down, stage.track.width() - across, stage.track.height() - down};
  return {std::move(frame), {}, Mapping::between(own, fitted), fitted};
}

const RegisteredPicture kLive{"live", {live}};

}  // namespace

}  // namespace cutty
