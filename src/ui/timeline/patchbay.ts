import { FADERS } from '../../project/defaults.ts';
import { TRACK_SWITCHES, type Track } from '../../project/types.ts';
import { type Row, rowOf, type Span } from '../rows.ts';
import { THEME } from '../theme.ts';

const LIT = { play: THEME.success, arm: THEME.error, draw: THEME.accent, mute: THEME.warning } as const;

/** A switch that is on shows its initial as a bright capital. */
function switchSpans(track: Track): Span[] {
  return TRACK_SWITCHES.map((name) =>
    track[name]
      ? [`${name.charAt(0).toUpperCase()} `, { colour: LIT[name], bold: true }]
      : [`${name.charAt(0)} `, { colour: THEME.border }],
  );
}

export function patchbayRows(track: Track, current: boolean, width: number, height: number): Row[] {
  const { unit, neutral } = FADERS[track.kind];
  const fill = { ground: current ? THEME.raised : THEME.bar };
  const edge: Span = [current ? '▌ ' : '  ', { colour: THEME.accent }];
  const level = `${track.kind === 'audio' && track.fader > 0 ? '+' : ''}${Number(track.fader.toFixed(1))}${unit} `;
  const rows = [
    rowOf(
      width,
      [edge, [track.name, { colour: track.arm ? THEME.bright : THEME.faint, bold: current }]],
      track.output > 1 ? [[`→${track.output} `, { colour: THEME.accent }]] : [],
      fill,
    ),
    rowOf(
      width,
      [edge, ...switchSpans(track)],
      [[level, { colour: track.fader === neutral ? THEME.faint : THEME.bright }]],
      fill,
    ),
  ];
  while (rows.length < height) rows.push(rowOf(width, [edge], [], fill));
  return rows;
}
