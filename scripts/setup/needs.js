// The system packages that each purpose needs, with their names in each family of systems.
import { existsSync } from 'node:fs';
import { isOnPath, succeeds } from './shell.js';
import { compiler, ffmpegPrefix, outputOf, pkgConfig, wordsOf } from './toolchain.js';

/** @typedef {'run' | 'test' | 'lint' | 'bench' | 'kernel' | 'package' | 'roots' | 'arm'} Purpose */
/** @typedef {{ present: () => boolean, apt: string, dnf: string, pacman: string, apk: string }} Need */

/** @param {string} name @param {Partial<Need>} [packages] @returns {Need} */
function program(name, packages) {
  return { present: () => isOnPath(name), apt: name, dnf: name, pacman: name, apk: name, ...packages };
}

/** @param {string} name @param {Omit<Need, 'present'>} packages @returns {Need} */
function library(name, packages) {
  return { present: () => pkgConfig('--exists', name) !== undefined, ...packages };
}

const BUILD = [
  program('g++', {
    present: () => outputOf([...compiler(), '--version']) !== undefined,
    dnf: 'gcc-c++',
    pacman: 'gcc',
  }),
  program('pkg-config', {
    present: () => pkgConfig('--version') !== undefined,
    dnf: 'pkgconf',
    pacman: 'pkgconf',
    apk: 'pkgconf',
  }),
  ...['libavformat', 'libavcodec', 'libavfilter', 'libavutil', 'libswscale', 'libswresample'].map((name) =>
    library(name, { apt: `${name}-dev`, dnf: 'ffmpeg-devel', pacman: 'ffmpeg', apk: 'ffmpeg-dev' }),
  ),
  library('libhwy', { apt: 'libhwy-dev', dnf: 'highway-devel', pacman: 'highway', apk: 'highway-dev' }),
  {
    present: () => ['/usr', ffmpegPrefix()].some((prefix) => existsSync(`${prefix}/include/ladspa.h`)),
    apt: 'ladspa-sdk',
    dnf: 'ladspa-devel',
    pacman: 'ladspa',
    apk: 'ladspa-dev',
  },
  library('zlib', { apt: 'zlib1g-dev', dnf: 'zlib-devel', pacman: 'zlib', apk: 'zlib-dev' }),
];
/** Sound and displays. The engine builds without them, and says what is missing when one is asked for. */
const OUTPUTS = {
  ALSA: [library('alsa', { apt: 'libasound2-dev', dnf: 'alsa-lib-devel', pacman: 'alsa-lib', apk: 'alsa-lib-dev' })],
  X11: ['shm', 'randr'].map((name) =>
    library(`xcb-${name}`, { apt: `libxcb-${name}0-dev`, dnf: 'libxcb-devel', pacman: 'libxcb', apk: 'libxcb-dev' }),
  ),
  DRM: [library('libdrm', { apt: 'libdrm-dev', dnf: 'libdrm-devel', pacman: 'libdrm', apk: 'libdrm-dev' })],
};
const WHOLE_BUILD = [...BUILD, ...Object.values(OUTPUTS).flat()];
/** npm compiles the tests' node-pty with these. */
const NODE_GYP = [program('make'), program('python3', { pacman: 'python' })];
const XVFB = program('Xvfb', { apt: 'xvfb', dnf: 'xorg-x11-server-Xvfb', pacman: 'xorg-server-xvfb', apk: 'xvfb' });
const XRANDR = program('xrandr', { apt: 'x11-xserver-utils', pacman: 'xorg-xrandr' });
const SSH = [
  program('ssh', { apt: 'openssh-client', dnf: 'openssh-clients', pacman: 'openssh', apk: 'openssh' }),
  program('sshd', {
    present: () => existsSync('/usr/sbin/sshd'),
    apt: 'openssh-server',
    dnf: 'openssh-server',
    pacman: 'openssh',
    apk: 'openssh',
  }),
];
const REDIS = program('redis-server', { dnf: 'redis', pacman: 'redis', apk: 'redis' });
const FONTS = {
  present: () =>
    ['truetype/dejavu', 'dejavu-serif-fonts', 'TTF', 'dejavu'].some((folder) =>
      existsSync(`/usr/share/fonts/${folder}/DejaVuSerif.ttf`),
    ),
  apt: 'fonts-dejavu-core',
  dnf: 'dejavu-serif-fonts',
  pacman: 'ttf-dejavu',
  apk: 'font-dejavu',
};
const GNU_TIME = program('time', { present: () => succeeds('time', ['--version']) });
const SWH_PLUGINS = {
  present: () => ['/usr/lib', '/usr/lib64'].some((folder) => existsSync(`${folder}/ladspa/amp_1181.so`)),
  apt: 'swh-plugins',
  dnf: 'ladspa-swh-plugins',
  pacman: 'swh-plugins',
  apk: 'swh-plugins',
};
const STATIC_BUSYBOX = program('busybox', {
  present: () => isOnPath('busybox') && !succeeds('ldd', ['/bin/busybox']),
  apt: 'busybox-static',
});
const DEBOOTSTRAP = program('debootstrap', { present: () => existsSync('/usr/sbin/debootstrap') });
const LIBRAW = library('libraw_r', { apt: 'libraw-dev', dnf: 'LibRaw-devel', pacman: 'libraw', apk: 'libraw-dev' });
const LIBHEIF = library('libheif', { apt: 'libheif-dev', dnf: 'libheif-devel', pacman: 'libheif', apk: 'libheif-dev' });
const DISC_TOOLS = [program('dvdauthor'), program('genisoimage', { pacman: 'cdrtools', apk: 'cdrkit' })];
const CLANG_TOOLS = { dnf: 'clang-tools-extra', pacman: 'clang', apk: 'clang-extra-tools' };

