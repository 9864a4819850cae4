import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Editor } from '../core/editor.ts';
import { followTransport } from '../playback/follow-transport.ts';
import type { EventName } from './protocol.ts';
import { STATE_QUERIES, withJobLister } from './queries.ts';

const JOBS_POLL_MS = 1000;

/** The data is asked for only when it can be sent, so a slow client costs the editor nothing. */
type Emit = (dataOf: () => unknown) => void;

function watchJobs(editor: Editor, emit: Emit): () => void {
  let isWatching = true;
  void withJobLister(async (jobsOf) => {
    for (let last: unknown; isWatching; await sleep(JOBS_POLL_MS, undefined, { ref: false })) {
      // A farm that cannot be reached is tried again at the next poll.
      const jobs = await jobsOf(editor.state).catch(() => last);
      if (isWatching && !isDeepStrictEqual(jobs, last)) emit(() => jobs);
      last = jobs;
    }
  });
  return () => {
    isWatching = false;
  };
}

/** Emits the event's present value, and then each change. Returns what ends that. */
export function watchEvent(editor: Editor, name: EventName, emit: Emit): () => void {
  if (name === 'jobs') return watchJobs(editor, emit);
  if (name === 'transport') {
    editor.say('cutty stream is following this editor.');
    return followTransport(editor, true, (transport) => emit(() => transport));
  }
  if (name === 'message')
    return editor.subscribe((previous) => {
      const { message } = editor.state.view;
      if (message && message !== previous.view.message) emit(() => message);
    });
  const { inputs, answer } = STATE_QUERIES[name];
  const emitAnswer = (): void => emit(() => answer(editor.state));
  emitAnswer();
  return editor.subscribe((previous) => {
    const before = inputs(previous);
    if (inputs(editor.state).some((input, index) => input !== before[index])) emitAnswer();
  });
}
