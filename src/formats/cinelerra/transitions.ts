// Reads and writes Cinelerra's transitions.
import { storedTransition } from '../../project/schema.ts';
import type { TransitionName } from '../../project/transitions.ts';
import { USUAL_TRANSITION } from '../../project/transitions.ts';
import type { Media, MediaKind, Transition } from '../../project/types.ts';
import type { Notes } from '../notes.ts';
import type { Values } from './counterpart.ts';
import { chosen, counterpart, scaled } from './counterpart.ts';
import { printTag, Tag } from './tags.ts';
import type { Units } from './units.ts';

const SIDEWAYS = chosen('direction', 'DIRECTION', ['right', 'left']);
const IN_OR_OUT = chosen('motion', 'DIRECTION', ['in', 'out']);

const TRANSITION_COUNTERPARTS = [
  counterpart('Dissolve', 'DISSOLVE', 'dissolve', []),
  counterpart('Wipe', 'WIPE', 'wipe', [SIDEWAYS]),
  counterpart('Slide', 'SLIDE', 'slide', [chosen('direction', 'MOTION_DIRECTION', ['right', 'left']), IN_OR_OUT]),
  counterpart('BandSlide', 'BANDSLIDE', 'band-slide', [scaled('bands'), IN_OR_OUT]),
  counterpart('BandWipe', 'BANDWIPE', 'band-wipe', [scaled('bands'), SIDEWAYS]),
  counterpart('IrisSquare', 'IRISSQUARE', 'iris', [IN_OR_OUT]),
  counterpart('Flash', 'FLASH', 'flash', []),
  counterpart('Zoom', 'ZOOMTRANSITION', 'zoom', [
    scaled('magnification', 'MAGNIFICATION_Y'),
    scaled('magnification', 'MAGNIFICATION_X'),
  ]),
  counterpart('Shape Wipe', 'SHAPEWIPE', 'shape-wipe', [IN_OR_OUT, scaled('feather', 'FEATHER', 100)]),
];
const NO_STAGE = { width: 1, height: 1, sampleRate: 1 };

/** The picture of a shape wipe: a file, or the name of one that comes with Cinelerra. */
export function shapeNamedIn(transition: Tag): string | undefined {
  const own = transition.all('KEYFRAME').at(-1)?.child('SHAPEWIPE');
  return own?.word('FILENAME') ?? own?.word('SHAPE_NAME');
}

export function readTransition(
  tag: Tag,
  kind: MediaKind,
  units: Units,
  shape: Media | undefined,
  notes: Notes,
): Transition | undefined {
  const [length, title] = [units.of(tag, 'LENGTH'), tag.word('TITLE') ?? ''];
  if (length <= 0) return undefined;
  if (!tag.has('ON')) return void notes.add('Transitions that are switched off are left out');
  if (kind === 'audio') return { name: 'crossfade', length, law: 'linear' };
  const keyframe = tag.all('KEYFRAME').at(-1) ?? new Tag('KEYFRAME');
  const match = TRANSITION_COUNTERPARTS.find(
    (each) => each.title.toLowerCase() === title.toLowerCase() || keyframe.has(each.tag),
  );
  if (!match || (match.name === 'shape-wipe' && !shape)) {
    notes.add('These transitions, or their shapes, are not here and become dissolves', title);
    return { name: 'dissolve', length };
  }
  const given = Object.entries(
    Object.assign({}, ...match.links.map((link) => link.read(keyframe.child(match.tag), NO_STAGE, keyframe))) as Values,
  );
  const valid = given.filter(
    ([name, value]) =>
      value !== undefined && storedTransition.safeParse({ name: match.name, length, [name]: value }).success,
  );
  return {
    name: match.name as TransitionName,
    length,
    ...Object.fromEntries(valid),
    ...(match.name === 'shape-wipe' && { shape }),
  };
}

export function printTransition({ name, length, shape, ...given }: Transition, units: Units, notes: Notes): string {
  const match = TRANSITION_COUNTERPARTS.find((each) => each.name === name);
  const settings = { ...USUAL_TRANSITION, ...given };
  if (['up', 'down'].includes(settings.direction)) notes.add('Transitions that go up or down go sideways');
  const attributes = Object.assign(
    { FILENAME: shape?.path },
    ...(match?.links.map((link) => link.write(settings, NO_STAGE).attributes) ?? []),
  );
  return printTag('TRANSITION', { TITLE: match?.title ?? 'Crossfade', LENGTH: units.count(length) }, [
    printTag('ON'),
    printTag('KEYFRAME', { POSITION: 0 }, match?.links.length ? printTag(match.tag, attributes) : ''),
  ]);
}
