// Turns the mouse into the commands and keys that do the same.
import { quote } from '../../base/command-line.ts';
import { nextLandmark } from '../../editing/landmarks.ts';
import { moveTo } from '../../editor/commands/navigation.ts';
import type { Dialog } from '../../editor/dialogs/types.ts';
import type { Editor } from '../../editor/editor.ts';
import type { Keyboard } from '../../editor/keyboard.ts';
import { monitored } from '../../editor/state.ts';
import { activeTool } from '../../editor/tools/table.ts';
import { setTools } from '../../editor/tools/tool.ts';
import { trackWord } from '../../editor/values.ts';
import { timeOfColumn } from '../../editor/view.ts';
import { FADERS } from '../../project/controls.ts';
import { gridOf } from '../../project/timeline.ts';
import type { Track } from '../../project/types.ts';
import { TRACK_SWITCHES } from '../../project/types.ts';
import type { Box } from '../../terminal/cells.ts';
import { contains } from '../../terminal/cells.ts';
import type { Pointing } from '../../terminal/input.ts';
import type { Key } from '../../terminal/keys.ts';
import { flicks, toSeconds } from '../../time/flicks.ts';
import { ceilTo } from '../../time/rate.ts';
import type { Layout } from './layout.ts';
import { barOf } from './monitors.ts';
import type { Pane } from './pane.ts';
import { paneAt } from './pane.ts';
import type { Scene } from './scene.ts';
import type { Drag } from './timeline/dragging.ts';
import { pressOnTimeline, timeAt } from './timeline/dragging.ts';
import { pressOnEffect } from './timeline/effects.ts';
import { FADER_BAR, levelAtColumn } from './timeline/patchbay.ts';
import { fromHere, pressOnCurve, pressOnPicture } from './tool-dragging.ts';

const DOUBLE_CLICK_MS = 400;

function keyNamed(name: string): Key {
  return { name, plain: name };
}

/** The track of a patchbay or lane pane. */
function trackOf({ id }: Pane): number | undefined {
  const [, index] = /^(?:patch|lane) (\d+)$/.exec(id) ?? [];
  return index === undefined ? undefined : Number(index);
}

export class Pointer {
  private drag: Drag | undefined;
  private lastPress = { x: -1, y: -1, at: 0 };

  constructor(
    private readonly editor: Editor,
    private readonly keyboard: Keyboard,
  ) {}

  async handle(event: Pointing, scene: Scene, picture: Box | undefined): Promise<void> {
    const { action, x, y } = event;
    const { drag } = this;
    if (action !== 'drag') this.drag = undefined;
    if (action === 'drag' || action === 'release') return drag?.(event, scene);
    const { pane, tag = '' } = paneAt([...scene.under, ...scene.over], x, y) ?? {};
    if (action !== 'press') return this.turnWheel(event, pane, tag);
    const at = performance.now();
    const twice = x === this.lastPress.x && y === this.lastPress.y && at - this.lastPress.at < DOUBLE_CLICK_MS;
    this.lastPress = { x, y, at: twice ? 0 : at };
    this.editor.update({ message: undefined });
    const { dialog } = this.editor.state;
    if (tag.startsWith('key:')) return this.keyboard.press(keyNamed(tag.slice(4)));
    if (dialog && pane?.id === 'dialog') return this.pressInDialog(dialog, tag, twice);
    if (dialog && !['menu', 'palette', 'help'].includes(dialog.kind)) return;
    if (dialog) this.editor.update({ dialog: undefined });
    if (tag.startsWith('run:')) return this.editor.run(tag.slice(4));
    if (dialog) return;
    this.drag =
      (await this.pressWithTool(event, scene.layout, pane, picture)) ??
      (await this.press(event, scene.layout, pane, tag, twice));
  }

  private pressWithTool(
    event: Pointing,
    layout: Layout,
    pane: Pane | undefined,
    picture: Box | undefined,
  ): Promise<Drag> | Drag | undefined {
    const { editor } = this;
    const tool = activeTool(editor.state);
    if (tool && tool !== 'curve')
      return pane?.id === 'program' && picture ? pressOnPicture(editor, tool, event, picture) : undefined;
    const lane = layout.lanes.find(({ track }) => pane?.id === `lane ${track}` && track === editor.state.track);
    return tool && lane && event.y > lane.y && event.y < lane.y + lane.clipRows
      ? pressOnCurve(editor, event, layout, lane)
      : undefined;
  }

  private async pressInDialog(dialog: Dialog, tag: string, twice: boolean): Promise<void> {
    if (!tag.startsWith('row:') || !('chosen' in dialog)) return;
    const chosen = Number(tag.slice(4));
    this.editor.update({ dialog: { ...dialog, chosen } });
    if (dialog.kind === 'batch' || dialog.kind === 'jobs') return;
    const isForm = dialog.kind === 'form' || dialog.kind === 'render';
    if (isForm ? chosen === dialog.chosen : twice || dialog.kind !== 'browser')
      await this.keyboard.press(keyNamed(isForm ? 'right' : 'enter'));
  }

