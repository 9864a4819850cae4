import type { ReactElement } from 'react';
import { Label } from './Label.tsx';

export interface StripPiece {
  readonly text: string;
  readonly color: string;
}

/** A row of small coloured pieces. Neighbours of one colour are joined, which keeps a long strip cheap. */
export function Strip({ pieces }: { readonly pieces: readonly StripPiece[] }): ReactElement {
  const runs: (StripPiece & { readonly first: number })[] = [];
  for (const [first, { text, color }] of pieces.entries()) {
    const last = runs.at(-1)?.color === color ? runs.pop() : undefined;
    runs.push({ first: last?.first ?? first, text: (last?.text ?? '') + text, color });
  }
  return (
    <Label>
      {runs.map(({ first, text, color }) => (
        <Label key={first} color={color}>
          {text}
        </Label>
      ))}
    </Label>
  );
}
