import { spawnSync } from 'node:child_process';
import { cpSync, lstatSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ENGINE_FOLDER, readRecord } from '../../scripts/setup/engine-record.js';
import { freshFolder, ROOT } from '../support/files.ts';

function node(args, env = {}) {
  return spawnSync(process.execPath, args, { cwd: ROOT, env: { ...process.env, ...env }, encoding: 'utf8' });
}

test('a second start does no set-up', () => {
  const { status, stdout, stderr } = node(['scripts/start.js', '--version']);
  expect([status, stdout, stderr]).toEqual([0, expect.stringMatching(/^cutty \d+\.\d+\.\d+\nFFmpeg n?\d.*\n$/), '']);
});

test('a start after one of the libraries has gone says so, and builds what is needed', () => {
  const build = join(freshFolder(), 'engine');
  cpSync(ENGINE_FOLDER, build, { recursive: true });
  const record = readRecord();
  writeFileSync(join(build, 'record.json'), JSON.stringify({ ...record, libraries: ['/usr/lib/libavcodec.so.1'] }));
  rmSync(join(build, 'cutty.node'));
  const { stdout, stderr } = node(['bin/cutty.js', '--version'], { CUTTY_BUILD: build });
  expect(stderr).toMatch(/^cutty set-up: libavcodec.so.1 has gone, as after an upgrade of FFmpeg/);
  expect(stdout).toMatch(/FFmpeg n?\d/);
  expect(node(['bin/cutty.js', '--version'], { CUTTY_BUILD: build }).stderr).toBe('');
});

test('a folder with no FFmpeg in it is refused by name', () => {
  const folder = freshFolder();
  const { status, stderr } = node(['scripts/setup.js', 'run'], { CUTTY_FFMPEG: folder });
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${folder}, which has no lib/pkgconfig/libavcodec.pc`)]);
});

test('without apt-get, set-up names the packages for each system', () => {
  const programs = freshFolder();
  symlinkSync('/bin/sh', join(programs, 'sh'));
  const { status, stderr } = node(['scripts/setup.js', 'test'], { PATH: programs });
  expect(status).toBe(1);
  expect(stderr).toMatch(/dnf install gcc-c\+\+ .*ffmpeg-devel/);
  expect(stderr).toMatch(/pacman -S .*highway/);
  expect(stderr).toMatch(/apt-get install .*libavformat-dev/);
});

test('as an installed package, it gives the line that installs what is missing, and runs nothing as root', () => {
  const installed = join(freshFolder(), 'node_modules/cutty');
  for (const name of ['scripts', 'package.json']) cpSync(join(ROOT, name), join(installed, name), { recursive: true });
  const { status, stderr } = node([join(installed, 'scripts/postinstall.js')], { PKG_CONFIG_LIBDIR: freshFolder() });
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /^cutty set-up: Some system packages are missing.*apt-get install \S+ libavformat-dev .*libhwy-dev/s,
  );
  expect(stderr).not.toMatch(/installing|error/);
});

test('while npm prepares a global install from git, its link to the temporary clone gives way to a folder', () => {
  const [clone, prefix] = [freshFolder(), freshFolder()];
  const place = join(prefix, 'lib/node_modules/cutty');
  for (const name of ['scripts', 'package.json']) cpSync(join(ROOT, name), join(clone, name), { recursive: true });
  mkdirSync(dirname(place), { recursive: true });
  symlinkSync(clone, place);
  const isLinkAfter = (env) => {
    expect(node([join(clone, 'scripts/postinstall.js')], { npm_config_global_prefix: prefix, ...env }).status).toBe(0);
    return lstatSync(place).isSymbolicLink();
  };
  // As after npm link.
  expect(isLinkAfter({})).toBe(true);
  expect(isLinkAfter({ _PACOTE_NO_PREPARE_: 'git+file:///cutty.git' })).toBe(false);
});
