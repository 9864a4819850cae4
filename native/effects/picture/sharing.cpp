// Effects that combine tracks: the overlay, and the two halves of a shared track.
#include "effects/picture/context.h"

namespace cutty {
namespace {

PlacedPicture overlay(PictureEffectContext& context) {
  const std::optional<PlacedPicture> other = context.effect.isCopy ? std::nullopt : context.shared();
  if (!other) return context.input();
  const PlacedPicture own = context.input();
  const bool onTop = context.is("order", "this-on-top");
  return context.composite(onTop ? *other : own, onTop ? own : *other, context.percent("opacity"),
                           static_cast<Mode>(context.whole("mode")));
}

// The plan builds a shared track from these two effects: `receive` mixes in what other tracks send to it, and `fader`
// applies its fader to the sender too.
PlacedPicture receivePicture(PictureEffectContext& context) {
  const std::optional<PlacedPicture> sent = context.shared();
  return sent ? context.composite(context.input(), *sent) : context.input();
}

PlacedPicture fadePicture(PictureEffectContext& context) {
  return context.composite({}, context.input(), context.percent("level"));
}

const PictureRegistration kSharing[] = {
    {"overlay", {overlay}},
    {"receive", {receivePicture}},
    {"fader", {fadePicture}},
};

}  // namespace
}  // namespace cutty
