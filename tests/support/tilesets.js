import { createServer } from 'node:http';
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { BoxGeometry, Matrix4, Vector3 } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { deck, gltfOf } from './gltf.js';

/* Writes 3D Tiles by the standard, with none of the product's code. Contents have y up, and tilesets z. */

const DEGREE = Math.PI / 180;

/** Colours that light does not change. */
export const unlit = (...rgb) => ({
  pbrMetallicRoughness: { baseColorFactor: [...rgb, 1] },
  extensions: { KHR_materials_unlit: {} },
});

/** East, north and up at a place on WGS84, as a tile's transform. */
export function transformAt(latitude, longitude, height) {
  const [sin, cos] = [Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE)];
  const east = new Vector3(-Math.sin(longitude * DEGREE), Math.cos(longitude * DEGREE), 0);
  const up = new Vector3(east.y * cos, -east.x * cos, sin);
  const n = 6378137 / Math.sqrt(1 - 6.69437999014e-3 * sin * sin);
  const origin = up.clone().multiplyScalar(n + height);
  origin.z -= n * 6.69437999014e-3 * sin;
  return new Matrix4().makeBasis(east, up.clone().cross(east), up).setPosition(origin).elements;
}

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
function padded(bytes, fill = ' ', before = 0) {
  const buffer = Buffer.from(bytes);
  return Buffer.concat([buffer, Buffer.alloc(-(before + buffer.length) & 7, fill)]);
}
function headed(magic, version, fields, ...parts) {
  const rest = Buffer.concat([words(...fields), ...parts]);
  return Buffer.concat([Buffer.from(magic), words(version, 12 + rest.length), rest]);
}

/** A document of `gltfOf` as a .glb, with its buffers joined into the file's own. */
export function glb(json) {
  const buffers = json.buffers.map(({ uri }) => padded(Buffer.from(uri.split(',')[1], 'base64'), 0));
  const body = Buffer.concat(buffers);
  const bufferViews = json.bufferViews.map((view) => {
    const byteOffset = buffers.slice(0, view.buffer).reduce((sum, { length }) => sum + length, 0);
    return { ...view, buffer: 0, byteOffset };
  });
  const document = {
    extensionsUsed: ['KHR_materials_unlit'],
    ...json,
    bufferViews,
    buffers: [{ byteLength: body.length }],
  };
  const text = padded(JSON.stringify(document));
  return headed(
    'glTF',
    2,
    [text.length],
    Buffer.from('JSON'),
    text,
    words(body.length),
    Buffer.from('BIN\0'),
    body,
  );
}

/** A feature table's lists of floats or bytes go into its binary part. */
function withTable(magic, table, fields, body = Buffer.alloc(0)) {
  let binary = Buffer.alloc(0);
  const text = JSON.stringify(table, (_, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    const byteOffset = binary.length;
    binary = padded(Buffer.concat([binary, Buffer.from(value.buffer)]), 0);
    return { byteOffset };
  });
  const json = padded(text, ' ', 28 + 4 * fields.length);
  return headed(magic, 1, [json.length, binary.length, 0, 0, ...fields], json, binary, body);
}

export const b3dm = (model, table = {}) => withTable('b3dm', { BATCH_LENGTH: 0, ...table }, [], model);
/** With one of the two headers from before version 1.0, which are 20 and 24 bytes long. */
export function oldB3dm(model, headerBytes, batchTable = '') {
  const table = Buffer.from(batchTable);
  return headed('b3dm', 1, headerBytes === 20 ? [1, table.length] : [table.length, 0, 1], table, model);
}
/** `model` is a .glb, or the URI of one. */
export const i3dm = (model, positions) =>
  withTable(
    'i3dm',
    { INSTANCES_LENGTH: positions.length / 3, POSITION: Float32Array.from(positions) },
    [typeof model === 'string' ? 0 : 1],
    padded(model),
  );
export const pnts = (positions, table) =>
  withTable(
    'pnts',
    { POINTS_LENGTH: positions.length / 3, POSITION: Float32Array.from(positions), ...table },
    [],
  );
export const cmpt = (...tiles) => headed('cmpt', 1, [tiles.length], ...tiles);
export function subtree(json, binary = Buffer.alloc(0)) {
  const text = padded(JSON.stringify(json));
  return Buffer.concat([Buffer.from('subt'), words(1, text.length, 0, binary.length, 0), text, binary]);
}

/** A level square of one colour, with its middle `east`, `north` and `up` from the origin. */
export const plate = (side, colour, [east, north, up] = [0, 0, 0], more = {}) =>
  glb({
    ...gltfOf({ geometry: deck(side, up).translate(east, 0, -north), material: unlit(...colour) }),
    ...more,
  });

/** A green plate, `gap` above a wider red one. */
export const layers = (side, gap, more = {}) =>
  glb({
    ...gltfOf(
      { geometry: deck(0.9 * side, gap), material: unlit(0, 1, 0) },
      { geometry: deck(side), material: unlit(1, 0, 0) },
    ),
    ...more,
  });

