import { clamp } from '../../../base/numbers.ts';
import { nudgeText } from '../../../editor/commands/patchbay.ts';
import type { EditorState } from '../../../editor/state.ts';
import { FADERS, levelOf } from '../../../project/controls.ts';
import { OVERLAY_MODES } from '../../../project/modes.ts';
import type { MediaKind, Track } from '../../../project/types.ts';
import type { Row, Span } from '../rows.ts';
import { rowOf } from '../rows.ts';
import { FAINT, THEME } from '../theme.ts';

const LIT = {
  play: THEME.success,
  arm: THEME.error,
  gang: THEME.marked,
  draw: THEME.accent,
  mute: THEME.warning,
  solo: THEME.warning,
} as const;
export const FADER_BAR = { x: 3, width: 17 };

/** A switch that is on shows its initial as a bright capital. */
function switchSpans(track: Track, gap: string): Span[] {
  return (Object.keys(LIT) as (keyof typeof LIT)[]).map((name) => {
    const tag = `switch:${name}`;
    return track[name]
      ? [name.charAt(0).toUpperCase() + gap, { colour: LIT[name], bold: true, tag }]
      : [name.charAt(0) + gap, { colour: THEME.border, tag }];
  });
}

/** The level at a column of the fader's bar. Sound gets 3 dB a column, and silence at the left end. */
export function levelAtColumn(kind: MediaKind, column: number): number {
  const place = clamp(column, 0, FADER_BAR.width - 1);
  return kind === 'video'
    ? Math.round((100 * place) / (FADER_BAR.width - 1))
    : place === 0
      ? FADERS.audio.lowest
      : 3 * (place - 12);
}

function faderSpans(kind: MediaKind, fader: number): Span[] {
  const levels = Array.from({ length: FADER_BAR.width }, (_, column) => Math.abs(levelAtColumn(kind, column) - fader));
  const knob = levels.indexOf(Math.min(...levels));
  const tag = 'fader-bar';
  return [
    ['━'.repeat(knob), { colour: THEME.accent, tag }],
    ['●', { colour: THEME.bright, tag }],
    ['─'.repeat(FADER_BAR.width - knob - 1), { colour: THEME.border, tag }],
  ];
}

export function patchbayRows(state: EditorState, index: number, width: number, height: number): Row[] {
  const track = state.project.tracks[index] as Track;
  const current = index === state.track;
  const fader = levelOf(track, 'fade', state.cursor.playhead);
  const placing = track.kind === 'video' ? 'mode' : 'pan';
  const placed = levelOf(track, placing, state.cursor.playhead);
  const placedText =
    track.kind === 'video'
      ? (OVERLAY_MODES[Math.round(placed)] ?? '')
      : placed === 0
        ? 'centre'
        : `${placed < 0 ? 'L' : 'R'}${Math.round(Math.abs(placed) * 100)}`;
  const fill = { ground: current ? THEME.raised : THEME.bar };
  const edge: Span = [current ? '▌' : ' ', { colour: THEME.accent }];
  const line = (left: readonly Span[], right: readonly Span[] = []): Row => rowOf(width, [edge, ...left], right, fill);
  const title: Span[] = [
    [track.expand ? '▾ ' : '▸ ', { ...FAINT, tag: 'switch:expand' }],
    [track.name, { colour: track.arm ? THEME.bright : THEME.faint, bold: current, tag: 'name' }],
  ];
  if (track.kind === 'subtitle')
    return Array.from({ length: height }, (_, y) =>
      y > 0
        ? line([])
        : line(
            [['  '], title[1] as Span],
            [[' '], ...switchSpans(track, '').filter(([letter]) => !/[gd]/i.test(letter)), [' ']],
          ),
    );
  const { unit, neutral } = FADERS[track.kind];
  const signs = `${placed !== 0 && !track.expand ? `${placedText.slice(0, 6)} ` : ''}${track.masks.length > 0 ? '◐ ' : ''}${track.nudge !== 0 && !track.expand ? '± ' : ''}${track.output > 1 ? `→${track.output} ` : ''}`;
  const level = `${track.kind === 'audio' && fader > 0 ? '+' : ''}${Number(fader.toFixed(Math.abs(fader) < 10 ? 1 : 0))}${unit} `;
  const controls = track.expand
    ? [
        line([['  '], ...faderSpans(track.kind, fader)]),
        line(
          [['  nudge', { ...FAINT, tag: 'nudge' }]],
          [[`${nudgeText(track.nudge)} `, { colour: track.nudge === 0 ? THEME.faint : THEME.bright, tag: 'nudge' }]],
        ),
        line(
          [[`  ${placing}`, { ...FAINT, tag: placing }]],
          [[`${placedText} `, { colour: placed === 0 ? THEME.faint : THEME.bright, tag: placing }]],
        ),
      ]
    : [];
  const rows =
    height - controls.length === 1
      ? [line(title, [...switchSpans(track, ''), [' ']]), ...controls]
      : [
          line(title, signs ? [[signs, { colour: THEME.accent }]] : []),
          line(
            [[' '], ...switchSpans(track, ' ')],
            [[level, { colour: fader === neutral ? THEME.faint : THEME.bright, tag: 'fader' }]],
          ),
          ...controls,
        ];
  while (rows.length < height) rows.push(line([]));
  return rows.slice(0, height);
}
