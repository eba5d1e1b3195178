// Writes the compressed models and points in tests/fixtures. Their encoders are too large to install for every test run.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { NodeIO } from '@gltf-transform/core';
import { platesDocument } from '../tests/support/models.js';
import { pnts } from '../tests/support/tilesets.js';
import { sidePackages } from './sidePackages.js';
import { root } from './sources.js';

const folder = sidePackages('fixtures', {
  draco3d: '1.5',
  draco3dgltf: '1.5',
  meshoptimizer: '0.22',
  'ktx2-encoder': '0.5',
});
const require = createRequire(join(folder, 'package.json'));
const { EXTMeshoptCompression, KHRDracoMeshCompression, KHRTextureBasisu, ALL_EXTENSIONS } =
  await import('@gltf-transform/extensions');
const { MeshoptEncoder } = require('meshoptimizer');
const { encodeToKTX2 } = await import(join(folder, 'node_modules/ktx2-encoder/dist/node/index.js'));
await MeshoptEncoder.ready;
const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({
  'draco3d.encoder': await require('draco3dgltf').createEncoderModule(),
  'meshopt.encoder': MeshoptEncoder,
});

for (const [name, Extension] of Object.entries({
  draco: KHRDracoMeshCompression,
  meshopt: EXTMeshoptCompression,
  ktx2: KHRTextureBasisu,
})) {
  const document = platesDocument({ textured: name === 'ktx2' });
  document.createExtension(Extension).setRequired(true);
  for (const texture of document.getRoot().listTextures()) {
    const green = { width: 16, height: 16, data: Uint8Array.from({ length: 1024 }, (_, i) => (i % 2) * 255) };
    texture
      .setMimeType('image/ktx2')
      .setImage(await encodeToKTX2(texture.getImage(), { imageDecoder: async () => green }));
  }
  writeFileSync(join(root, 'tests/fixtures', `${name}.glb`), await io.writeBinary(document));
}

const draco = await require('draco3d').createEncoderModule();
const [builder, cloud, encoded] = [
  new draco.PointCloudBuilder(),
  new draco.PointCloud(),
  new draco.DracoInt8Array(),
];
const count = 80 * 80;
const grid = Array.from({ length: count }, (_, i) => [
  (i % 80) / 2 - 45,
  Math.floor(i / 80) / 2 - 20,
  0,
]).flat();
const properties = {
  POSITION: builder.AddFloatAttribute(cloud, draco.POSITION, count, 3, Float32Array.from(grid)),
  RGB: builder.AddUInt8Attribute(
    cloud,
    draco.COLOR,
    count,
    3,
    Uint8Array.from(grid, (_, i) => [50, 255, 50][i % 3]),
  ),
};
const encoder = new draco.Encoder();
encoder.SetAttributeQuantization(draco.POSITION, 10);
const byteLength = encoder.EncodePointCloudToDracoBuffer(cloud, false, encoded);
const extension = { properties, byteOffset: 0, byteLength };
const table = {
  POINTS_LENGTH: count,
  RGB: Uint8Array.from({ length: byteLength }, (_, i) => encoded.GetValue(i)),
  extensions: { '3DTILES_draco_point_compression': extension },
};
writeFileSync(join(root, 'tests/fixtures/draco.pnts'), pnts([], table));