/** @type {Record<Purpose, Need[]>} */
export const NEEDS = {
  run: BUILD,
  test: [
    ...WHOLE_BUILD,
    ...NODE_GYP,
    program('ffmpeg'),
    SWH_PLUGINS,
    XVFB,
    XRANDR,
    program('tmux'),
    program('screen'),
    program('zsh'),
    REDIS,
    program('openssl'),
    LIBRAW,
    LIBHEIF,
    ...DISC_TOOLS,
    program('espeak-ng'),
    FONTS,
  ],
  lint: [...WHOLE_BUILD, ...NODE_GYP, program('clang-format', CLANG_TOOLS), program('clang-tidy', CLANG_TOOLS)],
  bench: [...WHOLE_BUILD, ...NODE_GYP, program('ffmpeg'), program('mpv'), program('melt'), GNU_TIME, ...SSH, REDIS],
  package: [
    ...WHOLE_BUILD,
    library('libavdevice', { apt: 'libavdevice-dev', dnf: 'ffmpeg-devel', pacman: 'ffmpeg', apk: 'ffmpeg-dev' }),
    LIBRAW,
    LIBHEIF,
    FONTS,
    program('patchelf'),
    program('xz', { apt: 'xz-utils' }),
    program('dpkg-shlibdeps', { apt: 'dpkg-dev' }),
  ],
  roots: [...WHOLE_BUILD, ...NODE_GYP, program('ffmpeg'), REDIS, DEBOOTSTRAP, STATIC_BUSYBOX],
  arm: [
    ...WHOLE_BUILD,
    ...NODE_GYP,
    program('ffmpeg'),
    DEBOOTSTRAP,
    program('aarch64-linux-gnu-g++', { apt: 'g++-aarch64-linux-gnu' }),
    program('qemu-aarch64', { apt: 'qemu-user' }),
  ],
  kernel: [
    ...WHOLE_BUILD,
    ...NODE_GYP,
    program('ffmpeg'),
    program('qemu-system-x86_64', { apt: 'qemu-system-x86' }),
    STATIC_BUSYBOX,
  ],
};

/** What the outputs need that this machine can use. Most servers have no sound card and no screen. */
export function usableOutputNeeds() {
  const hasDesktop = Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  return [
    ...(hasDesktop || existsSync('/dev/snd/controlC0') ? OUTPUTS.ALSA : []),
    ...(hasDesktop ? OUTPUTS.X11 : []),
    ...(existsSync('/dev/dri') ? OUTPUTS.DRM : []),
  ];
}

/** The compiler's flags for the outputs whose libraries are here. CUTTY_OUTPUTS may name fewer. */
export function outputFlags() {
  const present = Object.entries(OUTPUTS)
    .filter(([name]) => process.env.CUTTY_OUTPUTS?.toUpperCase().includes(name) ?? true)
    .filter(([, needs]) => needs.every((need) => need.present()))
    .map(([name]) => `-DCUTTY_WITH_${name}`);
  return [...present, ...(present.includes('-DCUTTY_WITH_DRM') ? wordsOf(pkgConfig('--cflags', 'libdrm')) : [])];
}
