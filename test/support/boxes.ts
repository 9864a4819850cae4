// Reads and writes the boxes of MP4 and HEIF files, by ISO/IEC 14496-12 and 14496-15.

import { readFileSync, writeFileSync } from 'node:fs';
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

const TO_ENTRIES = ['moov', 'trak', 'mdia', 'minf', 'stbl', 'stsd'];

/** The picture's sample entry, with the boxes in it. */
function pictureEntryIn(bytes) {
  const entries = bodiesAt(bytes, TO_ENTRIES).flatMap((body) => boxesIn(body.subarray(8)));
  const entry = entries.find(({ type }) => /^(avc|hvc|hev|ai)/.test(type));
  const VISUAL_ENTRY_BYTES = 78;
  return { ...entry, boxes: boxesIn(entry.body.subarray(VISUAL_ENTRY_BYTES)) };
}

/** The picture's sample entry: its tag, and the body of its avcC or hvcC. */
export function sampleEntryOf(file) {
  const { type, boxes } = pictureEntryIn(readFileSync(file));
  return { tag: type, record: boxes.find((each) => /^[ah]vcC$/.test(each.type))?.body };
}

/** The body of a box in the picture's sample entry. */
export function entryBoxOf(file, type) {
  return pictureEntryIn(readFileSync(file)).boxes.find((each) => each.type === type)?.body;
}

/** Adds a box to the sample entry of a file that has only a picture, and whose index comes last. */
export function withEntryBox(file, added) {
  const bytes = readFileSync(file);
  const offsetOf = (body) => body.byteOffset - bytes.byteOffset;
  const entry = pictureEntryIn(bytes).body;
  const parents = TO_ENTRIES.map((_, depth) => bodiesAt(bytes, TO_ENTRIES.slice(0, depth + 1))[0]);
  for (const body of [...parents, entry]) bytes.writeUInt32BE(8 + body.length + added.length, offsetOf(body) - 8);
  const end = offsetOf(entry) + entry.length;
  writeFileSync(file, Buffer.concat([bytes.subarray(0, end), added, bytes.subarray(end)]));
  return file;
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
