// The types that define a control, an effect and an effect's parameters. src/effects declares the effects themselves.

/** The range, default value and unit of something that keyframes can animate. */
export interface Control {
  readonly lowest: number;
  readonly highest: number;
  readonly neutral: number;
  /** How much one key press changes the value. */
  readonly step: number;
  readonly unit: string;
  /** For a control with named values, the names. Such a control jumps between values and is never interpolated. */
  readonly choices?: readonly string[] | undefined;
}

interface Named {
  readonly name: string;
  readonly help: string;
}

export interface NumberParameter extends Named {
  readonly type: 'level';
  readonly control: Control;
  readonly whole: boolean;
  /** A `keyed` parameter can have keyframes, a `fixed` one cannot, and a `found` one is set by analysis. */
  readonly use: 'keyed' | 'fixed' | 'found';
}

export interface TextParameter extends Named {
  readonly type: 'choice' | 'text' | 'colour' | 'points' | 'sizes' | 'file';
  readonly initial: string;
  readonly choices: readonly string[];
}

export type EffectParameter = NumberParameter | TextParameter;

export interface EffectDefinition extends Named {
  readonly kind: 'video' | 'audio';
  readonly group: string;
  readonly parameters: readonly EffectParameter[];
  /** How many seconds before or after the requested time the effect may read. */
  readonly reach: number;
  /** For an effect that changes speed, the name of the parameter that divides the length of its footage. */
  readonly stretch?: string;
  /** Set if the effect may leave parts of the picture transparent. */
  readonly clears?: boolean;
  /** When the effect analyses its footage: as soon as it is attached, or when the user asks. */
  readonly analysis?: 'at once' | 'on demand';
}
