import { expect, test } from 'vitest';
import { setViewport } from '../../../src/editor/core/actions.ts';
import { SECOND } from '../../../src/time/flicks.ts';
import { Clip } from '../../../src/ui/components/timeline/Clip.tsx';
import { clipLooksOf } from '../../../src/ui/components/timeline/clip-looks.ts';
import { EffectRows } from '../../../src/ui/components/timeline/EffectRows.tsx';
import { Fader } from '../../../src/ui/components/timeline/Fader.tsx';
import { Labels } from '../../../src/ui/components/timeline/Labels.tsx';
import { Patchbay } from '../../../src/ui/components/timeline/Patchbay.tsx';
import { Ruler } from '../../../src/ui/components/timeline/Ruler.tsx';
import { Timeline } from '../../../src/ui/components/timeline/Timeline.tsx';
import { TimelineCorner } from '../../../src/ui/components/timeline/TimelineCorner.tsx';
import { Track } from '../../../src/ui/components/timeline/Track.tsx';
import { Canvas } from '../../../src/ui/overlay/canvas.ts';
import { paintClips } from '../../../src/ui/overlay/clips.ts';
import { BLANK_CELL } from '../../../src/ui/theme.ts';
import { editorAfter, mount } from '../../support/components.tsx';

/** Five columns to the second, so that a column can be worked out by hand. */
async function atFiveColumnsASecond(...commands) {
  const editor = await editorAfter(...commands);
  setViewport(editor, { ...editor.state.view.viewport, start: 0, perColumn: SECOND / 5, columns: 58, isFitted: false });
  return editor;
}

test('Timeline scrolls to the chosen track, and counts the tracks out of sight', async () => {
  const timeline = await mount(<Timeline />, await editorAfter('6 add-track audio', 'track 1'));
  expect(timeline.text()).toMatch(/↓ 3 more.*Video 1/s);
  await timeline.run('track 8');
  expect(timeline.text()).toMatch(/↑ 4 more.*Audio 7/s);
  expect(timeline.text()).not.toContain('Video 1');
});

test('TimelineCorner shows the length that is marked, and that auto-key is on', async () => {
  const corner = await mount(
    <TimelineCorner tracksAbove={1} tracksBelow={2} />,
    await editorAfter('in 1', 'out 3.2', 'auto-key on'),
  );
  expect(corner.lines()).toEqual([expect.stringMatching(/^ \[ \] 00:00:02:\S+ +KEY$/), ' ↑ 1  ↓ 2 more']);
});

test('Ruler puts round times at their columns', async () => {
  expect((await mount(<Ruler />, await atFiveColumnsASecond())).text()).toBe(
    '▏0:00     ▏0:02     ▏0:04     ▏0:06     ▏0:08     ▏0:10',
  );
});

test('Labels cuts a name short at the next label, and brackets the in and out points', async () => {
  const editor = await atFiveColumnsASecond('label introduction --at 1', 'label end --at 2', 'in 4', 'out 6');
  expect((await mount(<Labels />, editor)).text()).toBe('     ▼int…▼end      [        ]');
});

test('Track draws each clip from its own column, and leaves a gap empty', async () => {
  const editor = await atFiveColumnsASecond('mute 3-4', 'set filmstrips off');
  const [top, body] = (await mount(<Track index={0} clipRows={2} height={2} />, editor))
    .lines()
    .map((line) => line.slice(22));
  expect(top).toBe('▏talk.mp4           ▏talk.mp4');
  expect(body).toBe('▏00:00:00:00        ▏00:00:04:00 – 00:00:10:00');
});

test.each([
  [['clip scale=120', 'attach blur --clip'], 'fx ▣ talk.mp4', 'talk.mp4'],
  [['clip speed=2 reverse=on'], '◄2× talk.mp4', '◄2× talk.mp4'],
  [['clip opacity=50 gain=-3'], '◐ talk.mp4', '-3dB talk.mp4'],
  [['clip hold=on mute=on'], 'hold talk.mp4', expect.stringContaining('muted talk.mp4')],
  [['title Welcome'], 'T Welcome', 'talk.mp4'],
])('after %s, the clips of the first two tracks are marked %s and %s', async (commands, ...captions) => {
  const { state } = await atFiveColumnsASecond(...commands);
  expect([0, 1].map((track) => clipLooksOf(state, track, true)[0]).map(({ notes, title }) => notes + title)).toEqual(
    captions,
  );
});

test('a fade is drawn as a ramp, and a keyframe of a clip where it is played', async () => {
  const { state } = await atFiveColumnsASecond('clip key opacity=50 --at 6', 'clip speed=2', 'clip fade-in=1');
  const rows = [0, 1, 2].map(() => new Array(30).fill(BLANK_CELL));
  paintClips(new Canvas(rows, { x: 0, y: 0, width: 30, height: 3 }), state, 0);
  const [, upper, lower] = rows.map((row) => row.map(({ text }) => text).join(''));
  expect(upper).toMatch(/^ {2,3}[⠁-⣿]{2,3} +$/);
  expect(lower).toMatch(/^ [⠁-⣿]{2} {12}◆ +$/);
});

test('Clip puts its notes before its title, and cuts the title short', async () => {
  const look = {
    gap: 2,
    width: 16,
    colour: '#2a5599',
    topEdge: '╳',
    edge: '▏',
    notes: 'dissolve ',
    title: 'interview.mov',
    sourceTimes: '',
  };
  expect((await mount(<Clip rows={3} {...look} />)).lines()).toEqual(['  ╳dissolve inter…', '  ▏', '  ▏']);
});

test('clips that are narrower than a column become one component', async () => {
  const editor = await atFiveColumnsASecond('keep 0-2f', 'copy start-end', '99 paste end');
  expect(clipLooksOf(editor.state, 0)).toMatchObject([{ gap: 0, width: 40, edge: '▏'.repeat(40) }]);
});

test('EffectRows puts overlapping effects on rows of their own', async () => {
  const editor = await atFiveColumnsASecond(
    'select 0-6',
    'attach blur',
    'select 2-8',
    'attach invert',
    'bypass invert',
  );
  expect((await mount(<EffectRows track={0} rows={2} />, editor)).lines()).toEqual([
    '▏blur',
    '          ▏invert (bypassed)',
  ]);
});

test('Patchbay shows the switches and the level, and more when it is expanded', async () => {
  const editor = await editorAfter('track 2', 'fader -6', 'switch mute on');
  expect((await mount(<Patchbay index={1} height={2} />, editor)).lines()).toEqual([
    '▌▸ Audio 1',
    '▌ P A g D M s    -6dB',
  ]);
  expect((await mount(<Patchbay index={1} height={1} />, editor)).lines()).toEqual(['▌▸ Audio 1     PAgDMs']);
  await editor.run('switch expand on');
  expect((await mount(<Patchbay index={1} height={5} />, editor)).text()).toMatch(/▾ Audio 1.*●.*nudge.*pan +centre/s);
});

test('Fader puts its knob at the level', async () => {
  expect((await mount(<Fader track={0} kind="video" level={25} />)).text()).toBe('━━━━●────────────');
});
