import type { Recording } from '../../capture/recording.ts';
import type { Point, Rectangle } from '../../editing/camera-projector.ts';
import type { CaptureStatus, ViewOptions } from '../../engine/types.ts';
import type { Proxies } from '../../plan/proxies.ts';
import type { Keyframe } from '../../project/curves.ts';
import type {
  Document,
  MediaKind,
  Project,
  ResolvedMedia,
  TimelineSlice,
  TrackKind,
  Transition,
} from '../../project/types.ts';
import type { Progress } from '../../render/progress.ts';
import type { Flicks } from '../../time/flicks.ts';
import { printTime } from '../../time/styles.ts';
import type { Adjustment } from '../commands/timeline/adjustment.ts';
import type { Keymap } from '../input/keymap.ts';
import type { Dialog } from './dialog-state.ts';
import type { History } from './history.ts';
import type { Preferences } from './preferences.ts';
import type { Viewport } from './viewport.ts';

export interface Playback {
  /** Back at `until`, it starts again from here. */
  readonly loopsFrom?: Flicks | undefined;
  /** Negative in reverse. */
  readonly speed: number;
  readonly from: Flicks;
  readonly until: Flicks;
  /** By `performance.now()`. */
  readonly startedAt: number;
}

export interface Message {
  readonly tone: 'plain' | 'success' | 'warning' | 'error';
  readonly text: string;
}

export interface Task extends Progress {
  readonly title: string;
  readonly cancel: () => void;
}

/** What a monitor plays: the timeline, or the viewer's footage. */
export interface MonitorSource extends Document {
  readonly viewport: Viewport;
}

export interface Viewer extends MonitorSource {
  /** Of the resource shown. */
  readonly key: string;
  readonly name: string;
}

export const FOCUSES = ['timeline', 'viewer', 'resources'] as const;
export type Focus = (typeof FOCUSES)[number];
export const RESOURCE_TABS = ['media', 'clips', 'labels'] as const;
export type ResourceTab = (typeof RESOURCE_TABS)[number];

export const OVERLAYS = [
  'transitions',
  'fade',
  'mute',
  'mode',
  'pan',
  'camera',
  'projector',
  'mask',
  'speed',
  'effects',
] as const;
export type Overlay = (typeof OVERLAYS)[number];

export interface KeyframeClipboard {
  readonly length: Flicks;
  readonly tracks: readonly { readonly kind: TrackKind; readonly keys: ReadonlyMap<string, readonly Keyframe[]> }[];
}

export const TOOL_NAMES = ['camera', 'projector', 'crop', 'mask', 'eyedropper', 'curve', 'effect'] as const;
export type ToolName = (typeof TOOL_NAMES)[number];

/** The tool that the arrows and the mouse work, and what each was last at. */
export interface ToolState {
  readonly active?: ToolName | undefined;
  /** Which of the active tool's grips is held. */
  readonly grip: number;
  readonly curve: string;
  /** An index into the effects of the chosen track. */
  readonly effect: number;
  readonly mask: number;
  /** An index into the mask's points. */
  readonly point: number;
  readonly crop?: Rectangle | undefined;
  /** Of the eyedropper, as fractions of the picture. */
  readonly eyedropper: Point;
  readonly colour?: number | undefined;
  readonly magnification: number;
  readonly scope?: ViewOptions['scope'];
}

/** A source that is open: it feeds the live effects, and perhaps a recording. */
export interface Capture {
  readonly source: string;
  readonly recording?: Recording | undefined;
  readonly limit?: Flicks | undefined;
  readonly status?: CaptureStatus | undefined;
  /** Counts the looks at it, each of which may bring a new picture. */
  readonly polls: number;
  /** Resolves once all is finished. */
  readonly stop: () => Promise<void>;
}

