#pragma once

#include <dlfcn.h>
#include <string>

#include "media/av.h"

namespace cutty {

// A library that is loaded on first use. Some take longer to load than a trim takes to start.
class SharedLibrary {
 public:
  explicit SharedLibrary(const std::string& name) : name_(name), handle_(dlopen(name.c_str(), RTLD_NOW | RTLD_LOCAL)) {
    if (handle_ == nullptr) throw Failure("Cannot load " + name + ": " + textOf(dlerror()) + ".");
  }

  template <typename Function>
  Function* function(const char* name) const {
    void* address = dlsym(handle_, name);
    if (address == nullptr) throw Failure(name_ + " has no function " + name + ".");
    return reinterpret_cast<Function*>(address);
  }

 private:
  std::string name_;
  // Never closed: what it has made may live to the end of the process.
  void* handle_;
};

inline Failure builtWithout(const std::string& feature, const std::string& packages) {
  return Failure{"This cutty was built without " + feature + "; install " + packages + " and run npm run build."};
}

// Declares a member that stands for the function of that name in the member `library`.
#define CUTTY_IMPORT(name) decltype(::name)* const name = library.function<decltype(::name)>(#name)

}  // namespace cutty
