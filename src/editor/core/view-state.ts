import type { Point, Rectangle } from '../../editing/camera-projector.ts';
import type { CopiedSettings } from '../../editing/clip-settings.ts';
import type { FoundClip } from '../../editing/linked-clips.ts';
import type { Side, TrimKind } from '../../editing/trim.ts';
import type { ViewOptions } from '../../engine/types.ts';
import type { Keyframe } from '../../project/curves.ts';
import type { Document, MediaKind, TimelineSlice, TrackKind, Transition } from '../../project/types.ts';
import type { Flicks } from '../../time/flicks.ts';
import type { Keymap } from './bindings.ts';
import type { Dialog } from './dialog-state.ts';
import type { Checkpoint } from './document-state.ts';
import type { Preferences } from './preferences.ts';
import type { Viewport } from './viewport.ts';

export const FOCUSES = ['timeline', 'viewer', 'resources'] as const;
export type Focus = (typeof FOCUSES)[number];

export const RESOURCE_TABS = ['media', 'clips', 'labels'] as const;
export type ResourceTab = (typeof RESOURCE_TABS)[number];

/** What can be drawn over the tracks, or hidden. */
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

export const TOOL_NAMES = [
  'camera',
  'projector',
  'crop',
  'mask',
  'eyedropper',
  'curve',
  'effect',
  'inspector',
  'clip',
] as const;
export type ToolName = (typeof TOOL_NAMES)[number];

/** What the inspector can show. */
export const INSPECTED = ['clip', 'transition', 'track'] as const;
export type Inspected = (typeof INSPECTED)[number];

export interface Message {
  readonly tone: 'plain' | 'success' | 'warning' | 'error';
  readonly text: string;
}

/** What a monitor plays: the timeline, or the viewer's footage. */
export interface MonitorSource extends Document {
  readonly viewport: Viewport;
}

/** A resource in the viewer. Its marks are no part of the project, or of undo. */
export interface Viewer extends MonitorSource {
  /** The key of the resource. */
  readonly key: string;
  readonly name: string;
}

export interface KeyframeClipboard {
  readonly length: Flicks;
  /** Each track's keyframes, by the name of their curve. */
  readonly tracks: readonly {
    readonly kind: TrackKind;
    readonly keyframes: ReadonlyMap<string, readonly Keyframe[]>;
  }[];
}

/** The tool that the arrows and the mouse work with, and what each tool last had chosen. */
export interface ToolState {
  readonly active?: ToolName | undefined;
  /** An index into the active tool's grips, or into the chosen effect's parameters. */
  readonly grip: number;
  /** The name of the curve tool's curve. */
  readonly curve: string;
  /** An index into the effects of the chosen track. */
  readonly effect: number;
  /** The number of the mask, from 1. */
  readonly mask: number;
  /** An index into the mask's points. */
  readonly point: number;
  readonly crop?: Rectangle | undefined;
  readonly inspected: Inspected;
  /** The id of the inspector's chosen row. */
  readonly row?: string | undefined;
  /** Where the mouse took hold of a clip, in the output's pixels. */
  readonly pressedAt?: Point | undefined;
  /** The eyedropper's position, as fractions of the picture. */
  readonly eyedropper: Point;
  /** The colour that the eyedropper last picked. */
  readonly colour?: number | undefined;
  readonly magnification: number;
  readonly scope?: ViewOptions['scope'];
}

/** A trim or a move that can still be changed. */
export interface Adjustment {
  readonly kind: TrimKind | 'move' | 'reorder';
  /** The document before the adjustment began. */
  readonly base: Checkpoint;
  /** The first clip is the one that the user holds. */
  readonly clips: readonly [FoundClip, ...FoundClip[]];
  readonly side: Side;
  readonly distance: Flicks;
  /** How many armed tracks the clips have moved down. */
  readonly trackSteps: number;
  /** The mouse, not the keyboard, is making the adjustment. */
  readonly dragged?: boolean;
}

/** What the user is looking at and has chosen. None of it is saved in the project, or can be undone. */
export interface ViewState {
  readonly viewport: Viewport;
  /** The index of the chosen track. */
  readonly track: number;
  readonly focus: Focus;
  readonly viewer?: Viewer | undefined;
  /** Each resource keeps its marks for when it is viewed again. */
  readonly earlierViewers: ReadonlyMap<string, Viewer>;
  readonly tab: ResourceTab;
  /** The path of the open folder of the resources. */
  readonly folder: string;
  /** The resources show only what has all these words. */
  readonly search: string;
  /** The index of the chosen resource among those that are shown. */
  readonly resource: number;
  /** The program monitor shows all the cameras. */
  readonly showsAngles?: boolean;
  /** The commands on keyframes leave hidden curves alone. */
  readonly hiddenOverlays: readonly Overlay[];
  /** There is only the program monitor, and nothing can be edited. */
  readonly isPlayer?: boolean;

  readonly tools: ToolState;
  readonly adjustment?: Adjustment | undefined;
  /** A change to a control makes a keyframe at the playhead. */
  readonly autoKey: boolean;
  readonly clipboard?: TimelineSlice | undefined;
  readonly keyframeClipboard?: KeyframeClipboard | undefined;
  readonly copiedSettings?: Readonly<Partial<Record<MediaKind, CopiedSettings>>> | undefined;
  readonly lastTransitions: Readonly<Record<MediaKind, Transition>>;

  readonly dialog?: Dialog | undefined;
  readonly message?: Message | undefined;
  /** The last batch of warnings, which the command `notes` shows again. */
  readonly notes: readonly string[];
  /** How often the next key is to act. While the count is `open`, digits add to it. */
  readonly repeatCount?: { readonly digits: string; readonly open: boolean } | undefined;
  readonly commandHistory: readonly string[];
  readonly preferences: Preferences;
  readonly keymap: Keymap;
}
