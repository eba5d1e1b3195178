import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports run one way: cli → app → compare → (world, camera, depth) → precision. */
const forbidden = {
  precision: ['cli', 'app', 'compare', 'world', 'camera', 'depth'],
  depth: ['cli', 'app', 'compare', 'world', 'camera'],
  world: ['cli', 'app', 'compare', 'camera', 'depth'],
  camera: ['cli', 'app', 'compare', 'depth'],
  compare: ['cli', 'app'],
  app: ['cli'],
};

export default ts.config(
  { ignores: ['dist', 'captures', '.cache'] },
  js.configs.recommended,
  ts.configs.strict,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  Object.entries(forbidden).map(([folder, others]) => ({
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message: 'See docs/architecture.md.' }] },
      ],
    },
  })),
);
