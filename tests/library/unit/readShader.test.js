import { ShaderLib } from 'three';
import { expect, test } from 'vitest';
import {
  fixedZOf,
  keepsState,
  mayProjectFromWorld,
  movesNothing,
  onlyProjects,
  pinsToFarPlane,
  readsDepth,
  writesDepth,
} from '../../../src/library/shaders/readShader.ts';
import { asCompiled } from '../../../src/library/three/shaderSource.ts';

const PLAIN = 'gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);';
const main = (body, globals = '') => asCompiled(`${globals}\nvoid main() {\n${body}\n}`);

test.each([
  // The body of main; whether z comes from the projection alone; whether the bounds hold too.
  [PLAIN, true, true],
  ['gl_Position = projectionMatrix * (viewMatrix * modelMatrix * vec4( position, 1. ));', true, true],
  [`${PLAIN} gl_Position.xy += 0.1;`, true, true],
  [`${PLAIN} // gl_Position.z = 0.0;`, true, true],
  ['gl_Position = projectionMatrix * modelViewMatrix * vec4(position + normal, 1.0);', true, false],
  [`vec3 position = 2.0 * position; ${PLAIN}`, true, false],
  [`${PLAIN} gl_Position.z -= 0.001;`, false, false],
  [`${PLAIN} gl_Position[2] *= 0.5;`, false, false],
  [`${PLAIN} gl_Position.xyz += 0.1;`, false, false],
  [`${PLAIN} nudge(gl_Position);`, false, false],
  ['gl_Position = projectionMatrix * vec4(position, 1.0) + vec4(0, 0, 1, 0);', false, false],
  ['gl_Position = vec4(position.xy, 0.0, 1.0);', false, false],
  ['', false, false],
])('%s: only projects %s, moves nothing %s', (body, projects, stays) => {
  expect(onlyProjects(main(body))).toBe(projects);
  expect(movesNothing(main(body))).toBe(stays);
});

test.each(['basic', 'lambert', 'standard', 'points', 'dashed', 'sprite'])(
  'three.js’s %s shaders leave depth to the projection',
  (name) => {
    const { vertexShader, fragmentShader } = ShaderLib[name];
    expect(onlyProjects(asCompiled(vertexShader))).toBe(true);
    expect(keepsState(asCompiled(vertexShader))).toBe(false);
    expect(writesDepth(asCompiled(fragmentShader))).toBe(false);
    expect(writesDepth(asCompiled(fragmentShader, true))).toBe(true);
  },
);

test('a sky is known by how it pins itself to the far plane', () => {
  expect(pinsToFarPlane(asCompiled(ShaderLib.backgroundCube.vertexShader))).toBe(true);
  expect(pinsToFarPlane(main('gl_Position = (projectionMatrix * p).xyww;'))).toBe(true);
  expect(pinsToFarPlane(main(`${PLAIN} gl_Position.z = gl_Position.w * 0.5;`))).toBe(false);
});

test.each([
  ['float seed = 1.0;', true],
  ['float twice(float x) { return 2.0 * x; } vec3 sum = vec3(0.0);', true],
  ['const float SEED = 1.0;', false],
  ['layout(location = 0) in vec3 place;', false],
  ['#if A == 1\nuniform float a;\n#endif', false],
  ['float twice(float x) { float y = x; if (x > 0.0) { y = 2.0 * x; } return y; }', false],
])('with %j, a second run of main would find other values: %s', (globals, expected) => {
  expect(keepsState(main(PLAIN, globals))).toBe(expected);
});

test.each([
  ['gl_FragDepth = 0.5;', true, false],
  ['gl_FragDepthEXT = gl_FragCoord.z;', true, true],
  ['/* gl_FragDepth = 0.5; */ float my_gl_FragDepth;', false, false],
  ['vec2 uv = gl_FragCoord.xy / gl_FragCoord . w;', false, false],
  ['vec3 p = gl_FragCoord.xyz;', false, true],
  ['shade(gl_FragCoord);', false, true],
])('%s: writes depth %s, reads it %s', (body, writes, reads) => {
  expect([writesDepth(main(body)), readsDepth(main(body))]).toEqual([writes, reads]);
});

test('only a shader that uses viewMatrix itself may project from world space', () => {
  for (const [name, { vertexShader }] of Object.entries(ShaderLib))
    expect(mayProjectFromWorld(vertexShader), name).toBe(false);
  const edited = ShaderLib.standard.vertexShader.replace(
    '#include <project_vertex>',
    'gl_Position = projectionMatrix * viewMatrix * modelMatrix * vec4(transformed, 1.0);',
  );
  expect(mayProjectFromWorld(edited)).toBe(true);
});

test.each([
  ['gl_Position = vec4(position.xy, 1.0, 1.0);', 1],
  ['gl_Position = vec4(uv * 2. - 1., .9999, 1.);', 0.9999],
  ['gl_Position = vec4(position.x, position.y, 0, 1);', 0],
  ['gl_Position = vec4(position, 1.0).xyww;', 1],
  ['gl_Position = vec4(position, 1.0);', null],
  [PLAIN, null],
])('the fixed z of %s is %s', (body, z) => expect(fixedZOf(main(body))).toBe(z));
