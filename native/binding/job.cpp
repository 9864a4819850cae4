#include "binding/job.h"

#include <thread>

namespace cutty {
namespace {

JsResult failure(const std::string& message, const char* code) {
  return [message, code](Napi::Env env) -> Napi::Value {
    const Napi::Error error = Napi::Error::New(env, message);
    error.Set("code", code);
    throw Napi::Error(error);
  };
}

JsResult attempt(const std::function<JsResult(Task&)>& work, Task& task) {
  try {
    return work(task);
  } catch (const Cancelled& cancelled) {
    return failure(cancelled.what(), "cancelled");
  } catch (const Failure& known) {
    return failure(known.what(), "failure");
  } catch (const std::bad_alloc&) {
    return failure("There is not enough memory for this.", "failure");
  } catch (const std::exception& unexpected) {
    return failure(unexpected.what(), "defect");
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

}  // namespace cutty