  private async press(
    event: Pointing,
    layout: Layout,
    pane: Pane | undefined,
    tag: string,
    twice: boolean,
  ): Promise<Drag | undefined> {
    const { editor } = this;
    const track = pane && trackOf(pane);
    if (tag.startsWith('effect:') && track !== undefined)
      return pressOnEffect(editor, event, layout, track, Number(tag.slice(7)));
    if (tag.startsWith('parameter:')) {
      setTools(editor, { grip: Number(tag.slice(10)) });
      return twice
        ? void (await editor.run('use apply'))
        : fromHere(editor, ({ x }) =>
            x === event.x
              ? undefined
              : editor.run(`use ${x > event.x ? 'right' : 'left'} ${10 * Math.abs(x - event.x)}`),
          );
    }
    if (pane?.id.startsWith('lane') || (!pane && event.x >= layout.patchbayWidth))
      return pressOnTimeline(editor, event, layout, track, twice);
    if (track !== undefined) return this.pressOnPatchbay(event, track, tag, twice);
    if (tag.startsWith('resource:')) return this.pressOnResource(Number(tag.slice(9)), twice);
    const focus = { viewer: 'viewer', program: 'timeline', resources: 'resources' }[pane?.id ?? ''];
    if (focus === undefined || editor.state.adjusting) return undefined;
    await editor.run(`focus ${focus}`);
    const bar = barOf(layout);
    if (focus !== 'viewer' || event.y !== bar.y) return undefined;
    const scrub = ({ x }: Pointing): void => {
      const { view, project } = monitored(editor.state);
      moveTo(editor, ceilTo(timeOfColumn(view, x - bar.x), gridOf(project)));
    };
    scrub(event);
    return scrub;
  }

  private async pressOnPatchbay(
    event: Pointing,
    track: number,
    tag: string,
    twice: boolean,
  ): Promise<Drag | undefined> {
    const { editor } = this;
    editor.update({ track, focus: 'timeline', ...(editor.state.focus === 'viewer' && { motion: undefined }) });
    const { kind } = editor.state.project.tracks[track] as Track;
    const typed = {
      fader: 'fader ',
      nudge: 'nudge ',
      mode: 'mode ',
      pan: 'pan ',
      name: twice ? 'rename-track ' : undefined,
    }[tag];
    if (event.button === 'right' || typed)
      return void (await editor.run(typed ? `prompt ${quote(typed)}` : 'menu Tracks'));
    if (tag === 'fader-bar' && kind !== 'subtitle') {
      const { project, cursor, history } = editor.state;
      // The whole drag is one undo step.
      const slide = ({ x, shift }: Pointing): Promise<void> => {
        editor.update({ project, cursor, history });
        return editor.run(`fader ${shift ? FADERS[kind].neutral : levelAtColumn(kind, x - FADER_BAR.x)}`);
      };
      await slide(event);
      return slide;
    }
    const which = TRACK_SWITCHES.find((each) => tag === `switch:${each}`);
    if (!which) return undefined;
    await editor.run(`switch ${which}${event.shift || event.modified ? ' --others' : ''}`);
    const setting = editor.state.project.tracks[track]?.[which] ? 'on' : 'off';
    return async ({ y }, { layout }) => {
      const lane = layout.lanes.find((each) => y >= each.y && y < each.y + each.height);
      if (!lane || which === 'expand' || lane.track === editor.state.track) return;
      editor.update({ track: lane.track });
      await editor.run(`switch ${which} ${setting}`);
    };
  }

  /** Dropped on the timeline it is spliced in at the nearest cut; dropped on a monitor it is viewed. */
  private async pressOnResource(index: number, twice: boolean): Promise<Drag | undefined> {
    const { editor } = this;
    editor.update({ focus: 'resources', resource: index, motion: undefined });
    if (twice) return void (await editor.run('view'));
    return async ({ action, x, y }, { layout }) => {
      const onTimeline = contains(layout.timeline, x, y);
      const onMonitor = contains(layout.viewer, x, y) || contains(layout.program, x, y);
      if (action === 'drag')
        return editor.say(
          onTimeline ? 'Let go to splice it in at the nearest cut.' : onMonitor ? 'Let go to view it.' : '',
        );
      if (onMonitor) await editor.run('view');
      if (!onTimeline) return;
      const { project } = editor.state;
      const time = timeAt(editor.state, layout, x);
      const [before = time, after = time] = ([-1, 1] as const).map((way) =>
        nextLandmark(project, flicks(time - way), way, 'cut'),
      );
      await editor.run(`splice --at ${toSeconds(time - before < after - time ? before : after).toFixed(9)}`);
      await editor.run('focus timeline');
    };
  }

  private async turnWheel({ action, shift, modified }: Pointing, pane: Pane | undefined, tag: string): Promise<void> {
    const { editor } = this;
    const either = (up: string, down: string): string => (action === 'wheel-up' ? up : down);
    if (editor.state.dialog) return this.keyboard.press(keyNamed(either('up', 'down')));
    const id = pane?.id ?? 'lane';
    const onTrack = `--track ${trackWord(editor.state.project, (pane && trackOf(pane)) ?? 0)}`;
    if (tag.startsWith('fader')) return editor.run(`fader ${either('up', 'down')} ${onTrack}`);
    if (tag === 'nudge') return editor.run(`nudge ${either('sooner', 'later')} ${onTrack}`);
    if (tag === 'mode' || tag === 'pan') return editor.run(`value ${tag} ${either('up', 'down')} ${onTrack}`);
    if (id === 'program' && (activeTool(editor.state) ?? 'curve') !== 'curve')
      return editor.run(`use ${either('bigger', 'smaller')}`);
    if (tag.startsWith('parameter:')) return editor.run(`use ${either('up', 'down')}`);
    if (id.startsWith('patch')) return editor.run(`track ${either('previous', 'next')}`);
    if (id === 'resources') return editor.run(`choose ${either('previous', 'next')}`);
    if (!id.startsWith('lane') && id !== 'viewer' && id !== 'program') return;
    if (!editor.state.adjusting) await editor.run(`focus ${id === 'viewer' ? 'viewer' : 'timeline'}`);
    if (!id.startsWith('lane')) return editor.run(`step ${either('-1', '1')}`);
    return editor.run(shift || modified ? `scroll ${either('-8', '8')}` : `zoom ${either('in', 'out')}`);
  }
}
