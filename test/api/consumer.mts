// A program that uses the installed package. It is type-checked and run outside the checkout.
import type { ErrorCode, Progress, RenderOptions } from 'cutty';
import { CuttyError, detect, openProject, probe, render, trim } from 'cutty';

const stages = new Set<Progress['stage']>();
const media = await probe('talk.mp4');
const width: number | undefined = media.streams?.find((stream) => stream.kind === 'video')?.width;

const trimmed = await trim('talk.mp4', {
  keep: [{ start: 1, end: '50f' }, '3-end'],
  output: 'short.mp4',
  onProgress: ({ stage }) => stages.add(stage),
});

const project = await openProject('talk.cutty');
await project.run('load talk.mp4', 'cut 0-2');
await project.save();
const small: RenderOptions = { output: 'small.mkv', size: '50%', bitrate: 300_000, range: { start: 0, end: 1 } };
await Promise.all([render(project, { output: 'talk.webm', quality: 30 }), render('talk.cutty', small)]);

const codes: ErrorCode[] = [];
const noteCode = (error: unknown): void => void (error instanceof CuttyError && codes.push(error.code));
await trim('talk.mp4', { output: 'short.mp4' }).catch(noteCode);
// @ts-expect-error A render has no such mode.
await render(project, { output: 'x.mp4', mode: 'copy' }).catch(noteCode);
// @ts-expect-error The option is misspelt.
await render(project, { output: 'x.mp4', qualty: 30 }).catch(noteCode);

const silences = await detect('silence', project);
const kept = trimmed.outputs[0]?.kept;
console.log(JSON.stringify({ duration: media.duration, width, kept, stages: [...stages], codes, silences }));
