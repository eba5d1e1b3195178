import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

const BASE = ['precision', 'common'];
const BELOW_STATE = ['compare', 'truth', 'camera', 'content', 'world', 'depth', ...BASE];
/** What each folder of src may import from the others. docs/architecture.md says what each holds. */
const MAY_USE = {
  common: [],
  precision: ['common'],
  depth: BASE,
  adapters: ['depth', ...BASE],
  doctor: ['truth/Fight', 'depth', ...BASE],
  world: ['common'],
  content: ['depth/jitter', 'world/ellipsoid', 'world/UserContent', 'world/Viewpoint', ...BASE],
  camera: ['world', ...BASE],
  truth: ['depth', ...BASE],
  compare: ['truth', 'camera', 'world', 'depth', ...BASE],
  state: BELOW_STATE,
  stage: ['state', ...BELOW_STATE],
  clip: ['stage', 'state', ...BELOW_STATE],
  studio: ['clip', 'stage', 'state', ...BELOW_STATE],
  page: ['clip', 'stage', 'state', ...BELOW_STATE],
  cli: ['doctor/protocol', 'studio', 'clip', 'stage', 'state', ...BELOW_STATE],
};

const importRules = Object.entries(MAY_USE).map(([folder, allowed]) => {
  const regex = `^(\\.\\./)+(?!(${[folder, ...allowed].join('|')})\\b)(${Object.keys(MAY_USE).join('|')})/`;
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [{ regex, message: 'See docs/architecture.md.' }],
          paths: [{ name: 'node:fs', importNames: ['rmSync'], message: 'See src/cli/removeTree.ts.' }],
        },
      ],
    },
  };
});

const RENDERER_PARTS = '/^(state|properties|renderLists|info)$/';
const internalsRule = {
  files: ['src/{depth,doctor,adapters}/**'],
  ignores: ['src/library/three/**'],
  rules: {
    'no-restricted-syntax': [
      'error',
      ...[
        `MemberExpression[object.name="renderer"][property.name=${RENDERER_PARTS}]`,
        `MemberExpression[object.property.name="renderer"][property.name=${RENDERER_PARTS}]`,
        `VariableDeclarator:matches([init.name="renderer"], [init.property.name="renderer"]) Property[key.name=${RENDERER_PARTS}]`,
        ':matches(MemberExpression > .property, ObjectPattern > Property > .key)[name=/^(_|groupOrder$|renderBufferDirect$|normalMatrix$)/]',
        'Literal[value="renderBufferDirect"]',
        'ImportSpecifier[imported.name=/^(ShaderChunk|RenderItem|WebGLRenderList)$/]',
      ].map((selector) => ({ selector, message: 'The internals of three.js belong in src/library/three.' })),
    ],
  },
};

export default ts.config(
  { ignores: ['dist', 'captures', 'diagnosis', '.cache'] },
  js.configs.recommended,
  ts.configs.strict,
  { files: ['**/*.jsx'] },
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  importRules,
  internalsRule,
);
