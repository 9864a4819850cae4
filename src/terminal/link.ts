// The way to the terminal. SSH's buffers take megabytes without a sign, so every write asks for a receipt, and
// pictures go only when the link is about to fall idle.
import { EventEmitter } from 'node:events';

const REQUEST_ACK = '\x1b[5n';
export const ACK = '[0n';
/**
 * Receipts all look alike, so after a lost one each would be taken for the one before. Asking for the terminal's version
 * gives an answer of another kind, which shows that all earlier receipts have come or never will.
 */
const REQUEST_CHECKPOINT = '\x1b[>c';
export const CHECKPOINT = /^\[>[\d;]*c$/;

/** Rates are in bytes a millisecond. */
const BITS_PER_SECOND = 8000;
const ASSUMED_REMOTE_RATE = 2e6 / BITS_PER_SECOND;
const ASSUMED_LOCAL_RATE = 2e9 / BITS_PER_SECOND;
const SLOW_RATE = 100e6 / BITS_PER_SECOND;
/** The longest that one picture should take, and so the longest that a key's answer waits behind one. */
const PICTURE_BUDGET_MS = 58;
/** A picture is begun this long before the link is free, which is about what making it takes. */
const LEAD_MS = 15;
/** What may be under way beyond one round trip, before pictures are held back, and then text. */
const WINDOW_MS = { pictures: 45, text: 500 };
/** How much of the link's busy time the measured rate remembers. */
const RATE_AVERAGING_MS = 400;
/** A busy start delays the first receipts, which makes the round trip seem long and the rate high. */
const WARM_UP_SAMPLES = 4;
const INITIAL_TIMEOUT_MS = 1500;
/** A receipt that is this late, beyond a round trip, may be lost. */
const LATE_MS = 60;

export interface LinkInfo {
  /** In bit/s, where the user has said. */
  readonly bandwidth?: number | undefined;
  /** By the environment. It counts only where the link cannot be measured. */
  readonly remote: boolean;
  /** A multiplexer gives the receipts, so they say nothing of the link beyond it. */
  readonly hidden: boolean;
}

interface UnackedWrite {
  readonly bytes: number;
  readonly sentAt: number;
  /** Nothing was under way before it. */
  readonly alone: boolean;
}

interface BusyTime {
  readonly bytes: number;
  readonly ms: number;
  readonly samples: number;
}

export class Link extends EventEmitter<{ room: [] }> {
  private unacked: UnackedWrite[] = [];
  /** The answers that are owed, oldest first, however overdue they are. */
  private pendingReplies: ('ack' | 'checkpoint')[] = [];
  private freeAt = 0;
  private lastAckAt = 0;
  private roundTrips: number[] = [];
  private busy: BusyTime | undefined;
  /** As it was when no receipt was known to be missing. */
  private busyAtCheckpoint: BusyTime | undefined;
  /** The fastest that any write has gone there and back, which the link's rate cannot be below. */
  private minRate = 0;
  private hasAnswered = false;
  private neverAcks = false;
  private timeoutMs = INITIAL_TIMEOUT_MS;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly write: (text: string) => void,
    private readonly info: () => LinkInfo,
  ) {
    super();
    this.setMaxListeners(0);
  }

  get bitrate(): number {
    return this.rate * BITS_PER_SECOND;
  }

  get source(): 'given' | 'measured' | 'assumed' {
    const { bandwidth, hidden, remote } = this.info();
    return bandwidth ? 'given' : this.busy && !(hidden && remote) ? 'measured' : 'assumed';
  }

  get isSlow(): boolean {
    return this.rate < SLOW_RATE;
  }

  /** Nothing is known of the link yet, but the first pictures will tell. */
  get awaitsMeasurement(): boolean {
    return this.source === 'assumed' && !this.info().hidden && !this.neverAcks;
  }

  /** The bytes of picture that may go at one time. */
  get slice(): number {
    const isWarmingUp = this.source === 'measured' && (this.busy?.samples ?? 0) <= WARM_UP_SAMPLES;
    return Math.min(this.rate, isWarmingUp ? Math.max(this.assumedRate, this.minRate) : Infinity) * PICTURE_BUDGET_MS;
  }

  get hasRoom(): boolean {
    return !this.isFull(WINDOW_MS.pictures) && this.freeAt - performance.now() <= LEAD_MS;
  }

  /** Even text must wait, and will then be sent as it is by that time. */
  get isCongested(): boolean {
    return this.hasAnswered && this.isFull(WINDOW_MS.text);
  }

  /** Receipts that are still to come. */
  get owed(): number {
    return this.hasAnswered ? this.unacked.length : 0;
  }

  get expectsReply(): boolean {
    return this.pendingReplies.length > 0 && !this.neverAcks;
  }

  /** `besides` counts bytes that reach the terminal by another way. */
  send(text: string, outOfBandBytes = 0): void {
    const sentAt = performance.now();
    const bytes = Buffer.byteLength(text) + outOfBandBytes;
    this.freeAt = Math.max(this.freeAt, sentAt) + bytes / this.rate;
    const checks = this.canCheck && this.pendingReplies.length > 0;
    if (checks) this.pendingReplies.push('checkpoint');
    if (!this.neverAcks) {
      this.unacked.push({ bytes, sentAt, alone: this.unacked.length === 0 });
      this.pendingReplies.push('ack');
    }
    this.write(text + (checks ? REQUEST_CHECKPOINT : '') + (this.neverAcks ? '' : REQUEST_ACK));
    this.watch();
  }

  receive(): void {
    const now = performance.now();
    const write = this.unacked.shift();
    [this.hasAnswered, this.neverAcks] = [true, false];
    this.pendingReplies.splice(0, this.pendingReplies.indexOf('ack') + 1);
    if (write) this.measure(write, now);
    if (this.pendingReplies.length === 0) this.busyAtCheckpoint = this.busy;
    this.afterReply(now);
  }

  receiveCheckpoint(): void {
    this.pendingReplies.splice(0, this.pendingReplies.indexOf('checkpoint') + 1);
    const lost = this.unacked.length - this.pendingReplies.length;
    if (lost <= 0) {
      this.busyAtCheckpoint = this.busy;
      return;
    }
    this.unacked.splice(0, lost);
    // Since the loss, each receipt has been timed against the wrong write.
    this.busy = this.busyAtCheckpoint;
    this.afterReply(performance.now());
  }

  private afterReply(now: number): void {
    this.lastAckAt = now;
    if (this.unacked.length === 0) this.timeoutMs = INITIAL_TIMEOUT_MS;
    const freeAt = this.unacked.reduce(
      (at, { sentAt, bytes }) => Math.max(at, sentAt) + bytes / this.rate,
      now - this.roundTripMs,
    );
    this.freeAt = this.source === 'measured' ? freeAt : Math.max(freeAt, this.freeAt);
    this.watch();
  }

  /** For when the terminal has been another program's. */
  clearPending(): void {
    this.unacked = [];
    this.pendingReplies = [];
  }

  private get rate(): number {
    const { bandwidth } = this.info();
    if (bandwidth) return bandwidth / BITS_PER_SECOND;
    if (this.busy && this.source === 'measured') return this.busy.bytes / this.busy.ms;
    return this.assumedRate;
  }

  private get assumedRate(): number {
    const { remote, hidden } = this.info();
    // A link that can be measured starts out slow, since one picture at too high a rate would jam it for seconds.
    return (hidden || this.neverAcks) && !remote ? ASSUMED_LOCAL_RATE : ASSUMED_REMOTE_RATE;
  }

  private get canCheck(): boolean {
    return this.hasAnswered && !this.pendingReplies.includes('checkpoint');
  }

  private get roundTripMs(): number {
    return this.roundTrips.length > 0 ? Math.min(...this.roundTrips) : 0;
  }

  private isFull(windowMs: number): boolean {
    return this.unacked.reduce((sum, { bytes }) => sum + bytes, 0) > this.rate * (this.roundTripMs + windowMs);
  }

  private measure({ bytes, sentAt, alone }: UnackedWrite, now: number): void {
    const took = now - sentAt;
    if ((alone && bytes < 600) || took < this.roundTripMs) this.roundTrips = [...this.roundTrips.slice(-15), took];
    // A small write is lost in the jitter.
    if (bytes < Math.min(4000, 20 * this.rate)) return;
    const ms = Math.max(0.01, now - Math.max(sentAt + this.roundTripMs, this.lastAckAt));
    const before = this.busy ?? { bytes: 10 * this.rate, ms: 10, samples: 0 };
    const kept = Math.exp(-ms / RATE_AVERAGING_MS);
    const [minRate, samples] = [bytes / Math.max(0.01, took), before.samples + 1];
    this.minRate = Math.max(this.minRate, minRate);
    this.busy =
      minRate > 2 * this.rate
        ? { bytes, ms: bytes / minRate, samples }
        : { bytes: before.bytes * kept + bytes, ms: before.ms * kept + ms, samples };
  }

  /** Says when there is room, and gives up receipts that are long overdue: ever later, in case the link is only down. */
  private watch(): void {
    clearTimeout(this.timer);
    const now = performance.now();
    const [oldest] = this.unacked;
    const startedAt = oldest ? Math.max(oldest.sentAt, this.lastAckAt) : Infinity;
    const sendingMs = (oldest?.bytes ?? 0) / this.rate;
    const overdueAt = startedAt + 2 * sendingMs + this.timeoutMs;
    const lateAt = this.canCheck ? startedAt + sendingMs + this.roundTripMs + LATE_MS : Infinity;
    if (now >= lateAt) {
      this.send('');
      return;
    }
    if (now >= overdueAt) {
      this.unacked = [];
      this.neverAcks = !this.hasAnswered;
      this.timeoutMs *= 2;
    }
    const hasRoom = this.hasRoom;
    const roomAt = hasRoom || this.isFull(WINDOW_MS.pictures) ? Infinity : this.freeAt - LEAD_MS;
    const next = Math.min(roomAt, this.unacked.length > 0 ? Math.min(overdueAt, lateAt) : Infinity);
    if (next < Infinity) this.timer = setTimeout(() => this.watch(), Math.ceil(next - now)).unref();
    if (hasRoom) this.emit('room');
  }
}
