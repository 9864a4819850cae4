// The monitor of renders: the jobs, the chosen one's segments, rate and picture, and the nodes.
import { basename } from 'node:path';
import { shortPath } from '../../../base/folders.ts';
import { clamp } from '../../../base/numbers.ts';
import type { JobsDialog } from '../../../editor/dialogs/types.ts';
import type { EditorState } from '../../../editor/state.ts';
import { withShortPaths } from '../../../engine/failure.ts';
import type { JobSurvey, JobView, NodeView, SegmentView } from '../../../jobs/board.ts';
import { isAlive, isUnderWay } from '../../../jobs/board.ts';
import type { Size } from '../../../project/types.ts';
import { printWait } from '../../../render/progress.ts';
import { FOOTER_ROWS, inside } from '../layout.ts';
import { stillOf } from '../pane.ts';
import type { Row, Span } from '../rows.ts';
import { inColumn, rowOf, windowAround, wrap } from '../rows.ts';
import { BLANK, FAINT, STRONG, THEME } from '../theme.ts';
import { chartRows } from './chart.ts';
import type { DialogContent } from './content.ts';
import { choiceRow } from './content.ts';

const STATE_COLOURS: Readonly<Record<JobView['state'], number>> = {
  waiting: THEME.faint,
  running: THEME.accent,
  done: THEME.success,
  failed: THEME.error,
  cancelled: THEME.faint,
  interrupted: THEME.warning,
};
const NODE_COLOURS = [0x6fdc8c, 0x6cb6ff, 0xc08cff, 0xf2c14e, 0x5fd7d7, 0xff9e64];

type NodeColours = (name: string | undefined) => number;

function rule(width: number, title: string, note = ''): Row {
  return rowOf(width, [['─'], [` ${title} `, STRONG]], [[note && ` ${note} `, FAINT], ['─']], {
    text: '─',
    colour: THEME.border,
  });
}

/** Thin, so that those of neighbouring rows stay apart. */
function barSpans(fraction: number, width: number, colour: number): Span[] {
  const filled = Math.round(clamp(fraction, 0, 1) * width);
  return [
    ['━'.repeat(filled), { colour }],
    ['━'.repeat(width - filled), { colour: THEME.border }],
  ];
}

function padded(rows: readonly Row[], width: number, height: number): Row[] {
  return Array.from({ length: height }, (_, y) => rows[y] ?? rowOf(width));
}

function jobRows({ survey, chosen }: JobsDialog, width: number, height: number): Row[] {
  const jobs = survey?.jobs ?? [];
  const bar = width >= 110 ? 24 : width >= 74 ? 8 : 0;
  const isWide = width >= 74;
  const name = Math.max(8, width - bar - (isWide ? 53 : 23));
  const first = windowAround(chosen, jobs.length, height - 1);
  const rows = jobs.slice(first, first + height - 1).map((job, offset) => {
    const { id, output, place, state, fraction, fps, secondsLeft, priority } = job;
    const colour = STATE_COLOURS[state];
    const pace = `${(fps ? String(Math.round(fps)) : '').padStart(6)}${(secondsLeft === undefined ? '' : printWait(secondsLeft)).padStart(8)}${String(priority).padStart(4)}`;
    return choiceRow(width, first + offset, chosen, [
      [isWide ? `${id} ` : '', FAINT],
      [inColumn(shortPath(output), name, 'end')],
      [isWide ? place.padEnd(6) : '', FAINT],
      [state.padEnd(12), { colour }],
      ...barSpans(fraction, bar, colour),
      [`${Math.floor(fraction * 100)}%`.padStart(5)],
      [isWide ? pace : ''],
    ]);
  });
  const heading = `   ${isWide ? 'Job    ' : ''}${inColumn('Output', name)}${isWide ? 'Where ' : ''}${'State'.padEnd(17 + bar)}${isWide ? '   fps    Left Pri' : ''}`;
  const empty = survey
    ? 'There are no jobs. A render from the editor, or with --detach or --farm, shows here.'
    : 'Looking…';
  return padded(
    [rowOf(width, [[heading, FAINT]]), ...(rows.length > 0 ? rows : [rowOf(width, [[`   ${empty}`, FAINT]])])],
    width,
    height,
  );
}

/** Where there are more segments than columns, one shows the least finished of its share. */
function segmentRow({ segments }: JobView, width: number, colourOf: NodeColours): Row {
  const room = width - 2;
  const each = Math.floor(room / segments.length);
  const count = Math.min(room, segments.length);
  const spans = Array.from({ length: count }, (_, index): Span => {
    const share = segments.slice(
      Math.floor((index * segments.length) / count),
      Math.floor(((index + 1) * segments.length) / count),
    );
    const { state, node } =
      share.find((one) => one.state === 'running') ??
      share.find((one) => one.state === 'waiting') ??
      (share[0] as SegmentView);
    const glyph = { done: '█', running: '▒', waiting: '░' }[state];
    return [
      glyph.repeat(Math.max(1, each - 1)) + (each > 1 ? ' ' : ''),
      { colour: state === 'waiting' ? THEME.border : colourOf(node) },
    ];
  });
  return rowOf(width, [[' '], ...spans]);
}

