// The engine as JavaScript sees it; src/engine/types.ts declares the same methods.
#include <hwy/targets.h>
#include <napi.h>
#include <sys/ioctl.h>

#include "audio/meters.h"
#include "audio/peaks.h"
#include "binding/job.h"
#include "binding/read_values.h"
#include "binding/write_values.h"
#include "demo/demo.h"
#include "effects/filter_catalogue.h"
#include "effects/sound/ladspa_catalogue.h"
#include "splice/cut_finder.h"

namespace cutty {
namespace {

// Shared with running jobs, which may outlive the JavaScript object.
struct Workshop {
  Workshop(const std::string& cacheFolder, size_t cacheBytes)
      : library(DiskCache(cacheFolder)), previewer(library, cacheBytes), thumbnailer(library, 0), meters(library) {}

  Library library;
  Previewer previewer;
  Previewer thumbnailer;
  Meters meters;
};

Delivery deliverBytes(std::string bytes) {
  return
      [bytes = std::move(bytes)](Napi::Env env) { return Napi::Buffer<char>::Copy(env, bytes.data(), bytes.size()); };
}

// Each method that starts a job takes its request and a progress listener.
class Engine : public Napi::ObjectWrap<Engine> {
 public:
  explicit Engine(const Napi::CallbackInfo& call)
      : ObjectWrap(call),
        workshop_(
            std::make_shared<Workshop>(Given(call[0])["cacheFolder"].text(), Given(call[0])["cacheBytes"].wide())),
        terminal_(Given(call[0])["terminal"].integer()) {}

  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Engine",
        {InstanceMethod<&Engine::probe>("probe"), InstanceMethod<&Engine::picture>("picture"),
         InstanceMethod<&Engine::levels>("levels"), InstanceMethod<&Engine::analyse>("analyse"),
         InstanceMethod<&Engine::foreignEffects>("foreignEffects"), InstanceMethod<&Engine::peaks>("peaks"),
         InstanceMethod<&Engine::keyframes>("keyframes"), InstanceMethod<&Engine::copyableAround>("copyableAround"),
         InstanceMethod<&Engine::render>("render"), InstanceMethod<&Engine::demoClip>("demoClip"),
         InstanceMethod<&Engine::inventory>("inventory"), InstanceMethod<&Engine::terminalPixels>("terminalPixels")});
  }

 private:
  template <typename Work>
  Napi::Value start(const Napi::CallbackInfo& call, Work work) {
    return startJob(
        call.Env(), call[1].As<Napi::Function>(),
        [workshop = workshop_, work = std::move(work)](Task& task) -> Delivery { return work(*workshop, task); });
  }

  Napi::Value probe(const Napi::CallbackInfo& call) {
    const Given request(call[0]);
    return start(call,
                 [path = request["path"].text(), sound = request["withSound"].flag()](Workshop& workshop, Task& task) {
                   const auto file = workshop.library.open(path, task);
                   for (const StreamFacts& stream : file->streams()) {
                     if (sound && stream.usesContents) file->contents(task);
                   }
                   return [file](Napi::Env env) { return describeMedia(env, *file); };
                 });
  }

  Napi::Value picture(const Napi::CallbackInfo& call) {
    const Given given(call[0]);
    return start(call, [plan = readPlan(given["plan"]), request = readPictureRequest(given),
                        aside = given["aside"].flag()](Workshop& workshop, Task& task) {
      return deliverBytes((aside ? workshop.thumbnailer : workshop.previewer).draw(plan, request, task));
    });
  }

  Napi::Value peaks(const Napi::CallbackInfo& call) {
    const Given request(call[0]);
    return start(call,
                 [path = request["path"].text(), stream = request["stream"].integer()](Workshop& workshop, Task& task) {
                   return deliverBytes(readPeaks(workshop.library.open(path, task), stream, task));
                 });
  }

  Napi::Value levels(const Napi::CallbackInfo& call) {
    const Given request(call[0]);
    return start(call,
                 [plan = readPlan(request["plan"]), range = request["range"].range()](Workshop& workshop, Task& task) {
                   return [levels = workshop.meters.measure(plan, range, task)](Napi::Env env) {
                     return describeLevels(env, levels);
                   };
                 });
  }

