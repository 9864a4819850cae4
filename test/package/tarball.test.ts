import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { soundOf } from '../support/ffmpeg.ts';
import { launch } from '../support/terminal.ts';
import { addClip, testTheMainJobs, whiteShareOf, writeTitleProject } from './jobs.ts';
import { busyboxSystem, debianSystem, HOME, isRoot, makePackage, runSlow } from './roots.ts';

const PLACE = 'my programs: new';
const CUTTY = `${HOME}/${PLACE}/cutty/bin/cutty`;

describe.runIf(isRoot)('the tarball', () => {
  let tarball;
  beforeAll(async () => {
    tarball = await makePackage('tarball');
  });

  describe('unpacked by an ordinary user beside nothing but busybox', () => {
    let system;
    beforeAll(async () => {
      system = busyboxSystem();
      cpSync(tarball, join(system.folder, 'tmp/cutty.tar.xz'));
      system.run(['mkdir', PLACE]);
      await runSlow(system.command(['tar', 'xJf', '/tmp/cutty.tar.xz', '-C', PLACE]));
      addClip(system);
    });

    testTheMainJobs(() => system, CUTTY);

    test('starts through a link, and by a relative path', () => {
      system.run(['ln', '-s', `${PLACE}/cutty/bin/cutty`, 'link']);
      for (const command of [
        './link -V',
        `cd "${PLACE}/cutty/bin" && ./cutty -V`,
        `cd "${PLACE}/cutty/bin" && sh cutty -V`,
      ])
        expect(system.run(['sh', '-c', command])).toEqual({
          out: expect.stringMatching(/^cutty .*\nFFmpeg /),
          err: '',
        });
    });

    test('carries the licences', () => {
      const root = system.home(`${PLACE}/cutty`);
      const names = readdirSync(join(root, 'licences/system'));
      for (const start of ['libx264', 'libavcodec', 'libc6', 'fonts-dejavu']) {
        const name = names.find((each) => each.startsWith(start));
        expect(readFileSync(join(root, 'licences/system', name), 'utf8')).toMatch(/copyright/i);
      }
      expect(readFileSync(join(root, 'licences/node.txt'), 'utf8')).toMatch(/Node\.js is licensed/);
      expect(readFileSync(join(root, 'licences/npm-packages.txt'), 'utf8')).toMatch(/==== react .*\n\nMIT License/);
    });
  });

  // The first has an older glibc than the package, and the second a newer one.
  describe.each(['bullseye', 'trixie'])("uses the host's own parts on Debian %s", (release) => {
    let system;
    beforeAll(async () => {
      system = await debianSystem(release);
      await system.install('swh-plugins', 'fonts-liberation', 'libasound2-data');
      mkdirSync(system.home(PLACE));
      await runSlow(['tar', 'xf', tarball, '-C', system.home(PLACE)]);
      addClip(system);
    });

    test('a plugin', () => {
      system.run([CUTTY, 'edit', 'quiet.cutty', '-c', 'load talk.mp4', '-c', 'attach ladspa-amp amps-gain=-20']);
      system.run([CUTTY, 'render', 'quiet.cutty', '-o', 'quiet.wav']);
      const [quiet, loud] = ['quiet.wav', 'talk.mp4'].map((name) =>
        soundOf(system.home(name))[0].reduce((a, b) => Math.max(a, b)),
      );
      expect(quiet / loud).toBeCloseTo(0.1, 2);
    });

    test('a font', () => {
      const shares = ['"font=Liberation Serif"', ''].map((font, index) => {
        writeTitleProject(system, CUTTY, `${index}.cutty`, font);
        expect(system.run([CUTTY, 'render', `${index}.cutty`, '-o', `${index}.mp4`]).err).not.toMatch(/font/i);
        return whiteShareOf(system.home(`${index}.mp4`));
      });
      // Its letters are thinner than the packaged font's.
      expect(shares[0]).toBeGreaterThan(0.02);
      expect(shares[0]).toBeLessThan(0.8 * shares[1]);
    });

    test('its sound settings', async () => {
      const heard = system.home('heard.raw');
      writeFileSync(
        system.home('.asoundrc'),
        `pcm.!default { type file slave.pcm { type null } file "${HOME}/heard.raw" format raw }`,
      );
      const editor = launch(['talk.mp4'], { command: system.command([CUTTY]) });
      await editor.sees('Video 1');
      editor.type('3');
      await editor.until(() => existsSync(heard) && readFileSync(heard).some((byte) => byte !== 0));
      editor.type(':quit\r');
      expect(await editor.exited()).toBe(0);
    });
  });
});
