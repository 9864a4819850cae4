#include "binding/engine_context.h"
#include "binding/write_values.h"
#include "detect/measure.h"
#include "media/optional_libraries.h"

namespace cutty {

namespace {

SourceOptions readSourceOptions(JsValue options) {
  return {options["name"].text(),          options["format"].text(),  options["url"].text(),
          readOptions(options["options"]), options["program"].text(), options["isPaced"].flag()};
}

Work captureJob(EngineContext& context, JsValue request) {
  CaptureJob job{request["sources"].list(readSourceOptions)};
  if (request["destination"].present()) job.destination = readDestination(request["destination"]);
  if (request["video"].present()) job.video = readEncoding(request["video"]);
  if (request["audio"].present()) job.audio = readEncoding(request["audio"]);
  if (request["limit"].present()) job.limit = request["limit"].int64();
  job.mayCopy = request["mayCopy"].optionalFlag();
  job.isMonitored = request["isMonitored"].flag();
  const auto control = context.captureControl = std::make_shared<CaptureControl>();
  control->isPaused = request["isPaused"].optionalFlag();
  return [&context, job, control](Task& task) {
    return [summary = capture(job, *control, context.library.live, task)](Napi::Env env) {
      return describeTexts(env, summary);
    };
  };
}

Work steerCaptureJob(EngineContext& context, JsValue request) {
  const auto control = context.captureControl;
  const std::string action = request["action"].textAmong({"pause", "resume", "frame", "stop", "watch"});
  if (action != "watch") control->isPaused = action != "resume" && action != "stop";
  if (action == "frame") ++control->framesAsked;
  if (action == "stop") control->isStopped = true;
  return [control](Task&) {
    return [control](Napi::Env env) {
      Napi::Object status = Napi::Object::New(env);
      status["isOpen"] = control->isOpen.load();
      status["isPaused"] = control->isPaused.load();
      status["recorded"] = control->recorded.load();
      status["dropped"] = control->dropped.load();
      status["displayAspect"] = control->displayAspect.load();
      Napi::Array peaks = Napi::Array::New(env);
      for (auto& peak : control->peaks) {
        if (peak >= 0) peaks[peaks.Length()] = peak.exchange(0);
      }
      status["peaks"] = peaks;
      return status;
    };
  };
}

Work measureJob(EngineContext& context, JsValue request) {
  return [&context, plan = readPlan(request["plan"]), range = request["range"].range(),
          isSound = request["kind"].textAmong({"video", "audio"}) == "audio"](Task& task) {
    return [measures = (isSound ? measureSound : measurePictures)(context.library, plan, range, task)](Napi::Env env) {
      Napi::Float32Array array = Napi::Float32Array::New(env, measures.size());
      std::copy(measures.begin(), measures.end(), array.Data());
      return array;
    };
  };
}

Work matchSoundJob(EngineContext& context, JsValue request) {
  const auto read = [&](const char* key) {
    return std::pair(readPlan(request[key]["plan"]), request[key]["length"].int64());
  };
  return [&context, reference = read("reference"), other = read("other")](Task& task) {
    return [match = matchSound(context.library, reference.first, reference.second, other.first, other.second, task)](
               Napi::Env env) {
      Napi::Object object = Napi::Object::New(env);
      object["offset"] = match.offset;
      object["prominence"] = match.prominence;
      return object;
    };
  };
}

Work optionalLibrariesJob(EngineContext& /*context*/, JsValue /*request*/) {
  return [](Task&) {
    return [present = std::vector<std::string>{
                hasDevices() ? "libavdevice" : "", rawLibraryName().empty() ? "" : "LibRaw",
                canLoad(kHeifLibraryName) ? "libheif" : ""}](Napi::Env env) { return describeTexts(env, present); };
  };
}

}  // namespace

Jobs captureJobs() {
  return {{"capture", captureJob},
          {"steerCapture", steerCaptureJob},
          {"measure", measureJob},
          {"matchSound", matchSoundJob},
          {"optionalLibraries", optionalLibrariesJob}};
}

}  // namespace cutty
