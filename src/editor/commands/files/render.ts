import { UsageError } from '../../../base/errors.ts';
import { isPipe } from '../../../base/output-file.ts';
import { INSERT_STRATEGIES } from '../../../editing/insert-media.ts';
import { deleteProfile, profileNames, saveProfile } from '../../../render/options/profiles.ts';
import { readRenderOptions } from '../../../render/options/render-options.ts';
import { requestsFor } from '../../../render/options/requests.ts';
import { frameSpanOf } from '../../../render/output/outputs.ts';
import { prepareInsertion } from '../../background/late-insertion.ts';
import { farmNamed, renderInScript, renderSourceOf, startJobs } from '../../background/renders.ts';
import { resolveProjectMedia } from '../../core/outside-media.ts';
import { choice } from '../../core/value-types.ts';
import { openJobs } from '../../dialogs/jobs.ts';
import { askToOverwrite } from '../../dialogs/question.ts';
import { openRenderDialog } from '../../dialogs/render.ts';
import { FARM_PARAMETER, RENDER_PARAMETERS } from '../arguments/render-options.ts';
import { path, text } from '../arguments/values.ts';
import { command, flag, option, optional, required } from '../command.ts';

export const RENDER_COMMANDS = [
  command({
    name: 'render',
    help: 'Renders to FILE in a process of its own, with the options of cutty render. With no FILE, shows the render dialog.',
    parameters: {
      output: optional(path),
      ...RENDER_PARAMETERS,
      insert: option(choice(...INSERT_STRATEGIES.filter((each) => each !== 'nested'))),
      bell: flag,
      farm: FARM_PARAMETER,
    },
    async run(editor, args) {
      const { output, bell } = args;
      const insert = args.insert && prepareInsertion(editor, args.insert);
      const options = readRenderOptions(args);
      if (output === undefined && editor.session) return openRenderDialog(editor, { options });
      if (output === undefined || output === '-') throw new UsageError('render needs a file name.');
      if (bell && !editor.session) throw new UsageError('--bell works only in the editor.');
      const farm = farmNamed(editor.state, args.farm);
      if (farm !== undefined) editor.update({ tasks: { farm } });
      await resolveProjectMedia(editor);
      const source = renderSourceOf(editor.state);
      await askToOverwrite(editor, options.overwrite ?? false, (overwrite) => {
        const requests = requestsFor(source, output, { ...options, overwrite });
        if (
          insert &&
          requests.some(
            (request) =>
              isPipe(request.output) || (request.preset.muxer === 'image2' && frameSpanOf(request).count > 1),
          )
        ) {
          throw new UsageError('Only a single file can be inserted; load a sequence afterwards with: load --sequence');
        }
        if (!editor.session && farm === undefined) return renderInScript(editor, requests, { insert });
        return startJobs(editor, farm, { insert, bell }, (addRequests) => addRequests(requests));
      });
    },
  }),
  command({
    name: 'cancel',
    help: 'Cancels the latest render, which then leaves no file. If there is no render, stops making proxies.',
    parameters: {},
    needsScreen: true,
    run(editor) {
      const task = editor.state.tasks.rendering ?? editor.state.tasks.makingProxies;
      if (task) task.cancel();
      else editor.say('Nothing is rendering.');
    },
  }),
  command({
    name: 'jobs',
    help: "Shows the monitor of this machine's and the farm's renders.",
    parameters: { farm: option(text('URL')) },
    needsScreen: true,
    run(editor, { farm = editor.state.tasks.farm }) {
      editor.update({ tasks: { farm } });
      return openJobs(editor);
    },
  }),
  command({
    name: 'profile',
    help: "Saves a render's options under a name, for --profile; or deletes or lists those saved.",
    parameters: {
      action: required(choice('save', 'delete', 'list')),
      name: optional(text('NAME', profileNames)),
      ...RENDER_PARAMETERS,
    },
    run(editor, args) {
      const { action, name } = args;
      if (action === 'list') {
        editor.print(profileNames());
        return editor.say(`Profiles: ${profileNames().join(', ') || 'none yet'}`);
      }
      if (!name) throw new UsageError(`profile ${action} needs a name.`);
      if (action === 'save') saveProfile(name, readRenderOptions(args));
      else deleteProfile(name);
      editor.say(`${action === 'save' ? 'Saved' : 'Deleted'} the profile ${name}`);
    },
  }),
];
