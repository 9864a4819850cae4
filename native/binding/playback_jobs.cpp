#include <sys/ioctl.h>

#include "binding/workshop.h"
#include "binding/write_values.h"
#include "play/broadcast.h"

namespace cutty {
namespace {

Work pictureJob(Workshop& workshop, Given request) {
  Previewer& previewer = request["aside"].flag() ? workshop.thumbnailer : workshop.previewer;
  return [&previewer, &projection = workshop.projection, plan = readPlan(request["plan"]),
          wanted = readPictureRequest(request)](Task& task) {
    const bool displayed = wanted.kind == PictureKind::display;
    if (displayed)
      projection.show(plan.format.displayAspect(),
                      [&](const PictureShape& shape) { return previewer.frame(plan, wanted, shape, task); });
    return [pieces = displayed ? std::vector<Piece>{} : previewer.draw(plan, wanted, task)](Napi::Env env) {
      return describePieces(env, pieces);
    };
  };
}

Work levelsJob(Workshop& workshop, Given request) {
  return [&workshop, plan = readPlan(request["plan"]), range = request["range"].range()](Task& task) {
    return [levels = workshop.meters.measure(plan, range, task)](Napi::Env env) { return describeLevels(env, levels); };
  };
}

// Posted at once, so that cues keep their order.
Work steerJob(Workshop& workshop, Given request) {
  workshop.cues.post(readCue(request));
  return [](Task&) { return deliverNothing; };
}

Work playSoundJob(Workshop& workshop, Given request) {
  return [&workshop, run = readRun(request["run"]), device = request["device"].text()](Task& task) {
    workshop.deck.play(workshop.cues, run, device, task);
    return deliverNothing;
  };
}

Work broadcastJob(Workshop& workshop, Given request) {
  return [&workshop, job = BroadcastJob{readDestination(request["destination"]), readEncoding(request["video"]),
                                        readEncoding(request["audio"]), request["width"].integer(),
                                        request["height"].integer(), request["frameRate"].ratio()}](Task& task) {
    broadcast(workshop.library, workshop.cacheBytes, workshop.cues, job, task);
    return deliverNothing;
  };
}

Work openDisplayJob(Workshop& workshop, Given request) {
  return [&workshop, open = request["output"].text() == "x11" ? openX11 : openDrm,
          wish = DisplayWish{request["device"].text(), request["monitor"].text(), request["mode"].text()}](Task&) {
    std::unique_ptr<Display> display = open(wish);
    const std::string title =
        display->name + ", " + std::to_string(display->width) + "×" + std::to_string(display->height);
    workshop.projection.open(std::move(display));
    return [title](Napi::Env env) { return Napi::String::New(env, title); };
  };
}

Work holdDisplayJob(Workshop& workshop, Given /*request*/) {
  return [&workshop](Task& task) {
    Task unreported = task.silent();
    workshop.projection.hold(unreported);
    return deliverNothing;
  };
}

Work decodeWithJob(Workshop& workshop, Given request) {
  return [&library = workshop.library, kind = request.text()](Task&) {
    std::shared_ptr<Hardware> hardware = library.hardware();
    if (!hardware || hardware->kind() != kind) {
      library.decodeWith(nullptr);
      hardware = kind == "software" ? nullptr : std::make_shared<Hardware>(kind);
      library.decodeWith(hardware);
    }
    return [refused = hardware ? hardware->takeRefused() : std::vector<std::string>{}](Napi::Env env) {
      return describeTexts(env, refused);
    };
  };
}

Work terminalPixelsJob(Workshop& workshop, Given /*request*/) {
  return [terminal = workshop.terminal](Task&) {
    winsize window{};
    ioctl(terminal, TIOCGWINSZ, &window);
    return [window](Napi::Env env) {
      Napi::Object size = Napi::Object::New(env);
      size["width"] = window.ws_xpixel;
      size["height"] = window.ws_ypixel;
      return size;
    };
  };
}

}  // namespace

Jobs playbackJobs() {
  return {{"picture", pictureJob},         {"levels", levelsJob},         {"steer", steerJob},
          {"playSound", playSoundJob},     {"broadcast", broadcastJob},   {"openDisplay", openDisplayJob},
          {"holdDisplay", holdDisplayJob}, {"decodeWith", decodeWithJob}, {"terminalPixels", terminalPixelsJob}};
}

}  // namespace cutty
