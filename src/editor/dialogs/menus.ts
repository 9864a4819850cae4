// The menus. Every entry is a line of the command language; one that ends in a space is begun at the prompt.
import { quote } from '../../base/command-line.ts';
import { capitalised } from '../../base/words.ts';
import { SCOPES } from '../../engine/types.ts';
import { KEYFRAME_SHAPES } from '../../project/curves.ts';
import type { TrackSwitch } from '../../project/types.ts';
import { TIME_STYLES } from '../../time/styles.ts';
import { closeDialog } from '../core/actions.ts';
import type { Editor } from '../core/editor.ts';
import type { PreferenceName } from '../core/preferences.ts';
import type { EditorState } from '../core/state.ts';
import type { ToolName } from '../core/view-state.ts';
import { OVERLAYS } from '../core/view-state.ts';

export type MenuEntry = readonly [label: string, line: string, checked?: (state: EditorState) => boolean];

export interface Menu {
  readonly name: string;
  /** A line is drawn between the groups. */
  readonly groups: readonly (readonly MenuEntry[])[];
}

function switchEntry(label: string, which: TrackSwitch): MenuEntry {
  return [
    label,
    `switch ${which}`,
    ({ document: { project }, view: { track } }) => project.tracks[track]?.[which] ?? false,
  ];
}

function shownEntry(label: string, name: PreferenceName): MenuEntry {
  return [label, `set ${name}`, ({ view: { preferences } }) => preferences[name] === 'on'];
}

function toolEntry(label: string, name: ToolName): MenuEntry {
  return [label, `tool ${name}`, ({ view: { tools } }) => tools.active === name];
}

