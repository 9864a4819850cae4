import { describe, expect, test } from 'vitest';
import { framesOf } from '../../support/ffmpeg.ts';
import { cutty, fresh, infoOf, range, seeded, succeed } from '../../support/files.ts';
import { H264, makeClip, numberIn, numbersOf } from '../../support/numbered.ts';
import { openEditor } from '../../support/terminal.ts';
import { framesIn, keeping, randomRanges, timingOf, trimmed } from '../../support/trims.ts';

const FRAMES = 50;
/** In milliseconds: 25 a second, then 5, then three in the time of one, then 25 with jitter. */
const TIMES = 'if(lt(N,20),40*N,if(lt(N,24),800+200*(N-20),if(lt(N,27),1600+9*(N-24),1640+40*(N-27)+7*mod(N,2))))';
const retimed = (times) => `-vf settb=1/1000,setpts='${times}' -fps_mode passthrough -enc_time_base 1:1000`;

describe.each([
  ['variable.mp4', H264],
  ['variable.webm', '-c:v libvpx-vp9 -g 12 -cpu-used 8 -pix_fmt yuv420p'],
])('%s', (name, codec) => {
  const source = makeClip(name, { frames: FRAMES, video: `${codec} ${retimed(TIMES)}`, audio: false });
  const extension = name.split('.')[1];
  const { times } = timingOf(source);

  test('info says that the rate varies, and counts the frames', () => {
    expect(succeed(['info', source]).out).toContain(`(variable), ${FRAMES} frames`);
  });

  test.each(['smart', 'encode'])('frame numbers in a %s trim are the real frames, at their own lengths', (mode) => {
    const ranges = [[25, 26], [24, 25], [21, 26], [26, FRAMES], ...randomRanges(seeded(5), 8, FRAMES - 1, 30)];
    const { output } = trimmed(source, extension, keeping(ranges), '--mode', mode);
    const kept = framesIn(ranges);
    expect(numbersOf(output)).toEqual(kept);
    const made = timingOf(output).times;
    for (const [place, frame] of kept.slice(0, -1).entries())
      if (frame < FRAMES - 1) expect(made[place + 1] - made[place]).toBeCloseTo(times[frame + 1] - times[frame], 2);
  });

  test('frame finds a frame by its number and by its time', () => {
    const numberAt = (at) => {
      const output = fresh('frame.png');
      succeed(['frame', source, '--at', at, '-o', output]);
      return numberIn(framesOf(output, 48, 8)[0], 48, 8);
    };
    expect(['21f', '24f', '25f', 'end', '1.6', '1.609', '1.59'].map(numberAt)).toEqual([21, 24, 25, 49, 24, 25, 23]);
    expect(cutty(['frame', source, '--at', `${FRAMES}f`, '-o', fresh('none.png')]).err).toContain('has 50 frames');
  });

  test('each press of a step key shows the next real frame, both ways', async () => {
    const editor = await openEditor([source]);
    const shows = (number) => editor.until(() => editor.pictureNumber() === number, `frame ${number}`);
    await shows(0);
    editor.type(':step 18\r');
    await shows(18);
    for (const [key, number] of [
      ...range(19, 30).map((each) => ['1', each]),
      ...range(18, 29)
        .reverse()
        .map((each) => ['4', each]),
    ]) {
      editor.type(key);
      await shows(number);
    }
    editor.type(':step 31\r');
    await shows(FRAMES - 1);
  });
});

test('a Matroska file whose rate first changes long after its start is known to vary', () => {
  const times = 'if(lt(N,150),40*N,if(lt(N,155),6000+200*(N-150),7000+40*(N-155)))';
  const source = makeClip('late.mkv', { frames: 180, video: `${H264} ${retimed(times)}`, audio: false });
  expect(infoOf(source).streams[0]).toMatchObject({ variableRate: true, frames: 180, fps: 25 });
  expect(numbersOf(trimmed(source, 'mkv', keeping([[148, 160]])).output)).toEqual(range(148, 160));
});
