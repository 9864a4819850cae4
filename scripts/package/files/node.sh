#!/bin/sh
# Starts the packaged Node. cutty starts its other processes through this script too.
libexec=${0%/*}

# The host's plugins and drivers may need the host's glibc, so that one is used if it is new enough for cutty.
if "$libexec/host-is-new-enough" 2>&-; then exec "$libexec/node-binary" "$@"; fi

# The packaged ALSA library would look for the host's plugins only where Debian keeps them.
for folder in /usr/lib64/alsa-lib /usr/lib/alsa-lib; do
  if [ -d "$folder" ] && [ ! -e /etc/alpine-release ]; then export ALSA_PLUGIN_DIR="${ALSA_PLUGIN_DIR:-$folder}"; fi
done
# The loader replaces $ORIGIN by Node's folder after it has split the list, so the folder's name may have a colon.
exec "$libexec/../lib/runtime/@LOADER@" --library-path '$ORIGIN/../lib/runtime:$ORIGIN/../lib/fallback' \
  "$libexec/node-binary" "$@"
