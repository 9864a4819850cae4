#include "audio/peaks.h"
#include "binding/engine_context.h"
#include "binding/write_values.h"
#include "compositor/transparency.h"
#include "demo/demo.h"
#include "effects/picture/fonts.h"
#include "effects/sound/ladspa_catalogue.h"
#include "media/filter_catalogue.h"
#include "media/option_lists.h"
#include "splice/cut_finder.h"

namespace cutty {
namespace {

Work probeJob(EngineContext& context, JsValue request) {
  return [&context, path = request["path"].text(), sound = request["withSound"].flag()](Task& task) {
    const auto file = context.library.open(path, task, true);
    for (const StreamInfo& stream : file->streams()) {
      if (sound && stream.usesPacketIndex) file->packetIndex(task);
    }
    return [file](Napi::Env env) { return describeMedia(env, *file); };
  };
}

Work peaksJob(EngineContext& context, JsValue request) {
  return [&context, path = request["path"].text(), stream = request["stream"].integer()](Task& task) {
    return bytesResult(readPeaks(context.library.open(path, task), stream, task));
  };
}

Work analyseJob(EngineContext& context, JsValue request) {
  return [&context, plan = readPlan(request["plan"]), tap = readTap(request["tap"])](Task& task) {
    SoundReaders readers(context.library);
    Task silentTask = task.silent();
    return [findings = plan.video.empty()
                           ? Mixer(readers, plan, plan.format.sound).effectRunner(silentTask).analyse(tap, task)
                           : Compositor(context.library, size_t{256} << 20).analyse(plan, tap, task)](Napi::Env env) {
      return describeAnalysis(env, findings);
    };
  };
}

Work foreignEffectsJob(EngineContext& /*context*/, JsValue request) {
  return [plugins = request["family"].textAmong({"ff", "ladspa"}) == "ladspa"](Task&) {
    std::vector<EffectDescription> effects = plugins ? std::vector<EffectDescription>{} : describeFilters();
    if (plugins) {
      for (const auto& each : ladspaPlugins()) effects.push_back(each.second.description);
    }
    return [effects](Napi::Env env) { return describeEffects(env, effects); };
  };
}

Work codecOptionsJob(EngineContext& /*context*/, JsValue request) {
  return [isMuxer = request["kind"].textAmong({"encoder", "muxer"}) == "muxer", name = request["name"].text()](Task&) {
    std::vector<EffectDescription> groups = isMuxer ? describeMuxer(name) : describeEncoder(name);
    if (!isMuxer && !groups.empty()) groups[0].parameters.push_back(describeFormats(name));
    return [groups](Napi::Env env) { return describeEffects(env, groups); };
  };
}

Work fontsJob(EngineContext& /*context*/, JsValue request) {
  return [names = request["names"].texts()](Task&) {
    return [families = familiesFor(names)](Napi::Env env) { return describeTexts(env, families); };
  };
}

Work damageJob(EngineContext& context, JsValue /*request*/) {
  return [&context](Task&) {
    return [sentences = context.library.takeDamage()](Napi::Env env) { return describeTexts(env, sentences); };
  };
}

Work keyframesJob(EngineContext& context, JsValue request) {
  return [&context, path = request["path"].text(), stream = request["stream"].integer()](Task& task) {
    const auto file = context.library.open(path, task);
    return [times = PacketReader(*file, file->stream(stream, StreamKind::video), task).keyframes(task)](Napi::Env env) {
      return describeTimes(env, times);
    };
  };
}

Work frameTimesJob(EngineContext& context, JsValue request) {
  return [&context, path = request["path"].text(), index = request["stream"].integer(),
          range = request["range"].range(), onlyVariable = request["onlyVariable"].flag()](Task& task) {
    const auto file = context.library.open(path, task);
    const StreamInfo& stream = file->stream(index, StreamKind::video);
    std::vector<Flicks> times;
    if (stream.video.timing.variable || !onlyVariable)
      times = PacketReader(*file, stream, task).frameTimes(range, task);
    return [times](Napi::Env env) { return describeTimes(env, times); };
  };
}

Work copyableAroundJob(EngineContext& context, JsValue request) {
  return [&context, path = request["path"].text(), stream = request["stream"].integer(),
          ranges = request["ranges"].list([](JsValue range) { return range.range(); })](Task& task) {
    const auto file = context.library.open(path, task);
    return [widened = cutty::copyableAround(*file, file->stream(stream, StreamKind::video), ranges, task)](
               Napi::Env env) { return describeRanges(env, widened); };
  };
}

Work transparencyJob(EngineContext& context, JsValue request) {
  return [&context, plan = readPlan(request["plan"]), range = request["range"].range()](Task& task) {
    return [found = showsTransparency(context.library, plan, range, task)](Napi::Env env) {
      return Napi::Boolean::New(env, found);
    };
  };
}

Work renderJob(EngineContext& context, JsValue request) {
  return [&context, job = readRenderJob(request)](Task& task) {
    return [report = cutty::render(context.library, job, task)](Napi::Env env) { return describeReport(env, report); };
  };
}

Work demoClipJob(EngineContext& /*context*/, JsValue request) {
  return [scene = request["scene"].integer(), length = request["length"].int64(),
          destination = readDestination(request["destination"]), video = readEncoding(request["video"]),
          audio = readEncoding(request["audio"])](Task& task) {
    writeDemoClip(scene, length, destination, video, audio, task);
    return undefinedResult;
  };
}

Work inventoryJob(EngineContext& context, JsValue /*request*/) {
  return [&context](Task&) {
    return [bytes = context.previewer.cachedBytes()](Napi::Env env) {
      auto libraries = describeLibraries(env).As<Napi::Object>();
      libraries["cachedBytes"] = bytes;
      return libraries;
    };
  };
}

}  // namespace

Jobs mediaJobs() {
  return {{"probe", probeJob},           {"peaks", peaksJob},
          {"analyse", analyseJob},       {"foreignEffects", foreignEffectsJob},
          {"keyframes", keyframesJob},   {"copyableAround", copyableAroundJob},
          {"render", renderJob},         {"demoClip", demoClipJob},
          {"inventory", inventoryJob},   {"codecOptions", codecOptionsJob},
          {"fonts", fontsJob},           {"damage", damageJob},
          {"frameTimes", frameTimesJob}, {"showsTransparency", transparencyJob}};
}

}  // namespace cutty
