// The engine as JavaScript sees it.
#include <hwy/targets.h>
#include <napi.h>

#include "binding/engine_context.h"

namespace cutty {
namespace {

class Engine : public Napi::ObjectWrap<Engine> {
 public:
  explicit Engine(const Napi::CallbackInfo& call)
      : ObjectWrap(call), context_(std::make_shared<EngineContext>(JsValue(call[0], "settings"))), jobs_(mediaJobs()) {
    jobs_.merge(playbackJobs());
    jobs_.merge(captureJobs());
  }

  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "Engine", {InstanceMethod<&Engine::run>("run"), InstanceMethod<&Engine::read>("read")});
  }

 private:
  Work workFor(JsValue message) {
    const JsValue job = message["job"];
    return job.choice(jobs_)(*context_, message["request"].named(job.text()));
  }

  // Takes `{ job, request }` and drops the work, so that a test can see how any request is read.
  void read(const Napi::CallbackInfo& call) { workFor(JsValue(call[0], "read")); }

  // Takes `{ job, request, onProgress }`.
  Napi::Value run(const Napi::CallbackInfo& call) {
    const JsValue message(call[0], "run");
    const Napi::Function onProgress = message["onProgress"].function();
    return startJob(call.Env(), onProgress, [context = context_, work = workFor(message)](Task& task) {
      if (context->confinement) confineThread(*context->confinement);
      return work(task);
    });
  }

  std::shared_ptr<EngineContext> context_;
  Jobs jobs_;
};

// CUTTY_VECTORS names the instruction set to use in place of the best, for tests and for comparing speeds.
void chooseVectors() {
  const std::string wanted = textOf(std::getenv("CUTTY_VECTORS"));
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if (wanted == hwy::TargetName(target)) hwy::SetSupportedTargetsForTest(target);
  }
}

// This only looks in a table, so it is synchronous and needs no engine.
Napi::Value defaultFormat(const Napi::CallbackInfo& call) {
  const std::optional<DefaultFormat> format = defaultFormatOf(JsValue(call[0], "defaultFormatOf")["type"].text());
  if (!format) return call.Env().Undefined();
  Napi::Object object = Napi::Object::New(call.Env());
  object["muxer"] = format->muxer;
  object["videoEncoder"] = format->videoEncoder;
  object["audioEncoder"] = format->audioEncoder;
  return object;
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  captureLog();
  // SVT-AV1 writes to standard error by itself.
  setenv("SVT_LOG", "0", 0);
  chooseVectors();
  exports["Engine"] = Engine::define(env);
  exports["defaultFormatOf"] = Napi::Function::New<defaultFormat>(env);
  exports["errorCodes"] = describeErrorCodes(env);
  return exports;
}

}  // namespace

NODE_API_MODULE(cutty, initialise)

}  // namespace cutty
