import { relative, resolve, sep } from 'node:path';
import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

const inApp = (...folders) => folders.map((folder) => `app/${folder}`);
/** The app gets the library as any user does, by entries that package.json exports. */
const ENTRIES = ['library/lean.js', 'library/tools.js'];
const BELOW_STATE = [...inApp('compare', 'truth', 'camera', 'content', 'world'), ...ENTRIES];

/** What each folder of src may import besides itself and `common`. docs/architecture.md says what each holds. */
const MAY_USE = {
  common: [],
  library: [],
  'app/world': [],
  'app/content': [...inApp('world/ellipsoid', 'world/UserContent', 'world/Viewpoint'), ...ENTRIES],
  'app/camera': ['app/world', ...ENTRIES],
  'app/truth': ENTRIES,
  'app/compare': [...inApp('truth', 'camera', 'world'), ...ENTRIES],
  'app/state': BELOW_STATE,
  'app/frame': ['app/state', ...BELOW_STATE],
  'app/clip': [...inApp('frame', 'state'), ...BELOW_STATE],
  'app/headless': [...inApp('clip', 'frame', 'state'), ...BELOW_STATE],
  'app/page': [...inApp('clip', 'frame', 'state'), ...BELOW_STATE],
  doctor: ['app/truth/Fight', 'library'],
  'doctor/page': ['doctor/schema', 'app/truth/Fight', 'library'],
  'doctor/node': ['doctor/schema', 'app/truth/Fight', 'library'],
  cli: ['doctor/schema', 'doctor/node', ...inApp('headless', 'clip', 'frame', 'state'), ...BELOW_STATE],
};

const inSource = (path) => relative(resolve(import.meta.dirname, 'src'), path).replaceAll(sep, '/');

/** ESLint's own no-restricted-imports sees neither where a relative path leads, nor `import()`. */
const layers = {
  create(context) {
    const folder = Object.keys(MAY_USE).findLast((each) => inSource(context.filename).startsWith(`${each}/`));
    const allowed = ['../', 'common/', `${folder}/`, ...(MAY_USE[folder] ?? [])];
    function check({ source }) {
      if (!source?.value?.startsWith('.')) return;
      const target = inSource(resolve(context.filename, '..', source.value));
      if (!allowed.some((start) => target.startsWith(start)))
        context.report({
          node: source,
          message: `${folder} may not import ${target}. See docs/architecture.md.`,
        });
    }
    return {
      'ImportDeclaration, ImportExpression, TSImportType, ExportNamedDeclaration, ExportAllDeclaration':
        check,
    };
  },
};

const importRules = {
  files: ['src/**'],
  plugins: { project: { rules: { layers } } },
  rules: {
    'project/layers': 'error',
    'no-restricted-imports': [
      'error',
      { name: 'node:fs', importNames: ['rmSync'], message: 'See src/cli/removeTree.ts.' },
    ],
  },
};

const RENDERER_PARTS = '/^(state|properties|renderLists|info)$/';
const internalsRule = {
  files: ['src/{library,doctor}/**'],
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
