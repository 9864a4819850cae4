import { statSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { render } from '../../src/api/index.ts';
import { renderSourceOf } from '../../src/editor/background/renders.ts';
import { requestsFor } from '../../src/render/options/requests.ts';
import { dryRunRender, render as renderRequest } from '../../src/render/render.ts';
import { editorOn } from '../support/engine.ts';
import { fresh } from '../support/files.ts';
import { generated } from '../support/renders.ts';

let [source, editor] = [];
beforeAll(async () => {
  const picture = 'testsrc2=s=320x240:d=2,noise=alls=20:allf=t';
  source = generated('source.mp4', picture, '-f lavfi -i anoisesrc=d=2 -preset ultrafast -g 12');
  editor = await editorOn(source);
});

test.each([
  ['copied.mp4', { range: '12f-36f' }],
  ['rate.mp4', { preset: 'h264-fast', bitrate: 2e6 }],
  ['raw.y4m', {}],
  ['sound.wav', {}],
  ['sound.mp3', { audioBitrate: 96_000 }],
])('the estimate for %s is within a quarter of its size', async (name, options) => {
  const [request] = requestsFor(renderSourceOf(editor.state), fresh(name), options);
  const { estimatedBytes, notices } = await dryRunRender(editor.engine, request, {});
  await renderRequest(editor.engine, request, {});
  expect(Math.abs(estimatedBytes / statSync(request.output).size - 1)).toBeLessThan(0.25);
  expect(notices.join()).not.toContain('disk');
});

test('a render that the disk cannot hold warns before it starts', async () => {
  const [warnings, stop] = [[], new AbortController()];
  const onWarning = (warning) => {
    warnings.push(warning);
    stop.abort();
  };
  const options = { output: fresh('huge.mp4'), targetSize: '900T', preset: 'h264-fast', signal: stop.signal };
  await expect(render(source, { ...options, onWarning, inProcess: true })).rejects.toMatchObject({ code: 'cancelled' });
  expect(warnings).toEqual([expect.stringMatching(/disk may be too small: .*huge.mp4 needs about 900 TB, but only/)]);
});
