import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { freshFolder } from '../../support/files.ts';
import { click, drag, placeOf } from '../../support/mouse.ts';
import { makeClip } from '../../support/numbered.ts';
import { openEditor } from '../../support/terminal.ts';

const [DOWN, RIGHT] = ['\x1b[B', '\x1b[C'];
const clip = makeClip('numbered.mp4');

test('an effect is found in the browser, and its form changes the picture at once', async () => {
  const editor = await openEditor([clip]);
  await editor.press('g1\r\x05', 'Attach to Video 1');
  await editor.press('delay\r', /─ delay ─.*seconds +‹ 0.5 s ›/s);
  await editor.press(`\r${'\x7f'.repeat(3)}0.4\r`, '‹ 0.4 s ›');
  await editor.until(() => editor.pictureNumber() === 15);
  await editor.press(`${RIGHT}y`, /‹ 0.44 s ›◆/);
  await editor.until(() => editor.pictureNumber() === 14);
  await editor.press('b', 'delay (bypassed)');
  await editor.until(() => editor.pictureNumber() === 25);
  await editor.press(`\x05ff-gblur\r${DOWN}`, /sigma.*▌steps/s);
});

test('the mouse chooses, moves and trims an effect', async () => {
  const editor = await openEditor([clip], { columns: 123 });
  await editor.press(':attach flip --range 10f-30f\r\x1b', '▏flip');
  const { y } = placeOf(editor, '▏flip');
  const at = (frame) => ({ x: 22 + frame, y });
  await editor.press(drag(at(20), at(45)), 'Moved flip to 00:00:01:10');
  await editor.press(drag(at(54), at(60)), 'flip ends at 00:00:02:11');
  await editor.press(click(placeOf(editor, 'vertical')) + RIGHT, 'flip.vertical on');
});

const CRASHING_PLUGIN = `#include <ladspa.h>
static const LADSPA_PortDescriptor ports[] = {LADSPA_PORT_OUTPUT | LADSPA_PORT_AUDIO};
static const char* names[] = {"out"};
static const LADSPA_PortRangeHint hints[1] = {};
static const LADSPA_Descriptor plugin = {1, "crash", 0, "Crash", "", "", 1, ports, names, hints, 0,
  [](auto*, unsigned long) -> void* { return new int; }, [](void*, unsigned long, float*) {}, 0,
  [](void*, unsigned long) { __builtin_trap(); }};
extern "C" const LADSPA_Descriptor* ladspa_descriptor(unsigned long index) { return index == 0 ? &plugin : 0; }`;

test("a plugin's crash costs neither the editor nor its picture", async () => {
  const folder = freshFolder();
  expect(
    spawnSync('g++', ['-shared', '-fPIC', '-x', 'c++', '-', '-o', join(folder, 'crash.so')], { input: CRASHING_PLUGIN })
      .status,
  ).toBe(0);
  const editor = await openEditor([clip], { cwd: folder, env: { LADSPA_PATH: folder } });
  await editor.press(':attach ladspa-crash\r', 'The sound cannot be made');
  await editor.press('111', 'frame 3 ');
  await editor.until(() => editor.pictureNumber() === 3);
  await editor.press(':render out.mp4\r', /engine/);
  await editor.until(() => readdirSync(folder).length === 1);
  await editor.press('b:render out.mp4\r', 'Rendered');
});
