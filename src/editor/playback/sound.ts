// Plays the transport's sound on this machine, and sets the clock by it.
import { errorCodeOf, messageOf } from '../../base/errors.ts';
import type { PlayRange } from '../../engine/types.ts';
import { hasClips } from '../../project/timeline.ts';
import { flicks } from '../../time/flicks.ts';
import type { Editor } from '../core/editor.ts';
import { focusedSource } from '../core/state.ts';
import { STREAM_EXAMPLE } from '../remote/protocol.ts';
import type { Clock } from './clock.ts';
import { followTransport } from './follow-transport.ts';

/** A sound device that has failed is not tried again for this long. */
const RETRY_MS = 10_000;

export function playSound(editor: Editor, clock: Clock): void {
  let playing: { controller: AbortController; run: PlayRange }[] = [];
  let runNumber = 0;
  let failed: { device: string; at: number } | undefined;
  let reportedError = '';

  const fail = (error: unknown, device: string, run: PlayRange): void => {
    const [code, text] = [errorCodeOf(error), messageOf(error)];
    const isOfDevice = code === 'sound-device' || code === 'no-sound-device';
    if (isOfDevice && !run.soft) failed = { device, at: performance.now() };
    // Only errors of the device are reported here. The monitor and the meters report unreadable media.
    if (!isOfDevice || run.soft || reportedError === text) return;
    reportedError = text;
    const isAbsent = device === 'default' && code === 'no-sound-device';
    editor.say(
      isAbsent ? `No sound device here; to listen, run: ${STREAM_EXAMPLE}` : `${text} Playing goes on without sound.`,
      isAbsent ? 'plain' : 'warning',
    );
  };

  followTransport(editor, false, (transport) => {
    const device = editor.state.view.preferences['sound-device'];
    const { heard: run } = transport;
    const isNew = transport.take !== runNumber;
    runNumber = transport.take;
    // A scrub sound that has begun is played to its end, since cutting it short would click.
    if (isNew) for (const each of playing.slice(run.soft && playing[0]?.run.soft ? 1 : 0)) each.controller.abort();
    const isAwaitingRetry = failed?.device === device && performance.now() - failed.at < RETRY_MS;
    if (
      run.speed === 0 ||
      device === 'none' ||
      isAwaitingRetry ||
      !hasClips(focusedSource(editor.state).project, 'audio')
    )
      return;
    editor.engine.run('steer', transport).catch(() => {});
    if (!isNew) return;
    const controller = new AbortController();
    const onProgress = (time: number): void =>
      void (run.soft || controller.signal.aborted || clock.syncToSound(flicks(time)));
    playing.push({ controller, run });
    editor.engine
      .run('playSound', { run, device }, { signal: controller.signal, onProgress })
      .catch((error: unknown) => fail(error, device, run))
      .finally(() => {
        playing = playing.filter((each) => each.controller !== controller);
      });
  });
}
