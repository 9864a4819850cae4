import { expect, test } from 'vitest';
import { JobDetails } from '../../../src/ui/dialogs/jobs/JobDetails.tsx';
import { JobMonitor } from '../../../src/ui/dialogs/jobs/JobMonitor.tsx';
import { JobTable } from '../../../src/ui/dialogs/jobs/JobTable.tsx';
import { LineChart } from '../../../src/ui/dialogs/jobs/LineChart.tsx';
import { NodeList } from '../../../src/ui/dialogs/jobs/NodeList.tsx';
import { ThinBar } from '../../../src/ui/dialogs/jobs/ThinBar.tsx';
import { mount } from '../../support/components.tsx';

const segments = ['done', 'running', 'waiting'].map((state) => ({ state, node: 'worker-1' }));
const job = {
  id: 'a1b2c3',
  place: 'farm',
  output: '/renders/film.mp4',
  state: 'running',
  priority: 5,
  fraction: 0.5,
  fps: 120,
  secondsLeft: 41,
  segments,
  report: [],
  errors: ['One try failed.'],
};
const nodes = [
  { name: 'this machine', cores: 2, load: 0.5, silentSeconds: 0 },
  { name: 'worker-1', cores: 8, load: 4, silentSeconds: 1, job: job.id, fps: 120 },
  { name: 'worker-2', cores: 8, load: 0, silentSeconds: 600 },
];
const status = { jobs: [job], nodes };

test('JobMonitor fills the screen with the jobs, the chosen one and the nodes', async () => {
  const shown = await mount(<JobMonitor dialog={{ status, chosen: 0, rates: new Map() }} />);
  expect(shown.text()).toMatch(/Jobs ─+ 1 under way .*film\.mp4 ─+ 1 of 3 segments .*Nodes ─+ 1 of 2 workers up /s);
  expect(shown.lines()).toHaveLength(21);
});

test('JobTable drops columns on a narrow screen', async () => {
  const rowAt = async (width) =>
    (await mount(<JobTable jobs={[job]} chosen={0} width={width} height={3} />)).lines()[1];
  expect(await rowAt(78)).toMatch(/^ ▸ a1b2c3 \/renders\/film\.mp4 +farm +running +━+ +50% +120 +0:41 +5$/);
  expect(await rowAt(48)).toMatch(/^ ▸ \/renders\/film\.mp4 +running +50%$/);
});

test('JobDetails shows the segments and the errors', async () => {
  expect((await mount(<JobDetails job={job} status={status} rates={[]} width={17} height={5} />)).lines()).toEqual([
    ' ████ ▒▒▒▒ ░░░░',
    ' One try failed.',
  ]);
});

test('NodeList shows what each node does, and keeps a silent one when not all fit', async () => {
  const listOf = async (height) => (await mount(<NodeList status={status} width={78} height={height} />)).text();
  expect(await listOf(3)).toMatch(
    /this machine.*idle.*worker-1.*4\.0\/8 +film\.mp4 {2}120 fps +heard 1 s ago.*worker-2/s,
  );
  expect(await listOf(1)).toMatch(/^ ● worker-2.*silent/);
});

test('ThinBar keeps its width', async () => {
  expect((await mount(<ThinBar fraction={3} width={6} color="blue" />)).text()).toBe('━━━━━━');
});

test('LineChart draws a rising line over a scale, and leaves the process as it found it', async () => {
  const listeners = () => ['SIGINT', 'SIGTERM', 'uncaughtException'].map((name) => process.listenerCount(name));
  const values = Array.from({ length: 40 }, (_, index) => 2.5 * index);
  await mount(<ThinBar fraction={0} width={1} color="blue" />);
  const before = listeners();
  const lines = (await mount(<LineChart values={values} width={50} height={8} />)).lines();
  expect(lines.join('\n').match(/\d+/g).slice(-2)).toEqual(['55', '0']);
  const lastDots = lines.slice(1, -1).map((line) => line.search(/[\u2801-\u28ff][^\u2801-\u28ff]*$/));
  expect(lastDots).toEqual(lastDots.toSorted((a, b) => b - a));
  expect(lastDots[0]).toBeGreaterThan(40);
  expect(listeners()).toEqual(before);
});
