import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { parseBitrate } from '../../src/base/bitrate.ts';
import { Link } from '../../src/terminal/link.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

/** A link with a bottomless buffer, and a sender that always has another picture. Times are simulated. */
function simulate({ bitrate, roundTrip, facts = {}, firstDelay = 0, checkpoints = true }) {
  const wire = { bitrate, answers: true, freeAt: 0, waits: [], bytes: 0, asked: 0, losses: 0 };
  const link = new Link(
    (text) => {
      const now = performance.now();
      wire.freeAt = Math.max(wire.freeAt, now) + (8000 * text.length) / wire.bitrate;
      wire.waits.push(wire.freeAt - now);
      wire.bytes += text.length;
      if (!text.endsWith('\x1b[5n')) return;
      wire.asked++;
      if (!wire.answers) return;
      const delay = wire.freeAt - now + roundTrip + (text === '\x1b[5n' ? firstDelay : 0);
      if (text.includes('\x1b[>c') && checkpoints) setTimeout(() => link.receiveCheckpoint(), delay);
      if (wire.losses > 0) wire.losses--;
      else setTimeout(() => link.receiveAck(), delay);
    },
    () => ({ remote: true, hidden: false, ...facts }),
  );
  const play = (milliseconds) => {
    Object.assign(wire, { waits: [], bytes: 0, asked: 0 });
    for (let time = 0; time < milliseconds; time += 2) {
      if (link.hasRoom) link.send('x'.repeat(Math.min(link.byteBudget, 1e6)));
      vi.advanceTimersByTime(2);
    }
    return { longestWait: Math.max(...wire.waits), used: (8000 * wire.bytes) / milliseconds / wire.bitrate };
  };
  link.send('');
  return { link, wire, play };
}

describe('the link', () => {
  test.each([
    [3e5, 200],
    [2e6, 50],
    [2e6, 300],
    [2e7, 5],
    [2e7, 120],
  ])('at %d bit/s and %d ms is measured, filled and never jammed', (bitrate, roundTrip) => {
    const { link, play } = simulate({ bitrate, roundTrip });
    play(5000);
    const { longestWait, used } = play(20_000);
    expect(link.bitrate / bitrate).toBeCloseTo(1, 1);
    expect(used).toBeGreaterThan(0.9);
    expect(longestWait).toBeLessThan(100);
  });

  test.each([
    [2e7, 1e6],
    [1e6, 2e7],
  ])('follows a change from %d to %d bit/s', (before, after) => {
    const { link, wire, play } = simulate({ bitrate: before, roundTrip: 50 });
    play(3000);
    wire.bitrate = after;
    play(8000);
    expect(link.bitrate / after).toBeCloseTo(1, 1);
    expect(play(3000).longestWait).toBeLessThan(100);
  });

  test.each([1e6, 2e6, 1e7])('at %d bit/s is not overrated where a busy start delayed the first receipt', (bitrate) => {
    const { link, play } = simulate({ bitrate, roundTrip: 50, firstDelay: 600 });
    vi.advanceTimersByTime(700);
    const sliceTimes = Array.from({ length: 300 }, () => {
      play(10);
      return (8000 * link.byteBudget) / bitrate;
    });
    expect(Math.max(...sliceTimes)).toBeLessThan(120);
    expect(sliceTimes.at(-1)).toBeGreaterThan(50);
  });

  test.each([2e6, 1e9])('at %d bit/s is found within half a second, though the environment says nothing', (bitrate) => {
    const { link, play } = simulate({ bitrate, roundTrip: bitrate > 1e8 ? 0.5 : 50, facts: { remote: false } });
    expect(play(500).longestWait).toBeLessThan(100);
    expect(link.bitrate / bitrate).toBeCloseTo(1, 0);
  });

  test.each([
    [2e6, 50],
    [2e7, 5],
    [2e6, 300],
  ])('at %d bit/s and %d ms keeps its pace when a receipt is lost', (bitrate, roundTrip) => {
    const { link, wire, play } = simulate({ bitrate, roundTrip });
    play(5000);
    wire.losses = 1;
    const { used, longestWait } = play(2000);
    expect(used).toBeGreaterThan(0.85);
    expect(longestWait).toBeLessThan(120);
    expect(link.bitrate / bitrate).toBeCloseTo(1, 1);
    vi.advanceTimersByTime(1000);
    expect([link.pendingAcks, link.expectsReply]).toEqual([0, false]);
  });

  test('whose terminal answers receipts but no checkpoints is still filled', () => {
    const { play } = simulate({ bitrate: 2e6, roundTrip: 50, checkpoints: false });
    play(3000);
    expect(play(3000).used).toBeGreaterThan(0.9);
  });

  test('that never answers is paced at the assumed rate, and asked no more', () => {
    const { link, wire, play } = simulate({ bitrate: 2e6, roundTrip: 50 });
    vi.clearAllTimers();
    wire.answers = false;
    play(4000);
    expect(play(4000).used).toBeCloseTo(1, 1);
    expect([wire.asked, link.pendingAcks, link.source]).toEqual([0, 0, 'assumed']);
  });

  test('that goes down takes little more, and carries on when it is back', () => {
    const { wire, play } = simulate({ bitrate: 2e6, roundTrip: 50 });
    play(2000);
    wire.answers = false;
    play(60_000);
    expect(wire.bytes).toBeLessThan(200_000);
    wire.answers = true;
    play(60_000);
    expect(play(3000).used).toBeGreaterThan(0.9);
  });

  test.each([
    [{ bandwidth: 1e6 }, 1e6],
    [{ hidden: true }, 2e6],
  ])('with %o keeps to %d bit/s, however soon receipts come', (facts, rate) => {
    const { wire, play } = simulate({ bitrate: 1e9, roundTrip: 1, facts });
    play(10_000);
    expect((0.8 * wire.bytes) / rate).toBeCloseTo(1, 1);
  });
});

describe('a bit rate', () => {
  test.each([
    ['2M', 2e6],
    ['500k', 5e5],
    ['1,5 Mbit/s', 1.5e6],
    ['64000', 64e3],
    ['1Gbps', 1e9],
  ])('%s is read', (text, rate) => expect(parseBitrate(text)).toBe(rate));
  test.each(['', '0', '2', 'fast', '-1M', '2MB'])('"%s" is refused', (text) =>
    expect(() => parseBitrate(text)).toThrow('500k or 2M'),
  );
});
