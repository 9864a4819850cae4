// The engine's messages as TypeScript declares them, read with the compiler and turned into plain descriptions.
import ts from 'typescript';
import { packagePath } from '../../src/base/folders.ts';

const program = ts.createProgram([packagePath('src/engine/local.ts')], {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  lib: ['lib.es2023.d.ts'],
  types: [],
});
const checker = program.getTypeChecker();
const known = new Map();

function fieldsOf(type) {
  return checker.getPropertiesOfType(type).map((field) => ({
    name: field.name,
    // Such as "PlanTrack.hidden".
    title: `${field.declarations?.[0]?.parent.name?.text ?? ''}.${field.name}`,
    isOptional: checker.getTypeOfSymbol(field).types?.some(({ flags }) => flags & ts.TypeFlags.Undefined) ?? false,
    shape: shapeOf(checker.getTypeOfSymbol(field)),
  }));
}

function describeType(type) {
  const parts = type.isUnion() ? type.types : [type];
  if (type.flags & ts.TypeFlags.Any) throw new Error('A type of the engine is not known to the compiler.');
  if (parts.every((part) => part.flags & ts.TypeFlags.BooleanLike)) return { kind: 'boolean' };
  if (parts.every((part) => part.isLiteral())) return { kind: 'choice', values: parts.map(({ value }) => value) };
  if (type.isUnion()) return { kind: 'variants', variants: parts.map(shapeOf) };
  if (type.flags & ts.TypeFlags.String) return { kind: 'string' };
  // A time is a number with a brand.
  if ((type.types ?? parts).some(({ flags }) => flags & ts.TypeFlags.Number)) return { kind: 'number' };
  if (checker.isArrayType(type)) return { kind: 'list', item: shapeOf(checker.getTypeArguments(type)[0]) };
  if (/^(Uint|Float)\d+Array$/.test(type.symbol?.name)) return { kind: 'typed array', name: type.symbol.name };
  if (type.getStringIndexType()) return { kind: 'record', item: shapeOf(type.getStringIndexType()) };
  return { kind: 'object', fields: fieldsOf(type) };
}

function shapeOf(optionalType) {
  const type = checker.getNonNullableType(optionalType);
  if (type.flags & ts.TypeFlags.Never) return { kind: 'nothing' };
  // The shape is listed before it is filled in, because a plan may contain a plan.
  if (!known.has(type)) Object.assign(known.set(type, {}).get(type), describeType(type));
  return known.get(type);
}

function declaredShape(file, name) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(packagePath(file))));
  return shapeOf(checker.getDeclaredTypeOfSymbol(exported.find((each) => each.name === name)));
}

export const SETTINGS = declaredShape('src/engine/local.ts', 'EngineSettings');
export const DEFAULT_FORMAT = declaredShape('src/engine/types.ts', 'DefaultFormat');

/** The shapes of each job's `request` and `result`, by the job's name. */
export const JOBS = Object.fromEntries(
  declaredShape('src/engine/types.ts', 'Jobs').fields.map((job) => [
    job.name,
    Object.fromEntries(job.shape.fields.map(({ name, shape }) => [name, shape])),
  ]),
);

/** The values of `kind` that select a variant. */
export function kindsOf(variant) {
  return variant.fields.find(({ name }) => name === 'kind').shape.values;
}

/** The paths at which `value` departs from `shape`. */
export function departures(value, shape, path) {
  const unless = (isRight) => (isRight ? [] : [path]);
  switch (shape.kind) {
    case 'nothing':
      return unless(value === undefined);
    case 'choice':
      return unless(shape.values.includes(value));
    case 'typed array':
      return unless(value instanceof globalThis[shape.name]);
    case 'list':
      return Array.isArray(value) ? value.flatMap((item) => departures(item, shape.item, `${path}[]`)) : [path];
    case 'variants': {
      const variant = shape.variants.find((each) => kindsOf(each).includes(value?.kind));
      return variant ? departures(value, variant, path) : [`${path}.kind`];
    }
    case 'object': {
      if (typeof value !== 'object' || value === null) return [path];
      const undeclared = Object.keys(value).filter((key) => !shape.fields.some(({ name }) => name === key));
      const expected = shape.fields.filter(({ name, isOptional }) => !isOptional || name in value);
      return [
        ...undeclared.map((key) => `${path}.${key}`),
        ...expected.flatMap((field) => departures(value[field.name], field.shape, `${path}.${field.name}`)),
      ];
    }
    default:
      return unless(typeof value === shape.kind);
  }
}
