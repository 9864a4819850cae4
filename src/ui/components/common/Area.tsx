import type { BoxProps } from 'ink';
import { Box } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import { useRegion } from '../../hooks/useRegion.ts';
import type { Region } from '../../screen/regions.ts';

export type AreaProps = BoxProps & Region & { readonly children?: ReactNode };

/** A `Box` that can take the mouse, hold a picture or be painted by hand. Unlike a `Box`, it does not shrink unless told to. */
export function Area({
  mouse,
  picture,
  paint,
  paintLive,
  covers,
  onLayout,
  children,
  ...style
}: AreaProps): ReactElement {
  const ref = useRegion({ mouse, picture, paint, paintLive, covers, onLayout });
  return (
    <Box ref={ref} flexShrink={0} {...style}>
      {children}
    </Box>
  );
}
