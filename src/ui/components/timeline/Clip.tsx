import { Box, Text } from 'ink';
import type { ReactElement } from 'react';
import { memo } from 'react';
import { fitted } from '../../text.ts';
import { mixed, THEME } from '../../theme.ts';
import type { ClipLook } from './clip-looks.ts';

/** A clip: a top row with its title, and a body on which the filmstrip, the waveform and the curves are painted. */
export const Clip = memo(function Clip(props: ClipLook & { readonly rows: number }): ReactElement {
  const { gap, width, colour, isPicked, topEdge, edge, notes, title, hasFilmstrip, rows } = props;
  const [topTimes, sourceTimes] =
    hasFilmstrip && props.sourceTimes ? [`${props.sourceTimes} `, ''] : ['', props.sourceTimes];
  const room = width - edge.length;
  const caption = fitted(notes + title, room - topTimes.length);
  const bodyColour = isPicked ? mixed(colour, THEME.bright, 0.15) : colour;
  return (
    <Box width={width} marginLeft={gap} flexShrink={0} flexDirection="column">
      <Text
        color={isPicked ? THEME.background : THEME.bright}
        backgroundColor={mixed(colour, THEME.bright, isPicked ? 0.8 : 0.12)}
      >
        {topEdge}
        {notes && !isPicked ? (
          <Text color={THEME.label}>{caption.slice(0, notes.length)}</Text>
        ) : (
          caption.slice(0, notes.length)
        )}
        {caption.slice(notes.length)}
        {topTimes && <Text color={isPicked ? colour : mixed(colour, THEME.bright, 0.65)}>{topTimes}</Text>}
      </Text>
      {rows > 1 && (
        <Text color={THEME.bright} backgroundColor={bodyColour}>
          {edge}
          {sourceTimes && <Text color={mixed(bodyColour, THEME.bright, 0.6)}>{sourceTimes}</Text>}
          {' '.repeat(room - sourceTimes.length) + `\n${edge.padEnd(width)}`.repeat(rows - 2)}
        </Text>
      )}
    </Box>
  );
});
