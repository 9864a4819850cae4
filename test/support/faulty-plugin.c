// A LADSPA plugin that passes sound through for a second, and then fails in the way that $PLUGIN_FAULT names.
#include <ladspa.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  LADSPA_Data* ports[2];
  long samplesLeft;
} Instance;

static int isFault(const char* name) { return getenv("PLUGIN_FAULT") && strcmp(getenv("PLUGIN_FAULT"), name) == 0; }

static LADSPA_Handle instantiate(const LADSPA_Descriptor* descriptor, unsigned long rate) {
  Instance* instance = calloc(1, sizeof(Instance));
  instance->samplesLeft = (long)rate;
  return instance;
}

static void connectPort(LADSPA_Handle handle, unsigned long port, LADSPA_Data* data) {
  ((Instance*)handle)->ports[port] = data;
}

static void run(LADSPA_Handle handle, unsigned long count) {
  Instance* instance = handle;
  memcpy(instance->ports[1], instance->ports[0], count * sizeof(LADSPA_Data));
  instance->samplesLeft -= (long)count;
  if (instance->samplesLeft >= 0) return;
  if (isFault("segfault")) *(volatile int*)16 = 1;
  if (isFault("abort")) abort();
  if (isFault("exit")) exit(0);
  if (isFault("kill")) raise(SIGKILL);
}

const LADSPA_Descriptor* ladspa_descriptor(unsigned long index) {
  static const LADSPA_PortDescriptor kinds[] = {LADSPA_PORT_INPUT | LADSPA_PORT_AUDIO,
                                                LADSPA_PORT_OUTPUT | LADSPA_PORT_AUDIO};
  static const char* const names[] = {"In", "Out"};
  static const LADSPA_PortRangeHint hints[2];
  static const LADSPA_Descriptor descriptor = {.UniqueID = 1,
                                               .Label = "faulty",
                                               .Name = "Faulty",
                                               .PortCount = 2,
                                               .PortDescriptors = kinds,
                                               .PortNames = names,
                                               .PortRangeHints = hints,
                                               .instantiate = instantiate,
                                               .connect_port = connectPort,
                                               .run = run,
                                               .cleanup = free};
  if (isFault("load")) abort();
  return index == 0 ? &descriptor : NULL;
}
