// Reads Cinelerra's batchrender.rc, which cutty can run but not change.

import { existsSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { UsageError } from '../base/errors.ts';
import { shortPath } from '../base/folders.ts';
import { meaningfulLines } from '../base/input-file.ts';
import { parseTags, type Tag } from '../formats/cinelerra/tags.ts';
import { MediaFinder } from '../formats/media-finder.ts';
import type { Notes } from '../formats/notes.ts';
import type { MediaKind } from '../project/types.ts';
import { readRenderOptions } from '../render/options/render-options.ts';
import type { RenderOptions } from '../render/options/schema.ts';
import { parseOption } from '../render/presets/file.ts';
import { PresetFolders } from '../render/presets/folders.ts';
import type { BatchEntry } from './batch-job.ts';

export function isCinelerraBatch(text: string): boolean {
  return /^\s*(<\?xml|<(\w+_)?JOBS?\b)/i.test(text);
}

/** Reads the `KEY value` lines after a job's asset. A line that starts with + continues the previous one. */
function settingsOf(job: Tag): Map<string, string> {
  const lines = job.text
    .replace(/<\/?\w[^<>]*>/g, '\n')
    .replace(/\n[ \t]*\+/g, '\0')
    .split('\n');
  return new Map(
    lines
      .map((line) => line.trim().split(/ (.*)/s))
      .map(([key = '', value = '']) => [key.toUpperCase(), value.replaceAll('\0', '\n')]),
  );
}

function renderOptionsOf(job: Tag, output: string, notes: Notes): RenderOptions {
  const [asset, settings] = [job.child('ASSET'), settingsOf(job)];
  const [noVideo, noAudio] = [asset.has('VIDEO_OMIT'), asset.has('AUDIO_OMIT')];
  const folders = PresetFolders.all();
  const presetOf = (kind: MediaKind): string | undefined => {
    const name = settings.get(`${kind.toUpperCase()}_CODEC`) ?? '';
    if (folders.names(kind).includes(name)) return name;
    if (name !== '') notes.add("These presets are not here, so the usual one for the output's extension is used", name);
    return undefined;
  };
  const positive = (key: string): string | undefined => (Number(settings.get(key)) > 0 ? settings.get(key) : undefined);
  const preset = noVideo ? undefined : presetOf('video');
  const options = (key: string, suffix: string): string[] =>
    meaningfulLines(settings.get(key) ?? '')
      .map(({ text }) => parseOption(text))
      .map(({ name, value }) => `${name}${suffix}=${value}`);
  const audioPreset = noAudio ? undefined : presetOf('audio');
  return readRenderOptions({
    preset,
    audioPreset,
    noVideo,
    noAudio,
    mode: 'encode',
    range: 'marked',
    split: job.number('LABELED', Number(job.number('STRATEGY', 0) >= 2)) !== 0,
    format: extname(output) === '' ? asset.child('FORMAT').word('FFORMAT') : undefined,
    ...(!noVideo && {
      bitrate: positive('FF_VIDEO_BITRATE'),
      quality: positive('FF_VIDEO_BITRATE') ? undefined : positive('FF_VIDEO_QUALITY'),
      pixels: settings.get('FF_PIXEL_FORMAT'),
    }),
    audioBitrate: audioPreset && positive('FF_AUDIO_BITRATE'),
    option: [
      ...(preset ? options('FF_VIDEO_OPTIONS', '') : []),
      ...(audioPreset ? options('FF_AUDIO_OPTIONS', ':a') : []),
    ],
  });
}

export function cinelerraJobs(text: string, path: string, notes: Notes): BatchEntry[] {
  const root = parseTags(text, shortPath(path));
  const finder = new MediaFinder(dirname(path), notes);
  return [...root.children, ...root.child('JOBS').children]
    .filter(({ name }) => name.endsWith('JOB'))
    .map((tag): BatchEntry => {
      const entry = { line: tag.line, text: tag.attributes.get('ENABLED') === '0' ? 'off ' : '', words: [] };
      const [source, stated] = [tag.word('EDL_PATH'), tag.child('ASSET').word('SRC')];
      if (!tag.isClosed) return { ...entry, job: tag.error('the file stops short, within this job') };
      if (!source || !stated || stated.includes('\0'))
        return { ...entry, job: tag.error(`this job has no ${source ? 'output: an ASSET with a SRC' : 'EDL_PATH'}`) };
      const wanted = resolve(dirname(path), stated);
      const output = existsSync(dirname(wanted)) ? wanted : join(dirname(path), basename(wanted));
      if (output !== wanted)
        notes.add('The folders of these outputs are not here, so they go beside the list', basename(output));
      if (tag.name !== 'JOB') notes.add('Of a disc, only the stream is made', basename(output));
      try {
        const options = renderOptionsOf(tag, output, notes);
        return { ...entry, job: { enabled: entry.text === '', source: finder.find(source), output, options } };
      } catch (error) {
        // A wrong setting spoils only its own job.
        if (error instanceof UsageError) return { ...entry, job: tag.error(error.message.replace(/\.$/, '')) };
        throw error;
      }
    });
}