  Napi::Value analyse(const Napi::CallbackInfo& call) {
    const Given request(call[0]);
    return start(call, [plan = readPlan(request["plan"]), tap = readTap(request["tap"])](Workshop& workshop,
                                                                                         Task& task) {
      SoundReaders readers(workshop.library);
      Task aside = task.silent();
      return [findings = plan.video.empty() ? Mixer(readers, plan, plan.format.sound).rack(aside).analyse(tap, task)
                                            : Compositor(workshop.library, size_t{256} << 20).analyse(plan, tap, task)](
                 Napi::Env env) { return describeFindings(env, findings); };
    });
  }

  Napi::Value foreignEffects(const Napi::CallbackInfo& call) {
    return start(call, [plugins = Given(call[0]).text() == "ladspa"](Workshop&, Task&) {
      std::vector<EffectDescription> effects = plugins ? std::vector<EffectDescription>{} : describeFilters();
      if (plugins) {
        for (const auto& each : ladspaPlugins()) effects.push_back(each.second.description);
      }
      return [effects](Napi::Env env) { return describeEffects(env, effects); };
    });
  }

  Napi::Value keyframes(const Napi::CallbackInfo& call) {
    const Given request(call[0]);
    return start(call,
                 [path = request["path"].text(), stream = request["stream"].integer()](Workshop& workshop, Task& task) {
                   const auto file = workshop.library.open(path, task);
                   return [times = PacketReader(*file, file->stream(stream, StreamKind::video), task).keyframes(task)](
                              Napi::Env env) { return describeTimes(env, times); };
                 });
  }

  Napi::Value copyableAround(const Napi::CallbackInfo& call) {
    const Given request(call[0]);
    return start(call, [path = request["path"].text(), stream = request["stream"].integer(),
                        ranges = request["ranges"].list([](Given range) { return range.range(); })](Workshop& workshop,
                                                                                                    Task& task) {
      const auto file = workshop.library.open(path, task);
      return [widened = cutty::copyableAround(*file, file->stream(stream, StreamKind::video), ranges, task)](
                 Napi::Env env) { return describeRanges(env, widened); };
    });
  }

  Napi::Value render(const Napi::CallbackInfo& call) {
    return start(call, [job = readRenderJob(Given(call[0]))](Workshop& workshop, Task& task) {
      return
          [report = cutty::render(workshop.library, job, task)](Napi::Env env) { return describeReport(env, report); };
    });
  }

  Napi::Value demoClip(const Napi::CallbackInfo& call) {
    const Given request(call[0]);
    return start(call, [scene = request["scene"].integer(), length = request["length"].wide(),
                        destination = readDestination(request["destination"]), video = readEncoding(request["video"]),
                        audio = readEncoding(request["audio"])](Workshop&, Task& task) {
      writeDemoClip(scene, length, destination, video, audio, task);
      return [](Napi::Env env) { return env.Undefined(); };
    });
  }

  Napi::Value inventory(const Napi::CallbackInfo& call) {
    return start(call, [](Workshop& workshop, Task&) {
      return [bytes = workshop.previewer.cachedBytes()](Napi::Env env) {
        auto libraries = describeLibraries(env).As<Napi::Object>();
        libraries["cachedBytes"] = bytes;
        return libraries;
      };
    });
  }

  Napi::Value terminalPixels(const Napi::CallbackInfo& call) {
    return start(call, [terminal = terminal_](Workshop&, Task&) {
      winsize window{};
      ioctl(terminal, TIOCGWINSZ, &window);
      return [window](Napi::Env env) {
        Napi::Object size = Napi::Object::New(env);
        size["width"] = window.ws_xpixel;
        size["height"] = window.ws_ypixel;
        return size;
      };
    });
  }

  std::shared_ptr<Workshop> workshop_;
  int terminal_;
};

// CUTTY_VECTORS names the instruction set to use in place of the best, for tests and for comparing speeds.
void chooseVectors() {
  const std::string wanted = textOf(std::getenv("CUTTY_VECTORS"));
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if (wanted == hwy::TargetName(target)) hwy::SetSupportedTargetsForTest(target);
  }
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  captureLog();
  chooseVectors();
  exports["Engine"] = Engine::define(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(cutty, initialise)

}  // namespace cutty
