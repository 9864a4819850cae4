// A row of the inspector. Every change that a row makes is a command line, so it is undone and journalled as any other.
import type { Control } from '../../project/definitions.ts';
import type { Flicks, Range } from '../../time/flicks.ts';

/** The command lines that act on an effect. Those that it has no use for are absent. */
export interface EffectLines {
  readonly bypass: string;
  readonly detach: string;
  readonly up: string;
  readonly down: string;
  readonly analyse?: string | undefined;
}

export interface InspectorRow {
  /** Unique among the rows. */
  readonly id: string;
  readonly label: string;
  readonly help: string;
  /** A heading names a group of settings. The heading of an effect can be chosen, and other headings cannot. */
  readonly kind: 'heading' | 'effect' | 'setting' | 'text' | 'colour' | 'action';
  readonly shown: string;
  /** The value as it is typed. A text of several lines has a word for each line. */
  readonly words: readonly string[];
  readonly isNeutral: boolean;
  readonly level?: { readonly control: Control; readonly value: number } | undefined;
  readonly choices?: readonly string[] | undefined;
  /** The keyframes' times on the timeline. It is undefined if the setting cannot have any. */
  readonly keyTimes?: readonly Flicks[] | undefined;
  /** The effect that the row heads, or that its setting belongs to. */
  readonly effect?: EffectLines | undefined;
  /** Returns the line that gives the setting a value. */
  readonly set?: ((words: readonly string[]) => string) | undefined;
  readonly reset?: string | undefined;
  /** The lines that add and remove a keyframe at the playhead. */
  readonly key?: { readonly add: string; readonly remove: string } | undefined;
  /** The line that Enter runs, for a row that has no value to type. */
  readonly run?: string | undefined;
}

export interface InspectorPage {
  /** What is being inspected. */
  readonly title: string;
  /** The part of the timeline along which keyframes are shown. */
  readonly range?: Range | undefined;
  readonly rows: readonly InspectorRow[];
  /** Shown in place of the rows when there is nothing to inspect. */
  readonly notice?: string | undefined;
}

const BLANK = { help: '', shown: '', words: [], isNeutral: true } as const;

export function headingRow(label: string): InspectorRow {
  return { ...BLANK, id: `heading ${label}`, kind: 'heading', label };
}

export function effectRow(id: string, label: string, help: string, isOn: boolean, effect: EffectLines): InspectorRow {
  return {
    ...BLANK,
    id,
    kind: 'effect',
    label,
    help,
    shown: isOn ? 'on' : 'bypassed',
    isNeutral: isOn,
    effect,
    run: effect.bypass,
    reset: effect.detach,
  };
}

export function addEffectRow(run: string): InspectorRow {
  return { ...BLANK, id: 'add', kind: 'action', label: '+ Add an effect', help: 'Opens the list of effects.', run };
}

export function emptyPage(title: string, notice: string): InspectorPage {
  return { title, rows: [], notice };
}
