// Detects tmux, screen or mosh between cutty and the terminal.
import { readFileSync } from 'node:fs';
import type { PaneInfo } from './tmux.ts';

export type Multiplexer = 'tmux' | 'screen' | 'mosh';

/** Searches the parent processes, since mosh sets no environment variable. */
function runsUnderMosh(): boolean {
  try {
    for (let pid = process.ppid; pid > 1; ) {
      const [, name, parent] = /\((.*)\) \S (\d+)/s.exec(readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? [];
      if (name === 'mosh-server') return true;
      pid = Number(parent);
    }
  } catch {
    // Other users' processes may be hidden.
  }
  return false;
}

let underMosh: boolean | undefined;

export function multiplexerOf(env: NodeJS.ProcessEnv): Multiplexer | undefined {
  if (env.TMUX || env.TERM?.startsWith('tmux')) return 'tmux';
  if (env.STY || env.TERM?.startsWith('screen')) return 'screen';
  underMosh ??= runsUnderMosh();
  return underMosh ? 'mosh' : undefined;
}

/** Tells the user how to get sharper pictures than half-blocks. */
export function pictureAdvice(
  multiplexer: Multiplexer | undefined,
  pane: PaneInfo | undefined,
  { sixelUnconfirmed }: { readonly sixelUnconfirmed?: boolean },
): string {
  if (multiplexer === 'mosh') return 'mosh carries only text; for sharp pictures connect with ssh';
  if (sixelUnconfirmed) return 'if the terminal outside tmux draws sixel, add --graphics sixel for sharp pictures';
  if (pane && !pane.allowsPassthrough) return 'for sharp pictures run "tmux set -g allow-passthrough on"';
  if (multiplexer && !pane) return `for sharp pictures run cutty outside ${multiplexer}`;
  return 'for sharp pictures use kitty, foot, WezTerm or "xterm -ti vt340"';
}
