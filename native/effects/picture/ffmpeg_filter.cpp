// Runs any of FFmpeg's video filters as an `ff-` effect.
#include "effects/filter_call.h"
#include "effects/picture/filtering.h"

namespace cutty {
namespace {

// Filters whose result depends on one frame alone.
constexpr std::string_view kStatelessFilters =
    "addroi alphaextract ass avgblur bbox bilateral bitplanenoise boxblur cas chromahold chromakey chromanr "
    "chromashift ciescope colorbalance "
    "colorchannelmixer colorcontrast colorcorrect colorhold colorize colorkey colorlevels colormatrix colorspace "
    "colortemperature convolution copy "
    "crop curves datascope dblur dctdnoiz deband deblock deflate delogo despill dilation drawbox drawgrid drawtext "
    "edgedetect epx eq erosion exposure "
    "fftfilt field fillborders floodfill format gblur geq gradfun grayworld greyedge hflip histeq histogram hqx "
    "hsvhold hsvkey hue huesaturation il inflate "
    "kirsch lenscorrection limiter lumakey lut lut1d lut3d lutrgb lutyuv maskfun median monochrome negate nlmeans "
    "noformat null owdenoise pad "
    "perspective pixelize pixscope pp7 prewitt pseudocolor removegrain removelogo rgbashift roberts rotate sab scale "
    "scharr selectivecolor setdar setparams "
    "setrange setsar shear shuffleplanes smartblur sobel subtitles super2xsai swaprect swapuv transpose unsharp v360 "
    "vaguedenoiser vectorscope vflip "
    "vibrance waveform xbr yaepblur zscale";
// Filters that count frames, move them in time or never forget. They must always run from the effect's start.
constexpr std::string_view kStatefulFilters =
    "backgroundkey dejudder deshake detelecine drawgraph fade fieldhint fps framerate framestep fsync interlace lagfun "
    "loop minterpolate "
    "mpdecimate pullup random reverse "
    "scroll separatefields setpts shuffleframes telecine thistogram thumbnail tile tiltandshift tinterlace tpad trim "
    "untile weave "
    "zoompan";

PlacedPicture ffmpegPicture(PictureEffectContext& context) {
  const std::string name = context.effect.name.substr(3);
  const FilterHistory history = isListed(name, kStatelessFilters)  ? FilterHistory{}
                                : isListed(name, kStatefulFilters) ? kWholeHistory
                                                                   : kShortHistory;
  const bool wantsFields = isListed(
      name,
      "bwdif yadif w3fdif estdif kerndeint nnedi field fieldorder fieldhint il phase pullup detelecine separatefields");
  // These filters fail on a pixel format that they cannot use, whereas others have it converted.
  const char* pixels = isListed(name, "histogram thistogram vectorscope waveform") ? "yuv444p"
                       : name == "alphaextract"                                    ? "yuva444p"
                                                                                   : nullptr;
  const auto chainAt = [&](Flicks time) {
    const FilterCall call = filterCallFor(context.effect, time);
    return pixels != nullptr ? FilterChain{{"format", {{"pix_fmts", pixels}}}, call} : FilterChain{call};
  };
  return runFilters(context, chainAt, history, wantsFields);
}

const PictureRegistration kFfmpegFilter{"ff-", {ffmpegPicture, PictureEffect::Needs::wholeFrames}};

}  // namespace
}  // namespace cutty
