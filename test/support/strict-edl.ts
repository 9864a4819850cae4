// An independent reader of EDLs, which holds to the rules that OpenTimelineIO's CMX 3600 adapter applies.

const TRACKS_OF_CHANNELS = { A: ['A1'], AA: ['A1', 'A2'] };

/** Only a semicolon says that a timecode drops frames. */
function frameOf(timecode, rate) {
  const [hours, minutes, seconds, frames] = timecode.split(/[:;]/).map(Number);
  const wholeMinutes = 60 * hours + minutes;
  const dropped = timecode.includes(';') ? 2 * (wholeMinutes - Math.floor(wholeMinutes / 10)) : 0;
  return (60 * wholeMinutes + seconds) * Math.round(rate) + frames - dropped;
}

function eventsIn(text) {
  const events = [];
  for (const line of text.split('\n').filter(Boolean)) {
    const number = /^\d+/.exec(line)?.[0];
    const last = events.at(-1);
    if (number !== undefined && last?.number === number) last.transition = line.split(/\s+/);
    else if (number !== undefined) events.push({ number, cut: line.split(/\s+/), comments: [] });
    else if (last) last.comments.push(line);
    else if (!/^(TITLE:|FCM)/.test(line)) throw new Error(`Unknown event type: ${line}`);
  }
  return events;
}

/** Gives each track's clips, and the names of the markers. Times are in frames. */
export function readStrictly(text, rate) {
  const [tracks, markers] = [{}, []];
  for (const { number, cut, transition, comments } of eventsIn(text)) {
    if (cut.length !== 8 || (transition && transition.length !== 9))
      throw new Error(`Event ${number} has stray fields`);
    const fields = transition ?? cut;
    const [from, to, start, end] = fields.slice(-4).map((timecode) => frameOf(timecode, rate));
    const lastOf = (pattern) => comments.map((line) => pattern.exec(line)?.[1]).findLast(Boolean);
    const clip = { start, end, from, speed: 1 };
    if (fields[1] !== 'BL') clip.file = lastOf(/^\* (?:FROM CLIP|OTIO REFERENCE \w+): (.*)/);
    if (transition) clip.transition = Number(transition[4]);
    // An M2 line counts only where the lengths differ.
    if (to - from !== end - start) {
      const motion = lastOf(/^M2 .*\s(-?[\d.]+)\s+[\d:]{11}$/);
      if (motion === undefined) throw new Error(`The lengths of event ${number} do not match`);
      clip.speed = Number((motion / rate).toFixed(2));
    }
    markers.push(...comments.flatMap((line) => /^\* LOC: (?:\d\d:){3}\d\d\s+\w+\s+(.*)/.exec(line)?.[1] ?? []));
    for (const name of TRACKS_OF_CHANNELS[fields[2]] ?? [fields[2]]) {
      tracks[name] ??= [];
      if (start < tracks[name].at(-1)?.end) throw new Error(`Event ${number} overlaps the one before`);
      if (transition && tracks[name].length === 0) throw new Error(`${name} starts with a transition`);
      tracks[name].push(clip);
    }
  }
  return { tracks, markers };
}
