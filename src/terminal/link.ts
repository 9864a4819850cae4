// Flow control for output to the terminal. SSH silently buffers megabytes, so every write ends with a status query,
// whose reply is the acknowledgement (ack). Acks give the link's rate and round trip, and pictures are sent only when
// the link is about to become idle.
import { EventEmitter } from 'node:events';

const REQUEST_ACK = '\x1b[5n';
export const ACK = '[0n';
/**
 * All acks look alike, so after a lost ack each later one would be matched to the wrong write. A checkpoint is a query
 * for the terminal's version, whose distinct reply shows that every earlier ack has either arrived or been lost.
 */
const REQUEST_CHECKPOINT = '\x1b[>c';
export const CHECKPOINT = /^\[>[\d;]*c$/;

/** Converts bytes per millisecond, the unit of every rate in this file, to bits per second. */
const BITS_PER_SECOND = 8000;
const ASSUMED_REMOTE_RATE = 2e6 / BITS_PER_SECOND;
const ASSUMED_LOCAL_RATE = 2e9 / BITS_PER_SECOND;
const SLOW_RATE = 100e6 / BITS_PER_SECOND;
/** The longest that sending one picture should take, which limits how long the response to a key waits behind it. */
const PICTURE_BUDGET_MS = 58;
/** Making a picture takes about this long, so the next one is started this long before the link is idle. */
const LEAD_MS = 15;
/** How much unacknowledged output, beyond one round trip's worth, holds back pictures and text respectively. */
const WINDOW_MS = { pictures: 45, text: 500 };
/** The time constant of the measured rate's moving average, counted in the time that the link is busy. */
const RATE_AVERAGING_MS = 400;
/**
 * The first samples are not trusted: a busy start delays their acks, so the round trip seems long and the rate high.
 */
const WARM_UP_SAMPLES = 4;
const INITIAL_TIMEOUT_MS = 1500;
/** An ack that is this late, beyond a round trip, may have been lost. */
const LATE_MS = 60;

export interface LinkInfo {
  /** The bandwidth in bit/s, if the user has given one. */
  readonly bandwidth?: number | undefined;
  /** The environment suggests a remote terminal. Used only when the link cannot be measured. */
  readonly remote: boolean;
  /** A multiplexer sends the acks, so they say nothing about the link beyond the multiplexer. */
  readonly hidden: boolean;
}

interface UnackedWrite {
  readonly bytes: number;
  readonly sentAt: number;
  /** No other write was unacknowledged when this one was sent. */
  readonly alone: boolean;
}

interface BusyTime {
  readonly bytes: number;
  readonly ms: number;
  readonly samples: number;
}

export class Link extends EventEmitter<{ room: [] }> {
  private unacked: UnackedWrite[] = [];
  /** The replies still expected, oldest first, however overdue they are. */
  private pendingReplies: ('ack' | 'checkpoint')[] = [];
  private freeAt = 0;
  private lastAckAt = 0;
  private roundTrips: number[] = [];
  private busy: BusyTime | undefined;
  /** The value of `busy` when all acks were last accounted for. */
  private busyAtCheckpoint: BusyTime | undefined;
  /** A lower bound on the link's rate: the best that any write has achieved, round trip included. */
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

  /** The link has not been measured yet, but the first pictures will measure it. */
  get awaitsMeasurement(): boolean {
    return this.source === 'assumed' && !this.info().hidden && !this.neverAcks;
  }

  /** How many bytes of picture may be sent at once. */
  get byteBudget(): number {
    const isWarmingUp = this.source === 'measured' && (this.busy?.samples ?? 0) <= WARM_UP_SAMPLES;
    return Math.min(this.rate, isWarmingUp ? Math.max(this.assumedRate, this.minRate) : Infinity) * PICTURE_BUDGET_MS;
  }

  get hasRoom(): boolean {
    return !this.isFull(WINDOW_MS.pictures) && this.freeAt - performance.now() <= LEAD_MS;
  }

  /** So much output is unacknowledged that even text must wait. Only the latest screen is sent afterwards. */
  get isCongested(): boolean {
    return this.hasAnswered && this.isFull(WINDOW_MS.text);
  }

  /** The number of acks still expected. */
  get pendingAcks(): number {
    return this.hasAnswered ? this.unacked.length : 0;
  }

  get expectsReply(): boolean {
    return this.pendingReplies.length > 0 && !this.neverAcks;
  }

  /** `outOfBandBytes` counts data that reaches the terminal through shared memory. */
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

  receiveAck(): void {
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
    // Since the loss, each ack has been timed against the wrong write, so discard those measurements.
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

  /** Forgets all expected replies. Called when the terminal is handed to another program. */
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
    // A measurable link is assumed slow at first, since one oversized picture would block it for seconds.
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
    // A small write takes less time than the jitter, so it cannot measure the rate.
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

  /**
   * Emits `room` when a picture may be sent, and gives up on acks that are long overdue. The timeout doubles each time,
   * in case the link is only down for a while.
   */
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
