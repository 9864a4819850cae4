import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { addClip, testTheMainJobs } from './jobs.ts';
import { debianSystem, isRoot, makePackage } from './roots.ts';

const RELEASE = /^VERSION_CODENAME=(\w+)/m.exec(readFileSync('/etc/os-release', 'utf8'))[1];

describe.runIf(isRoot)(`the .deb, installed on a minimal ${RELEASE}`, () => {
  let system;
  beforeAll(async () => {
    system = await debianSystem(RELEASE);
    cpSync(await makePackage('deb'), join(system.folder, 'tmp/cutty.deb'));
    await system.install('/tmp/cutty.deb');
    addClip(system);
  });

  testTheMainJobs(() => system, 'cutty');

  test('brings no compiler, and leaves nothing behind when it is removed', () => {
    expect(existsSync(join(system.folder, 'usr/bin/g++'))).toBe(false);
    system.run(['dpkg', '--remove', 'cutty'], 0);
    expect(['usr/bin/cutty', 'usr/lib/cutty'].filter((path) => existsSync(join(system.folder, path)))).toEqual([]);
  });
});