export const MENUS: readonly Menu[] = [
  {
    name: 'File',
    groups: [
      [
        ['New…', 'new'],
        ['Open…', 'open'],
        ['Revert', 'revert'],
        ['Open the nested project', 'open-nested'],
        ['Back to the outer project', 'close-nested'],
      ],
      [
        ['Load at the end…', 'load'],
        ['Load as resources…', 'load --as resources'],
        ['Nest a project…', 'load --as nested'],
        ['Relink offline media…', 'relink '],
        ['Reload media', 'reload'],
        ['Notes on the last file', 'notes'],
      ],
      [
        ['Save', 'save'],
        ['Save as…', 'save '],
        ['Export…', 'export '],
        ['Render…', 'render'],
        ['Cancel the render', 'cancel'],
        ['Jobs…', 'jobs'],
        ['Batch…', 'batch'],
        ['Render profiles…', 'profile '],
      ],
      [
        ['Record…', 'record'],
        ['Steer the recording…', 'recording '],
        ['Live source…', 'live '],
        ['Channels…', 'channel '],
      ],
      [
        ['Suspend', 'suspend'],
        ['Quit', 'quit'],
      ],
    ],
  },
  {
    name: 'Edit',
    groups: [
      [
        ['Undo', 'undo'],
        ['Redo', 'redo'],
      ],
      [
        ['Cut', 'cut'],
        ['Copy', 'copy'],
        ['Paste', 'paste'],
        ['Paste over', 'paste --over'],
        ['Clear', 'clear'],
      ],
      [
        ['Paste silence', 'silence'],
        ['Mute region', 'mute'],
        ['Trim to selection', 'keep'],
        ['Split', 'split'],
        ['Join', 'join'],
      ],
      [
        ['Splice from the viewer', 'splice'],
        ['Overwrite from the viewer', 'overwrite'],
        ['Make clip', 'make-clip'],
      ],
      [
        ['Cameras from files…', 'multicam '],
        ['Show the angles', 'angles', ({ view: { showsAngles } }) => showsAngles === true],
        ['Cut to an angle…', 'angle '],
        ['Align by sound', 'sync'],
        ['Align by timecode', 'sync --timecode'],
      ],
      [
        ['Split at scenes', 'detect scenes split'],
        ['Remove silences', 'detect silence remove'],
        ['Remove advertising', 'detect ads remove'],
      ],
    ],
  },
  {
    name: 'Clip',
    groups: [
      [
        ['Pick', 'pick'],
        ['Pick also', 'pick also'],
        ['Pick in the region', 'pick region'],
        ['Pick all', 'pick all'],
      ],
      [
        ['Move', 'shift'],
        ['Reorder', 'shift --reorder'],
        ['Set length…', 'length '],
        ['Set speed…', 'retime '],
      ],
      [
        toolEntry('Inspector', 'inspector'),
        ['Copy the settings', 'clip copy'],
        ['Paste the settings', 'clip paste'],
        ['Reset the settings', 'clip reset'],
      ],
      [
        ['Transition…', 'transition'],
        ['Last video transition', 'transition video'],
        ['Last audio transition', 'transition audio'],
        ['Fade in', 'fade in'],
        ['Fade out', 'fade out'],
      ],
      [
        ['Ripple trim', 'trim ripple'],
        ['Roll', 'trim roll'],
        ['Trim the edge', 'trim edge'],
        ['Slip', 'trim slip'],
        ['Slide', 'trim slide'],
      ],
      [
        ['Group', 'group'],
        ['Ungroup', 'ungroup'],
        ['Link', 'link'],
        ['Unlink', 'unlink'],
        ['Match frame', 'match-frame'],
        ['Nest', 'nest'],
      ],
    ],
  },
  {
    name: 'Tracks',
    groups: [
      [
        ['Add video track', 'add-track video'],
        ['Add audio track', 'add-track audio'],
        ['Add subtitle track', 'add-track subtitle'],
        ['Rename…', 'rename-track '],
        ['Move up', 'move-track up'],
        ['Move down', 'move-track down'],
        ['Delete', 'delete-track'],
      ],
      [
        switchEntry('Play', 'play'),
        switchEntry('Arm', 'arm'),
        switchEntry('Gang', 'gang'),
        switchEntry('Draw', 'draw'),
        switchEntry('Mute', 'mute'),
        switchEntry('Solo', 'solo'),
        switchEntry('Expand', 'expand'),
      ],
      [
        ['Fader…', 'fader '],
        ['Nudge…', 'nudge '],
        ['Output stream…', 'output '],
        ['Language…', 'language '],
      ],
      [
        ['Pan…', 'pan '],
        ['Map 1:1', 'map 1:1'],
        ['Map 5.1:2', 'map 5.1:2'],
        ['Route a channel…', 'route '],
        ['Split the channels', 'split-channels'],
      ],
      [
        ['Move armed tracks up', 'move-track up armed'],
        ['Move armed tracks down', 'move-track down armed'],
        ['Delete armed tracks', 'delete-track armed'],
        ['Delete the last track', 'delete-track last'],
        ['Concatenate', 'concatenate'],
      ],
    ],
  },
  {
    name: 'Picture',
    groups: [
      [toolEntry('Move, scale and rotate the clip', 'clip'), ['Picture in picture…', 'inset ']],
      [
        toolEntry('Camera', 'camera'),
        toolEntry('Projector', 'projector'),
        toolEntry('Mask', 'mask'),
        toolEntry('Crop', 'crop'),
        toolEntry('Eyedropper', 'eyedropper'),
      ],
      [
        ['Set the camera…', 'camera '],
        ['Set the projector…', 'projector '],
        ['Set a mask…', 'mask '],
        ['Delete the mask', 'delete-mask'],
        ['Crop to…', 'crop '],
        ['Colour at…', 'eyedropper '],
      ],
      [
        ['Overlay mode…', 'mode '],
        ['Track size…', 'track-size '],
        ['Fit footage…', 'fit '],
      ],
      [
        ...SCOPES.map(
          (name): MenuEntry => [capitalised(name), `scope ${name}`, ({ view: { tools } }) => tools.scope === name],
        ),
        ['No scope', 'scope off'],
        shownEntry('Safe regions', 'safe-regions'),
        ['Magnify', 'magnify in'],
        ['Whole picture', 'magnify fit'],
      ],
    ],
  },
  {
    name: 'Effects',
    groups: [
      [
        ['Attach…', 'attach'],
        ['Attach to the clip…', 'attach --clip'],
        ['Add a title…', 'title'],
        ['Add a solid…', 'solid '],
        ['Share an effect…', 'share '],
        ['Share a track…', 'share-track '],
        ['Render an effect…', 'render-effect '],
      ],
      [
        ['Settings', 'effect'],
        ['Analyse', 'analyse'],
        ['Bypass', 'bypass'],
        ['Presets…', 'preset '],
        ['Describe…', 'effects '],
      ],
      [
        ['Move up', 'move-effect up'],
        ['Move down', 'move-effect down'],
        ['Start here', 'trim-effect start'],
        ['End here', 'trim-effect end'],
        ['Detach', 'detach'],
      ],
    ],
  },
  {
    name: 'Curves',
    groups: [
      [
        toolEntry('Edit curves', 'curve'),
        ['Auto-key', 'auto-key', ({ view: { autoKey } }) => autoKey],
        ['Add a keyframe…', 'key '],
        ['Set a value…', 'value '],
        ['Move the keyframe…', 'move-key '],
      ],
      [
        ['Cut', 'keys cut'],
        ['Copy', 'keys copy'],
        ['Paste', 'keys paste'],
        ['Clear', 'keys clear'],
        ['Copy the default', 'keys copy-default'],
        ['Paste as default', 'keys paste-default'],
      ],
      KEYFRAME_SHAPES.map((shape): MenuEntry => [`Make ${shape}`, `keys ${shape}`]),
      OVERLAYS.map(
        (name): MenuEntry => [
          `Show ${name}`,
          `show ${name}`,
          ({ view: { hiddenOverlays } }) => !hiddenOverlays.includes(name),
        ],
      ),
    ],
  },
  {
    name: 'Marks',
    groups: [
      [
        ['In point', 'in'],
        ['Out point', 'out'],
        ['Drop the marks', 'unmark'],
      ],
      [
        ['Label', 'label'],
        ['Named label…', 'label '],
        ['List labels', 'list labels'],
        ['Clear labels', 'clear-labels'],
        ['Load labels…', 'load-labels '],
        ['Speak the dialogue script', 'speak'],
        ['Subtitle…', 'subtitle'],
      ],
      [
        ['Select all', 'select all'],
        ['Select the clip', 'select clip'],
        ['Select between labels', 'select labels'],
      ],
      [
        ['Scenes…', 'scenes'],
        ['Label the scenes', 'detect scenes'],
        ['Label silences', 'detect silence'],
        ['Label black', 'detect black'],
        ['Label advertising', 'detect ads'],
      ],
    ],
  },
  {
    name: 'Play',
    groups: [
      [
        ['Play', 'play'],
        ['Reverse', 'play -1'],
        ['In to out', 'play --in-out'],
        ['Stop', 'stop'],
        ['Loop', 'loop', ({ transport: { loop } }) => loop],
      ],
      [
        ['Full screen', 'display', ({ transport: { display } }) => display !== undefined],
        shownEntry('Every frame', 'every-frame'),
        shownEntry('Audible scrubbing', 'scrub'),
        ['Proxies', 'set proxy ', ({ view: { preferences } }) => preferences.proxy !== 'off'],
        [
          'Background render',
          'set background-render',
          ({ view: { preferences } }) => preferences['background-render'] !== 'off',
        ],
      ],
      [
        ['Frame forward', 'step 1'],
        ['Frame back', 'step -1'],
        ['Go to…', 'seek '],
      ],
      [
        ['Next cut', 'jump next cut'],
        ['Previous cut', 'jump previous cut'],
        ['Next label', 'jump next label'],
        ['Previous label', 'jump previous label'],
        ['Next I-frame', 'jump next keyframe'],
        ['Previous I-frame', 'jump previous keyframe'],
        ['Next keyframe', 'jump next key'],
        ['Previous keyframe', 'jump previous key'],
      ],
    ],
  },
  {
    name: 'View',
    groups: [
      [
        ['Timeline', 'focus timeline'],
        ['Viewer', 'focus viewer'],
        ['Close the viewer', 'close'],
        ['Media', 'list media'],
        ['Clips', 'list clips'],
      ],
      [
        ['Search the resources…', 'search'],
        ['Sort the resources', 'sort'],
        ['New folder…', 'make-folder '],
        ['Move to a folder…', 'move-to-folder'],
      ],
      [
        ['Zoom in', 'zoom in'],
        ['Zoom out', 'zoom out'],
        ['Fit', 'zoom fit'],
        ['Taller tracks', 'height up'],
        ['Flatter tracks', 'height down'],
        ['Taller waveforms', 'amplitude up'],
        ['Flatter waveforms', 'amplitude down'],
      ],
      [
        shownEntry('Titles', 'titles'),
        shownEntry('Keyframes', 'keyframes'),
        shownEntry('Filmstrips', 'filmstrips'),
        shownEntry('Thumbnails', 'thumbnails'),
        shownEntry('Resources', 'resources'),
        shownEntry('Number pad', 'pad'),
        shownEntry('Meters', 'meters'),
      ],
    ],
  },
  {
    name: 'Setup',
    groups: [
      [
        ['Set format…', 'format'],
        ['Preferences…', 'preferences'],
      ],
      [
        ['Align to frames', 'align', ({ document: { project } }) => project.settings.align === 'frames'],
        ['Labels follow edits', 'follow labels', ({ document: { project } }) => project.settings.labelsFollow],
        ['Keyframes follow edits', 'follow keys', ({ document: { project } }) => project.settings.keysFollow],
        ['Effects follow edits', 'follow effects', ({ document: { project } }) => project.settings.effectsFollow],
        shownEntry('Snap', 'snap'),
      ],
      TIME_STYLES.map(
        (style): MenuEntry => [
          `Time as ${style}`,
          `set time ${style}`,
          ({ view: { preferences } }) => preferences.time === style,
        ],
      ),
    ],
  },
  {
    name: 'Help',
    groups: [
      [
        ['Keys and commands', 'help'],
        ['Find a command…', 'palette'],
        ['Command line', 'prompt'],
        ['Demo project', 'demo'],
      ],
    ],
  },
];

export function runEntry(editor: Editor, line: string): Promise<void> {
  closeDialog(editor);
  return editor.run(line.endsWith(' ') ? `prompt ${quote(line)}` : line);
}
