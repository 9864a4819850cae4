#include "binding/job.h"

#include <map>
#include <thread>

#include "media/coded_failure.h"

namespace cutty {
namespace {

const std::map<ErrorCode, std::string>& errorCodeNames() {
  static const std::map<ErrorCode, std::string> names{{ErrorCode::failed, "failed"},
                                                      {ErrorCode::cancelled, "cancelled"},
                                                      {ErrorCode::notFound, "not-found"},
                                                      {ErrorCode::permissionDenied, "permission-denied"},
                                                      {ErrorCode::unreadableMedia, "unreadable-media"},
                                                      {ErrorCode::diskFull, "disk-full"},
                                                      {ErrorCode::brokenPipe, "broken-pipe"},
                                                      {ErrorCode::noSoundDevice, "no-sound-device"},
                                                      {ErrorCode::soundDevice, "sound-device"},
                                                      {ErrorCode::outOfMemory, "out-of-memory"},
                                                      {ErrorCode::damagedPart, "damaged-part"},
                                                      {ErrorCode::rejectedOption, "rejected-option"}};
  return names;
}

JsResult rejection(const std::string& code, const std::string& message, const std::string& subject) {
  return [code, message, subject](Napi::Env env) -> Napi::Value {
    const Napi::Error error = Napi::Error::New(env, message);
    error.Value().Set("code", code);
    error.Value().Set("subject", subject);
    throw Napi::Error(error);
  };
}

JsResult failure(ErrorCode code, const std::string& message, const std::string& subject = {}) {
  return rejection(errorCodeNames().at(code), message, subject);
}

JsResult attempt(const std::function<JsResult(Task&)>& work, Task& task) {
  try {
    return work(task);
  } catch (const Cancelled& cancelled) {
    return failure(ErrorCode::cancelled, cancelled.what());
  } catch (const CodedFailure& coded) {
    return failure(coded.code(), coded.what(), coded.subject());
  } catch (const Failure& known) {
    return failure(ErrorCode::failed, known.what());
  } catch (const std::bad_alloc&) {
    return failure(ErrorCode::outOfMemory, "There is not enough memory for this.");
  } catch (const std::exception& unexpected) {
    return rejection("defect", unexpected.what(), {});
  }
}

}  // namespace

Napi::Object startJob(Napi::Env env, const Napi::Function& onProgress, std::function<JsResult(Task&)> work) {
  const auto promise = Napi::Promise::Deferred::New(env);
  const auto cancelled = std::make_shared<std::atomic<bool>>(false);
  const auto thread = std::make_shared<std::thread>();
  // The finalizer also runs if Node shuts down during a job, and must then stop the job before its data is freed.
  const auto calls = Napi::ThreadSafeFunction::New(env, onProgress, "cutty", 0, 1, [thread, cancelled](Napi::Env) {
    *cancelled = true;
    thread->join();
  });

  *thread = std::thread([calls, promise, cancelled, work = std::move(work)] {
    Task task(cancelled, [&calls](double fraction) {
      calls.NonBlockingCall([fraction](Napi::Env callEnv, Napi::Function listener) {
        listener.Call({Napi::Number::New(callEnv, fraction)});
      });
    });
    calls.NonBlockingCall([promise, result = attempt(work, task)](Napi::Env callEnv, Napi::Function) {
      try {
        promise.Resolve(result(callEnv));
      } catch (const Napi::Error& error) {
        promise.Reject(error.Value());
      }
    });
    calls.Release();
  });

  Napi::Object job = Napi::Object::New(env);
  job["done"] = promise.Promise();
  job["cancel"] = Napi::Function::New(env, [cancelled](const Napi::CallbackInfo&) { *cancelled = true; });
  return job;
}

Napi::Array describeErrorCodes(Napi::Env env) {
  Napi::Array list = Napi::Array::New(env);
  for (const auto& each : errorCodeNames()) list[list.Length()] = each.second;
  return list;
}

}  // namespace cutty
