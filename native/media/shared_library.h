#pragma once

#include <dlfcn.h>
#include <string>
#include <type_traits>

#include "media/av.h"

namespace cutty {

// A library that is loaded on first use, since loading some of them would noticeably slow every start.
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
  // The handle is never closed, since the library's objects may live until the process ends.
  void* handle_;
};

inline Failure builtWithout(const std::string& feature, const std::string& packages) {
  return Failure{"This cutty was built without " + feature + "; install " + packages + " and run npm run build."};
}

// Declares a member that stands for the function of that name in the member `library`.
#define CUTTY_IMPORT(name) decltype(::name)* const name = library.function<decltype(::name)>(#name)
// The same, for a function whose header is not included.
#define CUTTY_IMPORT_AS(name, ...) std::add_pointer_t<__VA_ARGS__> const name = library.function<__VA_ARGS__>(#name)

}  // namespace cutty
