// Someone else's file may name anything. Each trap here is a listener or a path of the test's own.

import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { folderWithClips } from '../support/exchange.ts';
import { fresh, succeed, withFiles } from '../support/files.ts';
import { finish } from '../support/processes.ts';

let connections = 0;
const server = createServer((socket) => {
  connections++;
  socket.destroy();
}).listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => void server.close());

const { port } = server.address();
const URL = `http://127.0.0.1:${port}/a.ts`;
const trap = fresh('written');
const cwd = folderWithClips();
succeed(['edit', 'good.cutty', '-c', 'load a.mp4', 'attach ff-curves'], { cwd });
const good = readFileSync(join(cwd, 'good.cutty'), 'utf8');

afterEach(() => expect([connections, existsSync(trap)]).toEqual([0, false]));

function withEffect(name, texts, files = {}) {
  const project = JSON.parse(good);
  Object.assign(project.tracks[0].effects[0], { name, texts, files, curves: {} });
  return JSON.stringify(project);
}

const PLAYLIST = `#EXTM3U\n#EXT-X-TARGETDURATION:4\n#EXTINF:4,\n${URL}\n#EXT-X-ENDLIST\n`;

test.each([
  ['list.m3u8', PLAYLIST],
  ['list.ffconcat', `ffconcat version 1.0\nfile ${URL}\n`],
  [
    'call.sdp',
    `v=0\no=- 0 0 IN IP4 127.0.0.1\ns=x\nc=IN IP4 127.0.0.1\nt=0 0\nm=video ${port} RTP/AVP 96\na=rtpmap:96 H264/90000\n`,
  ],
  ['url.cutty', good.replace('"a.mp4"', `"${URL}"`)],
  ['pipe.cutty', good.replace('"a.mp4"', `"concat:a.mp4|${URL}"`)],
  ['url.edl', `TITLE: x\n001  AX V C 00:00:00:00 00:00:01:00 00:00:00:00 00:00:01:00\n* SOURCE FILE: ${URL}\n`],
])('%s cannot reach the network', async (name, content) => {
  writeFileSync(join(cwd, name), content);
  const { status, err } = await finish(['render', name, '-o', fresh('out.mkv')], { cwd });
  expect(status).toBe(1);
  expect(err).not.toContain('Internal error');
});

test.each([
  ['ff-curves', { plot: trap }],
  ['ff-metadata', { mode: 'print', file: trap }],
  ['ff-deshake', { filename: trap }],
  ['ff-frei0r', { filter_name: trap }],
  ['ff-movie', { filename: URL }],
  ['ff-sendcmd', { commands: `0 curves plot ${trap}` }],
  ['ff-curves', { all: `0/0 1/1':plot=${trap},movie=${URL}` }],
  ['ff-subtitles', { filename: URL }],
  ['ff-subtitles', {}, { filename: 'inner.m3u8' }],
  [`ladspa-${trap}`, {}],
])('the effect %s with %j neither writes, loads nor connects', async (name, texts, files = {}) => {
  withFiles(cwd, { 'effect.cutty': withEffect(name, texts, files), 'inner.m3u8': PLAYLIST });
  const { status, err } = await finish(['frame', 'effect.cutty', '--at', '1', '-o', fresh('out.png')], { cwd });
  expect(status).toBeLessThan(2);
  expect(err).not.toContain('Internal error');
});

test.each([
  `video_filter=curves=plot=${trap}`,
  `video_filter=movie=${URL}`,
  'protocol_whitelist=file,http,tcp',
  'format=lavfi',
  'format=sdp',
])('an .opts file beside the media cannot say %s', async (line) => {
  withFiles(cwd, { 'b.opts': `${line}\n` });
  expect((await finish(['frame', 'b.mp4', '--at', '1', '-o', fresh('out.png')], { cwd })).status).toBe(1);
});
