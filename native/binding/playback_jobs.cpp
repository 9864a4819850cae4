#include <sys/ioctl.h>

#include "binding/engine_context.h"
#include "binding/write_values.h"
#include "play/broadcast.h"

namespace cutty {
namespace {

Work pictureJob(EngineContext& context, JsValue request) {
  Previewer& previewer = request["aside"].optionalFlag() ? context.thumbnailer : context.previewer;
  return [&previewer, &externalDisplay = context.externalDisplay, plan = readPlan(request["plan"]),
          wanted = readPictureRequest(request)](Task& task) {
    const bool displayed = wanted.kind == PictureKind::display;
    if (displayed)
      externalDisplay.show(plan.format.displayAspect(),
                           [&](const PictureShape& shape) { return previewer.frame(plan, wanted, shape, task); });
    return [tiles = displayed ? std::vector<Tile>{} : previewer.draw(plan, wanted, task)](Napi::Env env) {
      return describeTiles(env, tiles);
    };
  };
}

Work levelsJob(EngineContext& context, JsValue request) {
  return [&context, plan = readPlan(request["plan"]), range = request["range"].range()](Task& task) {
    return [levels = context.meters.measure(plan, range, task)](Napi::Env env) { return describeLevels(env, levels); };
  };
}

// The state is posted on the JavaScript thread, so that updates keep their order.
Work steerJob(EngineContext& context, JsValue request) {
  context.transport.post(readTransportState(request));
  return [](Task&) { return undefinedResult; };
}

Work playSoundJob(EngineContext& context, JsValue request) {
  return [&context, run = readPlayRange(request["run"]), device = request["device"].text()](Task& task) {
    context.player.play(context.transport, run, device, task);
    return undefinedResult;
  };
}

Work broadcastJob(EngineContext& context, JsValue request) {
  return [&context, job = BroadcastJob{readDestination(request["destination"]), readEncoding(request["video"]),
                                       readEncoding(request["audio"]), request["width"].integer(),
                                       request["height"].integer(), request["frameRate"].ratio()}](Task& task) {
    broadcast(context.library, context.cacheBytes, context.transport, job, task);
    return undefinedResult;
  };
}

Work openDisplayJob(EngineContext& context, JsValue request) {
  return
      [&context, open = request["output"].textAmong({"x11", "drm"}) == "x11" ? openX11 : openDrm,
       options = DisplayOptions{request["device"].text(), request["monitor"].text(), request["mode"].text()}](Task&) {
        std::unique_ptr<Display> display = open(options);
        const std::string title =
            display->name + ", " + std::to_string(display->width) + "×" + std::to_string(display->height);
        context.externalDisplay.open(std::move(display));
        return [title](Napi::Env env) { return Napi::String::New(env, title); };
      };
}

Work holdDisplayJob(EngineContext& context, JsValue /*request*/) {
  return [&context](Task& task) {
    Task unreported = task.silent();
    context.externalDisplay.hold(unreported);
    return undefinedResult;
  };
}

Work decodeWithJob(EngineContext& context, JsValue request) {
  return
      [&library = context.library, kind = request["decoder"].textAmong({"software", "vaapi", "vdpau", "cuda"})](Task&) {
        std::shared_ptr<HardwareDevice> hardware = library.hardware();
        if (!hardware || hardware->kind() != kind) {
          library.decodeWith(nullptr);
          hardware = kind == "software" ? nullptr : std::make_shared<HardwareDevice>(kind);
          library.decodeWith(hardware);
        }
        return [refused = hardware ? hardware->takeFallbacks() : std::vector<std::string>{}](Napi::Env env) {
          return describeTexts(env, refused);
        };
      };
}

Work terminalPixelsJob(EngineContext& context, JsValue /*request*/) {
  return [terminal = context.terminal](Task&) {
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
