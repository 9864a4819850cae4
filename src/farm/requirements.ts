// What a job requires of a node: the same files, fonts and effects. The submitter records them, and each node checks.
import { UserError } from '../base/errors.ts';
import { foreignFamilyOf } from '../effects/foreign.ts';
import type { Engine } from '../engine/types.ts';
import { checkMedia } from '../formats/sequence.ts';
import type { JobSpec } from '../jobs/job-spec.ts';
import { effectFilesIn, filesOf } from '../plan/plan.ts';
import type { Plan, PlanEffect } from '../plan/types.ts';
import { optionFilesOf } from '../render/options/files.ts';
import type { Part } from '../render/parts.ts';
import type { RenderRequest } from '../render/render-request.ts';
import type { RenderRun } from '../render/render-run.ts';

function plansOf({ prepared: { job } }: RenderRun): Plan[] {
  const withNested = (plan: Plan): Plan[] => [
    plan,
    ...plan.sources.flatMap(({ nested }) => (nested ? withNested(nested) : [])),
  ];
  return [...job.video, ...job.audio].flatMap(({ plan }) => withNested(plan));
}

function effectsIn(run: RenderRun): PlanEffect[] {
  return plansOf(run).flatMap(({ video, audio }) => [...video, ...audio].flatMap(({ effects }) => effects));
}

async function familiesOf(engine: Engine, names: readonly string[]): Promise<Record<string, string>> {
  const families = names.length > 0 ? await engine.run('fonts', { names }) : [];
  return Object.fromEntries(names.map((name, index) => [name, families[index] ?? '']));
}

export async function requirementsOf(engine: Engine, run: RenderRun, parts: readonly Part[]): Promise<JobSpec['farm']> {
  const files = plansOf(run).flatMap((plan) => [...filesOf(plan), ...effectFilesIn(plan)]);
  const effects = effectsIn(run);
  const fonts = effects
    .filter(({ name }) => name === 'title' || name === 'subtitle')
    .flatMap(({ texts }) => texts.fonts?.split('\n').filter(Boolean) ?? texts.font ?? 'sans-serif');
  return {
    parts: [...parts],
    frameRate: run.request.project.format.frameRate,
    sizes: Object.fromEntries(
      [...new Set([...files, ...optionFilesOf(run.request)])].map((path) => [path, checkMedia(path)]),
    ),
    fonts: await familiesOf(engine, [...new Set(fonts)]),
    effects: [...new Set(effects.map(({ name }) => name).filter(foreignFamilyOf))],
  };
}

/** Throws an error that names the first thing that this node lacks. */
export async function checkRequirements(
  engine: Engine,
  { farm }: JobSpec,
  { resolvedMedia }: RenderRequest,
  locate: (path: string) => string,
): Promise<void> {
  if (!farm) throw new UserError('The job was not made for a farm; submit it with --farm.');
  for (const [path, size] of Object.entries(farm.sizes)) {
    if (checkMedia(locate(path)) !== size)
      throw new UserError(`${locate(path)} is not the file that the job was made with: its size differs.`);
  }
  const effect = farm.effects.find((name) => !resolvedMedia.foreign.has(name));
  if (effect) throw new UserError(`This worker lacks the effect ${effect}.`);
  for (const [name, family] of Object.entries(await familiesOf(engine, Object.keys(farm.fonts)))) {
    const wanted = farm.fonts[name] || name;
    if (family !== wanted && family.toLowerCase() !== name.toLowerCase())
      throw new UserError(
        `This worker lacks the font ${wanted}${wanted === name ? '' : `, which stands for ${name}`}.`,
      );
  }
}