/** A green plate, 100 m wide, in Earth-centred coordinates whose `north` axis is y or z. */
export function earthCentred(place, north) {
  const quarterTurn = (sign) => new Matrix4().makeRotationX((sign * Math.PI) / 2);
  const matrix = new Matrix4().fromArray(transformAt(...place)).multiply(quarterTurn(1));
  if (north === 'y') matrix.premultiply(quarterTurn(-1));
  const json = gltfOf({ geometry: deck(100), material: unlit(0, 1, 0) });
  json.nodes[0].matrix = matrix.elements;
  return glb(json);
}

/** Bounds from the ground up. */
export const box = (half, [east, north] = [0, 0], height = 2) => ({
  box: [east, north, height / 2, half, 0, 0, 0, half, 0, 0, 0, height / 2],
});

export const leaf = (uri, boundingVolume = box(50)) => ({
  boundingVolume,
  geometricError: 0,
  content: { uri },
});

/** `place` is latitude, longitude and height, or null for none. */
export const tileset = (root, place = null, more = {}) =>
  JSON.stringify({
    asset: { version: '1.1' },
    geometricError: 1000,
    root: {
      boundingVolume: box(50),
      geometricError: 100,
      refine: 'ADD',
      ...(place && { transform: transformAt(...place) }),
      ...root,
    },
    ...more,
  });

/** Houses, `count` to a side, with a roof plate 5 cm over each, on a square of ground. */
function quarter(half, [east, north], count, cells) {
  const [walls, roofs] = [[], []];
  const step = (2 * half) / count;
  for (let k = 0; k < count * count; k++) {
    const [x, y] = [
      east - half + step * ((k % count) + 0.5),
      north - half + step * (Math.floor(k / count) + 0.5),
    ];
    const height = 8 + 30 * Math.abs(Math.sin(12.9 * x + 78.2 * y)) ** 6;
    walls.push(new BoxGeometry(0.6 * step, height, 0.6 * step).translate(x, height / 2, -y));
    roofs.push(deck(0.5 * step, height + 0.05).translate(x, 0, -y));
  }
  const paint = (...rgb) => ({ pbrMetallicRoughness: { baseColorFactor: [...rgb, 1], metallicFactor: 0 } });
  return glb(
    gltfOf(
      { geometry: mergeGeometries(roofs), material: paint(0.55, 0.14, 0.06) },
      { geometry: mergeGeometries(walls), material: paint(0.8, 0.74, 0.62) },
      { geometry: deck(2 * half, 0, cells).translate(east, 0, -north), material: paint(0.16, 0.16, 0.17) },
    ),
  );
}

/**
 * A town of `side` × `side` blocks, 100 m each, under coarser tiles that they replace. Contents are functions,
 * to be called when they are needed. `cells` makes each tile heavier.
 */
export function town(side, place, cells = 1) {
  const files = {};
  function tileOver(x, y, blocks) {
    const [half, uri] = [50 * blocks, `tiles/${blocks}/${x}-${y}.glb`];
    const middle = [x, y].map((at) => 100 * at + half - 50 * side);
    files[uri] = () => quarter(half, middle, 4, cells);
    const children = (blocks > 1 ? [0, 1, 2, 3] : [])
      .map((k) => [x + ((k & 1) * blocks) / 2, y + ((k >> 1) * blocks) / 2])
      .filter((corner) => Math.max(...corner) < side)
      .map((corner) => tileOver(...corner, blocks / 2));
    return {
      ...leaf(uri, box(half, middle, 40)),
      geometricError: 5 * (blocks - 1),
      refine: 'REPLACE',
      children,
    };
  }
  const root = tileOver(0, 0, 2 ** Math.ceil(Math.log2(side)));
  return { ...files, 'tileset.json': tileset(root, place) };
}

export const contentOf = (file) => (typeof file === 'function' ? file() : file);
export const written = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, file]) => [name, contentOf(file)]));

export async function zip(files) {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [name, file] of Object.entries(written(files)))
    await writer.add(name, new Uint8ArrayReader(Buffer.from(file)));
  return Buffer.from(await writer.close());
}

/**
 * Serves `site.files` on loopback, and lists the addresses asked for in `site.requests`.
 * `site.before(request, response)` may answer instead, by returning true.
 */
export async function serveTiles(files = {}) {
  const site = { files, requests: [], before: null };
  const server = createServer(async (request, response) => {
    site.requests.push(request.url);
    response.setHeader('Access-Control-Allow-Origin', '*').setHeader('Cache-Control', 'no-store');
    if (await site.before?.(request, response)) return;
    const file = site.files[decodeURIComponent(request.url.slice(1).replace(/\?.*/, ''))];
    response.writeHead(file ? 200 : 404).end(file && contentOf(file));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const host = `127.0.0.1:${server.address().port}`;
  return Object.assign(site, {
    host,
    url: `http://${host}/`,
    close: () => (server.close(), server.closeAllConnections()),
  });
}
