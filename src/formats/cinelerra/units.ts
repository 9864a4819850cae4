import type { Format, TrackKind } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import { MAX_TIME, toSeconds } from '../../time/flicks.ts';
import type { Rate } from '../../time/rate.ts';
import { perSecond, roundTo, startOfUnit, unitAt, valueOfRatio } from '../../time/rate.ts';
import type { Tag } from './tags.ts';

/** Converts between times and a track's units: the project's frames or samples, whatever the rates of its sources. */
export class Units {
  readonly rate: Rate;

  constructor(kind: TrackKind, format: Format) {
    this.rate = kind === 'audio' ? perSecond(format.sampleRate) : format.frameRate;
  }

  /** The time of a count of units. If that is too large, the error points at `tag`. */
  time(count: number, tag: Tag): Flicks {
    if (Math.abs(count) / valueOfRatio(this.rate) > toSeconds(MAX_TIME))
      throw tag.error(`this ${tag.name} reaches past 100 days`);
    return startOfUnit(Math.round(count), this.rate);
  }

  of(tag: Tag, attribute: string): Flicks {
    return this.time(tag.number(attribute, 0), tag);
  }

  count(time: Flicks): number {
    return unitAt(roundTo(time, this.rate), this.rate);
  }
}
