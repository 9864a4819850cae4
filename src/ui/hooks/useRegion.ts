import type { DOMElement } from 'ink';
import type { RefObject } from 'react';
import { useLayoutEffect, useRef, useState } from 'react';
import type { Size } from '../../project/types.ts';
import { useUi } from '../context.tsx';
import type { Region } from '../screen/regions.ts';
import { measuredBox } from '../screen/regions.ts';

/** Returns the ref for a `Box` that is to take the mouse, hold a picture or be painted by hand. */
export function useRegion(region: Region): RefObject<DOMElement | null> {
  const { regions } = useUi();
  const element = useRef<DOMElement>(null);
  const latest = useRef(region);
  const registered = useRef<{ readonly element: DOMElement | null; readonly remove?: (() => void) | undefined }>(null);
  useLayoutEffect(() => {
    latest.current = region;
    // Ink makes a new element when a box gains or loses its background, as a chosen row does.
    if (registered.current?.element === element.current) return;
    registered.current?.remove?.();
    registered.current = {
      element: element.current,
      remove: element.current ? regions.add(element.current, latest) : undefined,
    };
  });
  useLayoutEffect(() => () => registered.current?.remove?.(), []);
  return element;
}

/** Returns the ref for a `Box`, and the size that flexbox has given the box. The size is 0 until the first layout. */
export function useMeasured(region: Region = {}): [RefObject<DOMElement | null>, Size] {
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  const onLayout = ({ width, height }: Size): void => {
    if (width !== size.width || height !== size.height) setSize({ width, height });
  };
  const element = useRegion({ ...region, onLayout });
  useLayoutEffect(() => void (element.current && onLayout(measuredBox(element.current))));
  return [element, size];
}
