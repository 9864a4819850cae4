// Reads and writes Cinelerra's transitions.
import { storedTransition } from '../../project/schema.ts';
import type { TransitionName } from '../../project/transitions.ts';
import { DEFAULT_TRANSITION } from '../../project/transitions.ts';
import type { Media, MediaKind, Transition } from '../../project/types.ts';
import type { Notes } from '../notes.ts';
import type { Values } from './effect-mapping.ts';
import { effectMapping, mapChoice, mapNumber } from './effect-mapping.ts';
import { printTag, Tag } from './tags.ts';
import type { Units } from './units.ts';

const SIDEWAYS = mapChoice('direction', 'DIRECTION', ['right', 'left']);
const IN_OR_OUT = mapChoice('motion', 'DIRECTION', ['in', 'out']);

const TRANSITION_MAPPINGS = [
  effectMapping('Dissolve', 'DISSOLVE', 'dissolve', []),
  effectMapping('Wipe', 'WIPE', 'wipe', [SIDEWAYS]),
  effectMapping('Slide', 'SLIDE', 'slide', [mapChoice('direction', 'MOTION_DIRECTION', ['right', 'left']), IN_OR_OUT]),
  effectMapping('BandSlide', 'BANDSLIDE', 'band-slide', [mapNumber('bands'), IN_OR_OUT]),
  effectMapping('BandWipe', 'BANDWIPE', 'band-wipe', [mapNumber('bands'), SIDEWAYS]),
  effectMapping('IrisSquare', 'IRISSQUARE', 'iris', [IN_OR_OUT]),
  effectMapping('Flash', 'FLASH', 'flash', []),
  effectMapping('Zoom', 'ZOOMTRANSITION', 'zoom', [
    mapNumber('magnification', 'MAGNIFICATION_Y'),
    mapNumber('magnification', 'MAGNIFICATION_X'),
  ]),
  effectMapping('Shape Wipe', 'SHAPEWIPE', 'shape-wipe', [IN_OR_OUT, mapNumber('feather', 'FEATHER', 100)]),
];
const NO_FORMAT = { width: 1, height: 1, sampleRate: 1 };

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
  const mapping = TRANSITION_MAPPINGS.find(
    (each) => each.title.toLowerCase() === title.toLowerCase() || keyframe.has(each.tag),
  );
  if (!mapping || (mapping.name === 'shape-wipe' && !shape)) {
    notes.add('These transitions, or their shapes, are not supported and become dissolves', title);
    return { name: 'dissolve', length };
  }
  const given = Object.entries(
    Object.assign(
      {},
      ...mapping.settings.map((setting) => setting.read(keyframe.child(mapping.tag), NO_FORMAT, keyframe)),
    ) as Values,
  );
  const valid = given.filter(
    ([name, value]) =>
      value !== undefined && storedTransition.safeParse({ name: mapping.name, length, [name]: value }).success,
  );
  return {
    name: mapping.name as TransitionName,
    length,
    ...Object.fromEntries(valid),
    ...(mapping.name === 'shape-wipe' && { shape }),
  };
}

export function printTransition({ name, length, shape, ...given }: Transition, units: Units, notes: Notes): string {
  const mapping = TRANSITION_MAPPINGS.find((each) => each.name === name);
  const settings = { ...DEFAULT_TRANSITION, ...given };
  if (['up', 'down'].includes(settings.direction)) notes.add('Transitions that go up or down go sideways');
  const attributes = Object.assign(
    { FILENAME: shape?.path },
    ...(mapping?.settings.map((setting) => setting.write(settings, NO_FORMAT).attributes) ?? []),
  );
  return printTag('TRANSITION', { TITLE: mapping?.title ?? 'Crossfade', LENGTH: units.count(length) }, [
    printTag('ON'),
    printTag('KEYFRAME', { POSITION: 0 }, mapping?.settings.length ? printTag(mapping.tag, attributes) : ''),
  ]);
}
