import js from '@eslint/js';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports run one way: (page, cli) → stage → compare → (camera → world, depth) → precision. */
const forbidden = {
  precision: ['cli', 'page', 'stage', 'compare', 'world', 'camera', 'depth'],
  depth: ['cli', 'page', 'stage', 'compare', 'world', 'camera'],
  adapters: ['cli', 'page', 'stage', 'compare', 'world', 'camera'],
  world: ['cli', 'page', 'stage', 'compare', 'camera', 'depth'],
  camera: ['cli', 'page', 'stage', 'compare', 'depth'],
  compare: ['cli', 'page', 'stage'],
  stage: ['cli', 'page'],
  page: ['cli'],
  cli: ['page'],
};

export default ts.config(
  { ignores: ['dist', 'captures', '.cache'] },
  js.configs.recommended,
  ts.configs.strict,
  { files: ['**/*.jsx'] },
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
