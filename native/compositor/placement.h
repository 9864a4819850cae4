// Where a source's picture lies on its track. src/project/clip-geometry.ts fits it in the same way.
#pragma once

#include "compose/draw_context.h"
#include "compose/plan.h"

namespace cutty {

// What a clip's settings and its track's camera ask for at one moment.
struct Placement {
  PlanTrack::Fit fit = PlanTrack::Fit::stretch;
  // The clip's own move, in the track's pixels, and its scale.
  double x = 0;
  double y = 0;
  double scale = 1;
  // Clockwise, in radians.
  double angle = 0;
  // How much of each edge is hidden, in the track's pixels before the scale.
  Area crop;
  // The camera's move, in the footage's pixels, and its zoom.
  double cameraX = 0;
  double cameraY = 0;
  double zoom = 1;

  // Maps a frame to the track. `footage` is the size that the frame stands for, which for a proxy is not its own.
  Mapping mappingOf(Area frame, Area footage, double relativePixelAspect, Area track) const;
  // The part of the placed picture that the crop leaves.
  Area cropped(Area placed) const;
};

Placement placementOf(const PlanTrack& track, const PlanClip& clip, Flicks time, Flicks sourceTime);

// Turns a picture about the centre of its area on the track.
class Rotation {
 public:
  Rotation(Area picture, double angle, double pixelAspect, const Surface& surface);

  // The surface on which the picture is needed before it is turned. It may reach beyond the track.
  const Surface& before() const { return before_; }
  PlacedPicture apply(const PlacedPicture& shot, DrawContext& drawing) const;

 private:
  // Turns a place on the track, forward for a `sign` of 1 and back for -1.
  std::array<double, 2> turned(double x, double y, int sign) const;
  Area boundsOfTurned(Area area, int sign) const;

  double centreX_;
  double centreY_;
  double cosine_;
  double sine_;
  double pixelAspect_;
  Surface after_;
  Surface before_;
};

// Draws a picture with less opacity, for when that cannot be left to the blending of its track.
PlacedPicture withOpacity(const PlacedPicture& shot, float opacity, const Surface& surface, DrawContext& drawing);

}  // namespace cutty
