// The header and the open menu must agree on where each menu's title stands.
import { MENUS } from '../editor/dialogs/menus.ts';

export const BADGE = ' cutty ';
/** On a narrower screen the menus' titles show only while a menu is open. */
export const ALWAYS_SHOWS_MENUS_FROM = 100;

export function menuTitleOf(name: string, screenWidth: number): string {
  return screenWidth >= 72 ? name : name.slice(0, 3);
}

export function menuColumnOf(index: number, screenWidth: number): number {
  const gap = screenWidth >= 130 ? 2 : 1;
  const start = screenWidth >= ALWAYS_SHOWS_MENUS_FROM ? BADGE.length + 1 : 0;
  return MENUS.slice(0, index).reduce((x, { name }) => x + menuTitleOf(name, screenWidth).length + gap, start);
}
