import { messageOf } from '../../../base/errors.ts';
import { DISPLAY_OUTPUTS } from '../../../engine/types.ts';
import { keyFor } from '../../core/bindings.ts';
import { choice } from '../../core/value-types.ts';
import { displayOptionsOf, openDisplay } from '../../playback/display.ts';
import { text } from '../arguments/values.ts';
import { command, option, optional } from '../command.ts';

export const DISPLAY_COMMAND = command({
  name: 'display',
  help: 'Shows the picture full screen on an attached display, or closes the display. The options override the display preferences.',
  parameters: {
    output: optional(choice(...DISPLAY_OUTPUTS, 'off')),
    device: option(text('DEVICE')),
    monitor: option(text('MONITOR')),
    mode: option(text('MODE')),
  },
  needsScreen: true,
  keepsAdjusting: true,
  async run(editor, { output, ...place }) {
    const { keymap } = editor.state.view;
    const { display } = editor.state.transport;
    const toggles = output === undefined && Object.values(place).every((part) => part === undefined);
    if (output === 'off' || (toggles && display)) return display ? display.close() : editor.say('No display is open.');
    await openDisplay(editor, displayOptionsOf(editor.state, { output, ...place }), (failure) =>
      failure ? editor.say(messageOf(failure), 'error') : editor.say('The display is closed.'),
    );
    editor.say(
      `Full screen on ${editor.state.transport.display?.name}; ${keyFor(keymap, 'display') ?? ':display'} closes it.`,
    );
  },
});
