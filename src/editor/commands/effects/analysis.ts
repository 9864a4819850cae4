// Runs the analysis that effects such as motion and normalize need, and stores the result as curves.
import { UserError } from '../../../base/errors.ts';
import { withEffectAt } from '../../../editing/effects.ts';
import type { Engine, TaskOptions } from '../../../engine/types.ts';
import { resolveMedia } from '../../../formats/resolve-media.ts';
import { planOf } from '../../../plan/plan.ts';
import { FADERS } from '../../../project/controls.ts';
import type { Curve, Keyframe } from '../../../project/curves.ts';
import { constantCurve } from '../../../project/curves.ts';
import type { FoundEffect } from '../../../project/effects.ts';
import type { Effect, Project, ResolvedMedia, Track } from '../../../project/types.ts';
import { ZERO } from '../../../time/flicks.ts';
import { whileLoading } from '../../core/actions.ts';
import type { Editor } from '../../core/editor.ts';
import { mediaKindOf } from '../arguments/targets.ts';

/** Analyses the footage under an effect, and returns the effect with the resulting curves. */
async function analysed(
  engine: Engine,
  project: Project,
  resolvedMedia: ResolvedMedia,
  found: FoundEffect,
  task: TaskOptions,
): Promise<Effect> {
  const original = project.tracks[found.track] as Track;
  const effect = { ...found.effect, on: true };
  // Solo the track and drop its later effects, so that this effect is the last one in the plan.
  const track = {
    ...original,
    play: true,
    mute: false,
    solo: true,
    output: 1,
    nudge: ZERO,
    curves: { ...original.curves, fade: constantCurve(FADERS[mediaKindOf(original)].neutral) },
    effects: [...original.effects.slice(0, found.index), effect],
  };
  const alone = {
    ...project,
    tracks: project.tracks.map((each) => (each === original ? track : { ...each, solo: false })),
  };
  const plan = planOf(alone, { kind: mediaKindOf(original), resolvedMedia, range: effect, withoutSubtitles: true });
  if (plan.missing[0]) throw new UserError(plan.missing[0]);
  const planIndex = plan[mediaKindOf(original)].findIndex(({ index }) => index === found.track);
  const findings = await engine.run(
    'analyse',
    { plan, tap: { track: planIndex, effects: (plan[mediaKindOf(original)][planIndex]?.effects.length ?? 0) - 1 } },
    task,
  );
  const curves = findings.map(({ name, times, values }): [string, Curve] => {
    const keyframes = times.map(
      (time, index): Keyframe => ({ time, value: Number((values[index] ?? 0).toFixed(3)) + 0, shape: 'linear' }),
    );
    return [name, { value: keyframes[0]?.value ?? 0, keys: keyframes.length > 1 ? keyframes : [] }];
  });
  return { ...found.effect, curves: { ...effect.curves, ...Object.fromEntries(curves) } };
}

export function withAnalysis(editor: Editor, project: Project, found: FoundEffect): Promise<Project> {
  return whileLoading(editor, 'Analysing', async (task) =>
    withEffectAt(
      project,
      found,
      await analysed(
        editor.engine,
        project,
        await resolveMedia(project, editor.state.document.file, editor.engine),
        found,
        task,
      ),
    ),
  );
}
