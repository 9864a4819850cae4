import type { TextProps } from 'ink';
import { Text } from 'ink';
import type { ReactElement } from 'react';
import { Children } from 'react';
import { drawable } from '../../text.ts';
import { THEME } from '../../theme.ts';

type OptionalProps = { readonly [Name in keyof TextProps]?: TextProps[Name] | undefined };

/**
 * Text on one line, cut short with an ellipsis. Use it instead of Ink's `Text` wherever a user's text may appear, since
 * it shows control characters rather than sending them.
 */
export function Label({ children, ...style }: OptionalProps): ReactElement {
  return (
    <Text wrap="truncate-end" {...(style as TextProps)}>
      {Children.map(children, (child) => (typeof child === 'string' ? drawable(child) : child))}
    </Text>
  );
}

export function Faint(props: OptionalProps): ReactElement {
  return <Label color={THEME.faint} {...props} />;
}

export function Strong(props: OptionalProps): ReactElement {
  return <Label color={THEME.bright} bold {...props} />;
}