function detailRows(job: JobView, rates: readonly number[], { width, height }: Size, colourOf: NodeColours): Row[] {
  const said = (lines: readonly string[], colour: number): Row[] =>
    lines
      .flatMap((line) => wrap(withShortPaths(line), width - 2))
      .map((line) => rowOf(width, [[` ${line}`, { colour }]]));
  const rows = [
    ...(job.segments.length > 0 ? [segmentRow(job, width, colourOf)] : []),
    ...said(job.errors, job.state === 'failed' ? THEME.error : THEME.warning),
    ...said(job.report, THEME.text),
  ];
  const room = Math.min(10, height - rows.length - 1);
  if (room < 3 || rates.length < 2) return padded(rows, width, height);
  return padded(
    [
      ...rows,
      rowOf(width, [[' Frames a second', FAINT]]),
      ...chartRows(rates, { width: width - 1, height: room }).map((row) => [...row, BLANK]),
    ],
    width,
    height,
  );
}

function nodeRow(node: NodeView, survey: JobSurvey, width: number, colourOf: NodeColours): Row {
  const { name, cores, load, silentSeconds, job, fps } = node;
  const output = survey.jobs.find(({ id }) => id === job)?.output;
  const alive = isAlive(node);
  const work = !alive ? 'silent' : output ? `${basename(output)}${fps ? `  ${Math.round(fps)} fps` : ''}` : 'idle';
  return rowOf(
    width,
    [
      [' ● ', { colour: alive ? colourOf(name) : THEME.error }],
      [inColumn(name, 18)],
      ...barSpans(load / cores, width >= 74 ? 10 : 4, load > 1.5 * cores ? THEME.warning : THEME.accent),
      [` ${load.toFixed(1)}/${cores}`.padEnd(10), FAINT],
      [work, alive ? (output ? {} : FAINT) : { colour: THEME.error }],
    ],
    [[`heard ${silentSeconds < 60 ? `${Math.floor(silentSeconds)} s` : printWait(silentSeconds)} ago `, FAINT]],
  );
}

export function jobsContent(dialog: JobsDialog, state: EditorState, screen: Size): DialogContent {
  const top = state.player ? 0 : 1;
  const box = { x: 0, y: top, width: screen.width, height: screen.height - top - FOOTER_ROWS };
  const { width, height } = inside(box);
  const { survey = { jobs: [], nodes: [] }, chosen, rates, trouble } = dialog;
  const job = survey.jobs[chosen];
  const farmNodes = survey.nodes.slice(1).map(({ name }) => name);
  const colourOf: NodeColours = (name) =>
    NODE_COLOURS[Math.max(0, farmNodes.indexOf(name ?? '')) % NODE_COLOURS.length] ?? THEME.accent;
  const nodeRoom = clamp(survey.nodes.length + (trouble ? 1 : 0), 1, Math.floor(height / 4));
  const detailRoom = clamp(height - nodeRoom - 3 - clamp(survey.jobs.length, 2, Math.floor(height / 4)), 2, 16);
  const listRoom = height - nodeRoom - detailRoom - 2;
  const pictureWidth = width >= 70 ? Math.min(Math.floor(width / 3), Math.round(detailRoom * 3.6)) : 0;
  const details = job
    ? detailRows(job, rates.get(job.id) ?? [], { width: width - pictureWidth, height: detailRoom }, colourOf)
    : [];
  // Those that need attention must not be among those left out.
  const nodes =
    survey.nodes.length > nodeRoom
      ? survey.nodes.toSorted((a, b) => Number(isAlive(a)) - Number(isAlive(b)))
      : survey.nodes;
  const finished = job?.segments.filter((segment) => segment.state === 'done').length;
  const rows = [
    ...jobRows(dialog, width, listRoom),
    rule(
      width,
      job ? basename(job.output) : 'Job',
      job?.segments.length ? `${finished} of ${job.segments.length} segments` : '',
    ),
    ...padded(
      details.map((row) => [...row, ...rowOf(pictureWidth)]),
      width,
      detailRoom,
    ),
    rule(
      width,
      'Nodes',
      farmNodes.length > 0 ? `${survey.nodes.slice(1).filter(isAlive).length} of ${farmNodes.length} workers up` : '',
    ),
    ...padded(
      [
        ...(trouble ? [rowOf(width, [[` ${trouble}`, { colour: THEME.error }]])] : []),
        ...nodes.map((node) => nodeRow(node, survey, width, colourOf)),
      ],
      width,
      nodeRoom,
    ),
  ];
  const found = dialog.glimpse?.id === job?.id && pictureWidth > 0 ? dialog.glimpse?.found : undefined;
  const area = { x: 1 + width - pictureWidth, y: top + 2 + listRoom, width: pictureWidth - 1, height: detailRoom };
  const underWay = survey.jobs.filter(isUnderWay).length;
  return {
    title: 'Jobs',
    note: underWay > 0 ? `${underWay} under way` : '',
    box,
    rows,
    glimpses: found ? [stillOf('glimpse', area, found.document.project, found.shelf)] : [],
  };
}
