// Reads and writes the boxes of MP4 and HEIF files, by ISO/IEC 14496-12 and 14496-15.

import { readFileSync } from 'node:fs';
import { ffprobe } from './ffmpeg.ts';

function boxesIn(bytes) {
  const boxes = [];
  for (let at = 0; at + 8 <= bytes.length; ) {
    const size = bytes.readUInt32BE(at) || bytes.length - at;
    boxes.push({ type: bytes.toString('latin1', at + 4, at + 8), body: bytes.subarray(at + 8, at + size) });
    at += size;
  }
  return boxes;
}

function bodiesAt(bytes, [type, ...rest]) {
  const bodies = boxesIn(bytes).filter((each) => each.type === type);
  return bodies.flatMap(({ body }) => (rest.length > 0 ? bodiesAt(body, rest) : [body]));
}

/** The picture's sample entry: its tag, and the body of its avcC or hvcC. */
export function sampleEntryOf(file) {
  const entries = bodiesAt(readFileSync(file), ['moov', 'trak', 'mdia', 'minf', 'stbl', 'stsd']).flatMap((body) =>
    boxesIn(body.subarray(8)),
  );
  const { type, body } = entries.find((entry) => /^(avc|hvc|hev|ai)/.test(entry.type));
  const VISUAL_ENTRY_BYTES = 78;
  const record = boxesIn(body.subarray(VISUAL_ENTRY_BYTES)).find((each) => /^[ah]vcC$/.test(each.type));
  return { tag: type, record: record?.body };
}

/** The parameter sets of an avcC or hvcC in their arrays, and what follows them. */
export function parseRecord(record, isHevc) {
  let at = isHevc ? 23 : 5;
  const readUnits = (count) =>
    Array.from({ length: count }, () => {
      const size = record.readUInt16BE(at);
      at += 2 + size;
      return record.subarray(at - size, at);
    });
  const arrays = isHevc
    ? Array.from({ length: record[22] }, () => {
        const [head, count] = [record[at], record.readUInt16BE(at + 1)];
        at += 3;
        return { type: head & 63, isComplete: head >= 128, units: readUnits(count) };
      })
    : [7, 8].map((type) => ({ type, units: readUnits(record[at++] & (type === 7 ? 31 : 255)) }));
  return { arrays, rest: record.subarray(at) };
}

/** The picture's samples, with their bytes as they lie in the file. */
export function samplesOf(file) {
  const bytes = readFileSync(file);
  const { packets } = ffprobe(file, '-select_streams', 'v:0', '-show_entries', 'packet=pos,size,flags');
  return packets.map(({ pos, size, flags }) => ({
    isKey: flags.startsWith('K'),
    bytes: bytes.subarray(Number(pos), Number(pos) + Number(size)),
  }));
}

/** The NAL units of a sample whose lengths take four bytes. */
export function unitsOf(sample) {
  const units = [];
  for (let at = 0; at < sample.length; at += 4 + sample.readUInt32BE(at))
    units.push(sample.subarray(at + 4, at + 4 + sample.readUInt32BE(at)));
  return units;
}

/** A big-endian number of that many bytes. */
export function whole(value, size) {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
}

export function box(type, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([whole(body.length + 8, 4), Buffer.from(type), body]);
}
