#!/bin/sh
# Starts cutty from its self-contained package, also through a link to this file.
script=$0
if [ -L "$script" ]; then script=$(readlink -f -- "$script"); fi
case $script in
  /*) ;;
  *) script=$PWD/$script ;;
esac
root=${script%/*}/..
export FONTCONFIG_FILE="${FONTCONFIG_FILE:-$root/fonts/fonts.conf}"
exec "$root/libexec/node" "$root/dist/main.js" "$@"
