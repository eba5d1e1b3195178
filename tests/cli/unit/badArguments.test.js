import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, contentsOf, scratch, startCli } from '../../support/cli.js';
import { platesGlb, platesGltf } from '../../support/models.js';

/** Runs with a "browser" that cannot start, so exit code 2 shows that the input was refused before one was opened. */
async function refused(args, message, cwd = scratch()) {
  const before = contentsOf(cwd);
  const { code, stdout, stderr } = await startCli(args, {
    cwd,
    env: { ...process.env, PLANET_DEPTH_BROWSER: process.execPath },
  }).done;
  expect(stderr).toMatch(message);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(contentsOf(cwd)).toEqual(before);
  expect(existsSync(join(cwd, 'captures'))).toBe(false);
}

test.each([
  ['capture --strategy logarithmic', /"logarithmic".*standard, reversed-float, vertex-log/],
  ['capture --view moon', /"moon".*street, wall, skyline/],
  ['capture --near 0', /near "0"/],
  ['capture --near -1', /near "-1"/],
  ['capture --near 10 --far 5', /far 5 .*near \(10\)/],
  ['capture --far NaN', /far "NaN"/],
  ['capture --fov 200', /fov "200".*120/],
  ['capture --camera 91,0,10,0,0', /latitude "91"/],
  ['capture --camera 1,2,3', /five values/],
  ['capture --size 99999x99999', /"99999x99999".*8192/],
  ['capture --size 0x10', /"0x10"/],
  ['capture --max-wrong 5', /"5".*percentage/],
  ['capture --distance 5km', /goes with --model/],
  ['capture --unit mm', /--unit goes with --model/],
  ['capture --view model', /--view model goes with --model/],
  ['capture --gl vulkan', /"vulkan".*auto, gpu, swiftshader, llvmpipe/],
  ['capture --browser netscape', /"netscape".*chromium, firefox/],
  ['capture --hide clouds,moon', /"moon".*clouds, sea, atmosphere, city/],
  ['capture --shadow pcf', /"pcf".*standard/],
  ['sweep --strategy nope', /"nope"/],
  ['sweep --near 1e9', /far .*near/],
  ['capture --colour', /unknown option '--colour'/],
  ['captrue', /"captrue".*capture/],
  ['serve --port 70000', /"70000"/],
  ['precision --strategy standard --at 1,500', /1500 or 1\.500/],
  ['precision --strategy standard --bits 40', /8 to 32/],
  ['precision --strategy standard --near 1 --at 1cm', /"1cm" is in front of near/],
  ['precision --at 1', /--strategy/],
  ['precision --strategy standard fitted', /Only --chart takes several/],
  ['capture --strategy standard fitted --near 1 2 0', /3 times.*last counts[^]*near "0"/],
  ['probe --at 1e12', /"1e12" must lie between/],
  ['advise --gap 0 --at 1km', /--gap "0"/],
])('%s', (line, message) => refused(line.split(' '), message));

test('a file that a capture did not write is never replaced', () =>
  refused(['capture', '--out', '.'], /index\.html" is in the way/, scratch({ 'index.html': 'my own page' })));

test('--out cannot be a file', () =>
  refused(['capture', '--out', 'notes/x'], /notes" is a file/, scratch({ notes: 'mine' })));

describe('--model', async () => {
  const glb = await platesGlb();
  const files = await platesGltf('a.gltf', { textured: true });
  const without = (ending) =>
    Object.fromEntries(Object.entries(files).filter(([name]) => !name.endsWith(ending)));
  const edited = (edit) => {
    const json = JSON.parse(files['a.gltf']);
    edit(json);
    return { ...files, 'a.gltf': JSON.stringify(json) };
  };
  test.each([
    ['no such file', 'a.glb', {}, /"a\.glb" is missing/],
    ['an empty file', 'a.glb', { 'a.glb': '' }, /is empty/],
    ['another format', 'a.glb', { 'a.glb': 'solid cube' }, /not a glTF file/],
    ['a truncated .glb', 'a.glb', { 'a.glb': glb.slice(0, -40) }, /truncated: it has \d+ of \d+ bytes/],
    ['a truncated .gltf', 'a.gltf', { 'a.gltf': files['a.gltf'].slice(0, 200) }, /truncated or damaged/],
    [
      'a truncated buffer',
      'a.gltf',
      { ...files, 'plâtes données.bin': 'xx' },
      /"plâtes données\.bin" is truncated/,
    ],
    ['a missing buffer', 'a.gltf', without('.bin'), /buffer "plâtes données\.bin", which is missing/],
    ['an FBX', 'a.fbx', { 'a.fbx': 'Kaydara' }, /"a\.fbx" is not a glTF file\. Convert it .*Blender/],
    ['a folder of another format', 'a', { 'a/b.obj': 'v', 'a/b.mtl': '' }, /"b\.obj" is not a glTF.*Convert/],
    ['a folder with two models', 'a', { 'a/b.glb': glb, 'a/c/d.glb': glb }, /one .*"b\.glb", "c\/d\.glb"/],
    ['a buffer without a uri', 'a.gltf', edited((json) => delete json.buffers[0].uri), /buffer 0 has no uri/],
    [
      'a mesh that is not there',
      'a.gltf',
      edited((json) => (json.nodes[1].mesh = 7)),
      /node 1 refers to mesh 7/,
    ],
    ['a null node', 'a.gltf', edited((json) => (json.nodes[1] = null)), /node 1 is not an object/],
    ['a short accessor', 'a.gltf', edited((json) => (json.accessors[0].count = 99)), /accessor 0 runs past/],
    ['binary glTF 1.0', 'a.glb', { 'a.glb': glb.with(4, 1) }, /glTF 1\.0/],
    ['glTF 1.0', 'a.gltf', { 'a.gltf': '{"asset":{"version":"1.0"}}' }, /glTF 1\.0/],
    [
      'too many triangles',
      'a.gltf',
      edited((json) => json.accessors.forEach((each) => (each.count = 9e6))),
      /limit is 2,000,000/,
    ],
    [
      'a web address',
      'a.gltf',
      edited((json) => (json.images[0].uri = 'http://127.0.0.1/a.png')),
      /Nothing is fetched from the network/,
    ],
    ['a loop of nodes', 'a.gltf', edited((json) => (json.nodes[0].children = [0])), /its own ancestor/],
  ])('%s', (_, name, given, message) => refused(['capture', '--model', name], message, scratch(given)));

  test('an unknown unit', () =>
    refused(
      ['capture', '--model', 'a.glb', '--unit', 'cubit'],
      /"cubit".*mm, cm, m/,
      scratch({ 'a.glb': glb }),
    ));
});

describe('good arguments', () => {
  test('precision prints JSON, with null where no step is left', async () => {
    const { code, stdout } = await cli(
      ...'precision --strategy FRAGMENT-LOG --bits 16 --near 1 --far 100000km --at 100 0.1km --at 1e8 --json'.split(
        ' ',
      ),
    );
    expect(code).toBe(0);
    const step = expect.closeTo(0.0281, 4);
    expect(JSON.parse(stdout).rows).toMatchObject([
      { distance: 100, step },
      { distance: 100, step },
      { distance: 1e8, step: null },
    ]);
  });

  test('precision prints a table', async () => {
    const { stdout } = await cli(
      ...'precision --strategy fragment-log --near 1in --far 1e8 --at 205km'.split(' '),
    );
    expect(stdout).toMatch(/205 km +27 cm/);
  });

  test('--version is the package’s', async () => {
    expect(await cli('--version')).toMatchObject({
      code: 0,
      stdout: `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`,
    });
  });
});
