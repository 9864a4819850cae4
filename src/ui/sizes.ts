import type { Size } from '../project/types.ts';

export const SMALLEST_SCREEN: Size = { width: 50, height: 16 };
export const HEADER_HEIGHT = 1;
export const FOOTER_HEIGHT = 2;
