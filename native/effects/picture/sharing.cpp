// Effects that combine tracks: the overlay, and the two halves of a shared track.
#include "effects/picture/stage.h"

namespace cutty {
namespace {

Shot overlay(PictureStage& stage) {
  const std::optional<Shot> other = stage.effect.isCopy ? std::nullopt : stage.shared();
  if (!other) return stage.input();
  const Shot own = stage.input();
  const bool onTop = stage.is("order", "this-on-top");
  return stage.laidOver(onTop ? *other : own, onTop ? own : *other, stage.percent("opacity"),
                        static_cast<Mode>(stage.whole("mode")));
}

// The plan builds a shared track from these two effects: `receive` mixes in what other tracks send to it, and `fader`
// applies its fader to the sender too.
Shot receivePicture(PictureStage& stage) {
  const std::optional<Shot> sent = stage.shared();
  return sent ? stage.laidOver(stage.input(), *sent) : stage.input();
}

Shot fadePicture(PictureStage& stage) { return stage.laidOver({}, stage.input(), stage.percent("level")); }

const RegisteredPicture kSharing[] = {
    {"overlay", {overlay}},
    {"receive", {receivePicture}},
    {"fader", {fadePicture}},
};

}  // namespace
}  // namespace cutty
