import { ShaderChunk } from 'three';

/** The part of what `onBeforeCompile` is given that we read or change. */
export interface ShaderSource {
  vertexShader: string;
  fragmentShader: string;
  glslVersion?: string | null;
  isRawShaderMaterial?: boolean;
  logarithmicDepthBuffer?: boolean;
}

/** A change to a material's shaders that is no part of a strategy. */
export interface ShaderEdit {
  readonly key: string;
  edit(shader: ShaderSource): void;
}

export const withoutComments = (glsl: string) => glsl.replace(/\/\/[^\n]*|\/\*[^]*?\*\//g, ' ');

/** Code that only three.js's own `logarithmicDepthBuffer` turns on. */
const STOCK_LOG_DEPTH =
  /#\s*if(?:def\s+|\s+defined\s*\(?\s*)USE_LOG\w*DEPTH\w*[\s)]*\n(?:(?!#\s*(?:if|el|endif))[^])*/g;

/** A shader with its chunks filled in and no comments. */
export const withChunks = (glsl: string): string =>
  withoutComments(glsl).replace(/#include\s+<([\w./]+)>/g, (_, name: keyof typeof ShaderChunk) =>
    withChunks(ShaderChunk[name] ?? ''),
  );

/** The same, to be read and not compiled. The code for stock logarithmic depth is left out unless that is on. */
export function asCompiled(glsl: string, isLogarithmic = false): string {
  const whole = withChunks(glsl);
  return isLogarithmic ? whole : whole.replace(STOCK_LOG_DEPTH, '');
}

/** Takes out the chunk that writes three.js's logarithm. Any other write of depth is the material's own. */
export const withoutStockLogarithm = (fragment: string) =>
  fragment.replace(/#include\s+<logdepthbuf_fragment>/g, '');

/** Renames a shader's `main` to `pdMain`, for a `main` in `after` to call. The shader needs no chunk or marker for that. */
export const wrapMain = (source: string, ...after: string[]) =>
  ['#define main pdMain', source, '#undef main', 'precision highp float;', ...after].join('\n');
