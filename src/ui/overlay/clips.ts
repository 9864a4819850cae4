import type { EditorState } from '../../editor/core/state.ts';
import { isMuted } from '../../project/clip-controls.ts';
import { playingTracks } from '../../project/timeline.ts';
import { clipSpansOf } from '../clip-spans.ts';
import { mixed, THEME } from '../theme.ts';
import type { Canvas } from './canvas.ts';
import { paintClipKeyframes, paintFades, paintSolid, showsFades } from './clip-settings.ts';
import { drawnParameters, paintCurves, paintTransition } from './curves.ts';
import type { FilmstripSupply } from './filmstrips.ts';
import { hasFilmstrips, paintFilmstrip } from './filmstrips.ts';
import { paintWaveform } from './waveforms.ts';

/** Paints a track's filmstrips, transitions, waveforms, fades and curves over its clips. The top row is left to the clips' titles. */
export function paintClips(canvas: Canvas, state: EditorState, index: number, filmstrips?: FilmstripSupply): void {
  const track = state.document.project.tracks[index];
  if (!track) return;
  const body = canvas.part(1);
  // Waveforms and filmstrips are dimmed under a curve, so that the curve can be read.
  const hasCurves = drawnParameters(state, index).length > 0;
  const isPlayed = playingTracks(state.document.project.tracks).includes(track);
  const heardColour = hasCurves ? mixed(THEME.waveform, THEME.audio[0], 0.55) : THEME.waveform;
  const colour = isPlayed ? heardColour : THEME.faint;
  for (const span of clipSpansOf(track, state.view.viewport)) {
    if (track.draw) paintSolid(body, span);
    if (filmstrips && hasFilmstrips(state, track))
      paintFilmstrip(body, state, track, span, filmstrips, hasCurves || !isPlayed ? 0.7 : 0);
    if (!state.view.hiddenOverlays.includes('transitions')) paintTransition(canvas, state.view.viewport, span);
    if (track.draw) paintWaveform(body, state, track, span, isMuted(span.placed.clip) ? THEME.faint : colour);
    if (showsFades(state, span.placed.clip)) paintFades(canvas, state.view.viewport, track, span);
    paintClipKeyframes(body, state.view.viewport, track, span);
  }
  paintCurves(body, state, index);
}
