// Commands that open and work the tools, magnify the monitor and show the scopes.
import { UsageError, UserError } from '../../../base/errors.ts';
import { clamp } from '../../../base/numbers.ts';
import { SCOPES } from '../../../engine/types.ts';
import { MAX_PICTURE_SIDE } from '../../../project/limits.ts';
import { choice, number } from '../../core/value-types.ts';
import { INSPECTED, TOOL_NAMES } from '../../core/view-state.ts';
import { cycled } from '../../dialogs/list.ts';
import { pickColour } from '../../tools/eyedropper.ts';
import { actOnEffect, addEffect } from '../../tools/inspector.ts';
import { activeTool, TOOLS } from '../../tools/table.ts';
import { openTool, setTools } from '../../tools/tool.ts';
import { curveName, parametersNamed } from '../arguments/parameters.ts';
import { chosenTrack } from '../arguments/targets.ts';
import { either } from '../arguments/values.ts';
import { command, optional, required } from '../command.ts';

const DIRECTIONS = { left: { x: -1, y: 0 }, right: { x: 1, y: 0 }, up: { x: 0, y: -1 }, down: { x: 0, y: 1 } };
const MAX_MAGNIFICATION = 64;

export const TOOL_COMMANDS = [
  command({
    name: 'inspect',
    help: 'Opens the inspector on the clip, the transition or the track at the playhead. add adds an effect there, and the other words act on the effect of the chosen row.',
    parameters: { what: optional(choice(...INSPECTED, 'add', 'bypass', 'detach', 'up', 'down', 'analyse')) },
    needsScreen: true,
    run(editor, { what = editor.state.view.tools.inspected }) {
      if (what === 'clip' || what === 'transition' || what === 'track') {
        setTools(editor, { inspected: what });
        return openTool(editor, 'inspector');
      }
      if (activeTool(editor.state) !== 'inspector')
        throw new UserError('The inspector is not open; open it with "inspect".');
      return what === 'add' ? addEffect(editor) : actOnEffect(editor, what);
    },
  }),
  command({
    name: 'tool',
    help: 'Opens or closes a tool, which the arrows and the mouse then control. The curve tool can be given a CURVE.',
    parameters: { name: required(choice(...TOOL_NAMES, 'off')), curve: optional(curveName) },
    needsScreen: true,
    run(editor, { name, curve }) {
      const { state } = editor;
      if (curve !== undefined && name !== 'curve') throw new UsageError('Only the curve tool takes a CURVE.');
      if (name === 'off' || (name === activeTool(state) && curve === undefined))
        return setTools(editor, { active: undefined });
      if (curve !== undefined)
        setTools(editor, {
          curve: parametersNamed(chosenTrack(state, undefined)[1], curve, state.document.resolvedMedia)[0].name,
        });
      openTool(editor, name);
    },
  }),
  command({
    name: 'use',
    help: 'Controls the open tool. It can move by AMOUNT pixels, resize, switch to another handle or item, apply, remove, or change the shape.',
    parameters: {
      action: required(
        choice(
          'left',
          'right',
          'up',
          'down',
          'bigger',
          'smaller',
          'grip',
          'next',
          'previous',
          'apply',
          'remove',
          'shape',
        ),
      ),
      amount: optional(number('AMOUNT', 0.001, 10_000)),
    },
    needsScreen: true,
    run(editor, { action, amount }) {
      const name = activeTool(editor.state);
      if (!name) throw new UserError('No tool is open; open one with the "tool" command.');
      const tool = TOOLS[name];
      if (action === 'left' || action === 'right' || action === 'up' || action === 'down')
        return tool.move(editor, {
          x: DIRECTIONS[action].x * (amount ?? 10),
          y: DIRECTIONS[action].y * (amount ?? 10),
        });
      if (action === 'grip' && tool.grips.length > 0)
        return setTools(editor, { grip: (editor.state.view.tools.grip + 1) % tool.grips.length });
      if ((action === 'bigger' || action === 'smaller') && tool.resize)
        return tool.resize(editor, (1 + (amount ?? 5) / 100) ** (action === 'bigger' ? 1 : -1));
      if ((action === 'next' || action === 'previous') && tool.selectNext)
        return tool.selectNext(editor, action === 'next' ? 1 : -1);
      if ((action === 'apply' || action === 'remove' || action === 'shape') && tool[action])
        return tool[action](editor);
      if (action === 'apply') return setTools(editor, { active: undefined });
      editor.say(`The ${name} tool has no use for that key.`);
    },
  }),
  command({
    name: 'eyedropper',
    help: "Reads the colour of the output's pixel at X and Y. With neither, opens the tool.",
    parameters: {
      x: optional(number('X', 0, MAX_PICTURE_SIDE, true)),
      y: optional(number('Y', 0, MAX_PICTURE_SIDE, true)),
    },
    run(editor, { x, y }) {
      if (x === undefined) return openTool(editor, 'eyedropper');
      const { width, height } = editor.state.document.project.format;
      if (y === undefined || x >= width || y >= height)
        throw new UsageError(`X must be from 0 to ${width - 1}, and Y from 0 to ${height - 1}.`);
      return pickColour(editor, { x, y });
    },
  }),
  command({
    name: 'magnify',
    help: "Magnifies the picture around the open tool's position, or around the eyedropper.",
    parameters: { how: required(either(['in', 'out', 'fit'], number('TIMES', 1, MAX_MAGNIFICATION))) },
    needsScreen: true,
    run(editor, { how }) {
      const now = editor.state.view.tools.magnification;
      const magnification =
        typeof how === 'number' ? how : clamp({ in: now * 2, out: now / 2, fit: 1 }[how], 1, MAX_MAGNIFICATION);
      setTools(editor, { magnification });
      editor.say(magnification === 1 ? 'The whole picture' : `The picture at ${magnification}×`);
    },
  }),
  command({
    name: 'scope',
    help: 'Shows a waveform, vectorscope or histogram of the picture, or a spectrogram of the sound. With no name, shows the next scope.',
    parameters: { kind: optional(choice(...SCOPES, 'off')) },
    needsScreen: true,
    run(editor, { kind = cycled(['off', ...SCOPES] as const, editor.state.view.tools.scope ?? 'off', 1) }) {
      setTools(editor, { scope: kind === 'off' ? undefined : kind });
    },
  }),
];
