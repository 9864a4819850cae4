#include "audio/peaks.h"
#include "binding/workshop.h"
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

Work probeJob(Workshop& workshop, Given request) {
  return [&workshop, path = request["path"].text(), sound = request["withSound"].flag()](Task& task) {
    const auto file = workshop.library.open(path, task, true);
    for (const StreamFacts& stream : file->streams()) {
      if (sound && stream.usesContents) file->contents(task);
    }
    return [file](Napi::Env env) { return describeMedia(env, *file); };
  };
}

Work peaksJob(Workshop& workshop, Given request) {
  return [&workshop, path = request["path"].text(), stream = request["stream"].integer()](Task& task) {
    return deliverBytes(readPeaks(workshop.library.open(path, task), stream, task));
  };
}

Work analyseJob(Workshop& workshop, Given request) {
  return [&workshop, plan = readPlan(request["plan"]), tap = readTap(request["tap"])](Task& task) {
    SoundReaders readers(workshop.library);
    Task aside = task.silent();
    return [findings = plan.video.empty() ? Mixer(readers, plan, plan.format.sound).rack(aside).analyse(tap, task)
                                          : Compositor(workshop.library, size_t{256} << 20).analyse(plan, tap, task)](
               Napi::Env env) { return describeFindings(env, findings); };
  };
}

Work foreignEffectsJob(Workshop& /*workshop*/, Given request) {
  return [plugins = request.text() == "ladspa"](Task&) {
    std::vector<EffectDescription> effects = plugins ? std::vector<EffectDescription>{} : describeFilters();
    if (plugins) {
      for (const auto& each : ladspaPlugins()) effects.push_back(each.second.description);
    }
    return [effects](Napi::Env env) { return describeEffects(env, effects); };
  };
}

Work codecOptionsJob(Workshop& /*workshop*/, Given request) {
  return [isMuxer = request["kind"].text() == "muxer", name = request["name"].text()](Task&) {
    std::vector<EffectDescription> groups = isMuxer ? describeMuxer(name) : describeEncoder(name);
    if (!isMuxer && !groups.empty()) groups[0].parameters.push_back(describeFormats(name));
    return [groups](Napi::Env env) { return describeEffects(env, groups); };
  };
}

Work fontsJob(Workshop& /*workshop*/, Given request) {
  return [names = request.texts()](Task&) {
    return [families = familiesFor(names)](Napi::Env env) { return describeTexts(env, families); };
  };
}

Work damageJob(Workshop& workshop, Given /*request*/) {
  return [&workshop](Task&) {
    return [sentences = workshop.library.takeDamage()](Napi::Env env) { return describeTexts(env, sentences); };
  };
}

Work keyframesJob(Workshop& workshop, Given request) {
  return [&workshop, path = request["path"].text(), stream = request["stream"].integer()](Task& task) {
    const auto file = workshop.library.open(path, task);
    return [times = PacketReader(*file, file->stream(stream, StreamKind::video), task).keyframes(task)](Napi::Env env) {
      return describeTimes(env, times);
    };
  };
}

Work frameTimesJob(Workshop& workshop, Given request) {
  return [&workshop, path = request["path"].text(), index = request["stream"].integer(),
          range = request["range"].range(), onlyVariable = request["onlyVariable"].flag()](Task& task) {
    const auto file = workshop.library.open(path, task);
    const StreamFacts& stream = file->stream(index, StreamKind::video);
    std::vector<Flicks> times;
    if (stream.video.timing.variable || !onlyVariable)
      times = PacketReader(*file, stream, task).frameTimes(range, task);
    return [times](Napi::Env env) { return describeTimes(env, times); };
  };
}

Work copyableAroundJob(Workshop& workshop, Given request) {
  return [&workshop, path = request["path"].text(), stream = request["stream"].integer(),
          ranges = request["ranges"].list([](Given range) { return range.range(); })](Task& task) {
    const auto file = workshop.library.open(path, task);
    return [widened = cutty::copyableAround(*file, file->stream(stream, StreamKind::video), ranges, task)](
               Napi::Env env) { return describeRanges(env, widened); };
  };
}

Work transparencyJob(Workshop& workshop, Given request) {
  return [&workshop, plan = readPlan(request["plan"]), range = request["range"].range()](Task& task) {
    return [found = showsTransparency(workshop.library, plan, range, task)](Napi::Env env) {
      return Napi::Boolean::New(env, found);
    };
  };
}

Work renderJob(Workshop& workshop, Given request) {
  return [&workshop, job = readRenderJob(request)](Task& task) {
    return [report = cutty::render(workshop.library, job, task)](Napi::Env env) { return describeReport(env, report); };
  };
}

Work demoClipJob(Workshop& /*workshop*/, Given request) {
  return [scene = request["scene"].integer(), length = request["length"].wide(),
          destination = readDestination(request["destination"]), video = readEncoding(request["video"]),
          audio = readEncoding(request["audio"])](Task& task) {
    writeDemoClip(scene, length, destination, video, audio, task);
    return deliverNothing;
  };
}

Work inventoryJob(Workshop& workshop, Given /*request*/) {
  return [&workshop](Task&) {
    return [bytes = workshop.previewer.cachedBytes()](Napi::Env env) {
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