export interface EditorState extends MonitorSource {
  readonly resolvedMedia: ResolvedMedia;
  readonly file?: string | undefined;
  /** Of the file, as it was opened or last saved. */
  readonly stamp?: string | undefined;
  /** The project as it was opened or last saved. */
  readonly saved: Project;
  /** The project has been saved since it was opened. */
  readonly wasSaved?: boolean;
  /** Another editor's file that it came from. */
  readonly imported?: string | undefined;
  /** The project as it was last exported. */
  readonly exported?: Project | undefined;
  /** The warnings last given together. */
  readonly notes: readonly string[];
  readonly history: History;
  readonly clipboard?: TimelineSlice | undefined;
  /** The index of the track that patchbay commands act on. */
  readonly track: number;
  readonly focus: Focus;
  readonly viewer?: Viewer | undefined;
  /** Each resource keeps its marks for when it is viewed again. */
  readonly earlierViewers: ReadonlyMap<string, Viewer>;
  readonly tab: ResourceTab;
  /** The index of the chosen resource in the tab. */
  readonly resource: number;
  /** Of the monitor that has the focus. */
  readonly playback?: Playback | undefined;
  /** The real frame of a variable rate that a step went to, with the project and the cursor that it left. */
  readonly stepped?: (Document & { readonly frameStart: Flicks }) | undefined;
  readonly loop: boolean;
  /** A change to a control makes a key at the playhead. */
  readonly autoKey: boolean;
  /** What is not drawn on the tracks, and so is left alone by the commands on keys. */
  readonly hiddenOverlays: readonly Overlay[];
  readonly keyframeClipboard?: KeyframeClipboard | undefined;
  readonly lastTransitions: Readonly<Record<MediaKind, Transition>>;
  readonly tools: ToolState;
  /** A trim or move that is still being changed. */
  readonly adjustment?: Adjustment | undefined;
  /** How often the next key acts; while it is `open`, digits add to it. */
  readonly repeatCount?: { readonly digits: string; readonly open: boolean } | undefined;
  readonly preferences: Preferences;
  readonly keymap: Keymap;
  /** The next transport key acts as it would with Ctrl. */
  readonly playsInToOutNext: boolean;
  readonly message?: Message | undefined;
  readonly dialog?: Dialog | undefined;
  readonly commandHistory: readonly string[];
  /** Work that later keys wait for. */
  readonly loading?: Task | undefined;
  /** Work that editing goes on beside. */
  readonly rendering?: Task | undefined;
  /** Named for this run, perhaps with a password; it goes before the preference. */
  readonly farm?: string | undefined;
  /** The batch list in use, where that is not the usual one. */
  readonly batchFile?: string | undefined;
  readonly capture?: Capture | undefined;
  /** The program monitor shows all the cameras. */
  readonly showsAngles?: boolean;
  /** Making proxies. */
  readonly makingProxies?: Task | undefined;
  readonly proxies: Proxies;
  /** The attached display that follows the transport. */
  readonly display?: { readonly name: string; readonly close: () => Promise<void> } | undefined;
  /** There is only the program monitor, and nothing can be changed. */
  readonly isPlayer?: boolean;
  /** By `streamKey`. */
  readonly waveforms: ReadonlyMap<string, Uint8Array>;
  readonly iFrames: ReadonlyMap<string, Float64Array>;
}

export function isUnsaved(state: EditorState): boolean {
  return state.project !== state.saved;
}

/** The viewer while it has the focus, else the timeline. */
export function focusedSource(state: EditorState): MonitorSource {
  return (state.focus === 'viewer' && state.viewer) || state;
}

/** A time of the timeline, or of the given project, in the style that the user prefers. */
export function timeText({ preferences, project: own }: EditorState, time: Flicks, project = own): string {
  return printTime(time, preferences.time, { ...project.format, framesPerFoot: preferences['frames-per-foot'] });
}

export function farmOf({ farm, preferences }: EditorState): string | undefined {
  return farm ?? (preferences.farm === 'none' ? undefined : preferences.farm);
}
