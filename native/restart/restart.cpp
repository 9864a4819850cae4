// An addon of its own, which starts this process again with the same arguments. Node 20 has no call for that.
// scripts/setup/runtime.js says when it is needed.
#include <fcntl.h>
#include <node_api.h>
#include <unistd.h>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <string>
#include <vector>

namespace {

napi_value restart(napi_env env, napi_callback_info /*call*/) {
  // The kernel's copy of the arguments is used, since Node's has lost the bytes that are not UTF-8.
  std::vector<std::string> words;
  std::ifstream commandLine("/proc/self/cmdline");
  for (std::string word; std::getline(commandLine, word, '\0');) words.push_back(word);
  std::vector<char*> arguments(words.size() + 1);
  for (size_t index = 0; index < words.size(); ++index) arguments[index] = words[index].data();

  // Node marks the files that it inherits to be closed, standard input and output among them.
  constexpr int kInheritedFiles = 256;
  for (int file = 0; file < kInheritedFiles; ++file) fcntl(file, F_SETFD, 0);
  execv("/proc/self/exe", arguments.data());
  napi_throw_error(env, nullptr, (std::string("Cannot start Node again: ") + std::strerror(errno)).c_str());
  return nullptr;
}

}  // namespace

NAPI_MODULE_INIT() {
  napi_value function = nullptr;
  napi_create_function(env, "restart", NAPI_AUTO_LENGTH, restart, nullptr, &function);
  napi_set_named_property(env, exports, "restart", function);
  return exports;
}
