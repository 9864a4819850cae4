// The rules for imports in src/. docs/internals/architecture.md describes the layers.

/** A layer imports only from itself and from the layers before it. */
const LAYERS =
  'base time project editing effects plan engine formats detect render capture jobs farm terminal editor ui api cli'.split(
    ' ',
  );

/** @param {string[]} layers */
const inside = (layers) => `^src/(${layers.join('|')})/`;

const rules = [
  {
    name: 'no-cycles',
    from: {},
    to: { circular: true },
  },
  ...LAYERS.slice(0, -1).map((layer, index) => ({
    name: `${layer}-imports-only-earlier-layers`,
    from: { path: inside([layer]) },
    to: { path: inside(LAYERS.slice(index + 1)) },
  })),
  {
    name: 'only-ui-draws-with-react',
    from: { pathNot: inside(['ui']) },
    to: { path: '(^|node_modules/)(react|ink)(/|$)' },
  },
  ...[{ dependencyTypes: ['core'] }, { path: '[/-]file\\.ts$' }].map((to) => ({
    name: 'pure-layers-do-no-io',
    from: { path: inside(['time', 'editing', 'effects', 'plan']) },
    to,
  })),
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  // TypeScript 7 has no API to parse with, so package.json installs version 6 as `typescript`, beside 7's `tsc`.
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
