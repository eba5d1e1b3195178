// What a user calls a mesh or a file must not decide how it is treated.
import { Group, Mesh, MeshBasicMaterial, PlaneGeometry } from 'three';
import { expect, test } from 'vitest';
import { UserModel } from '../../../src/app/content/model/UserModel.ts';
import { Picker } from '../../../src/app/frame/Picker.ts';
import { PartMesh } from '../../../src/app/world/streaming/LodNode.ts';
import { Viewpoint } from '../../../src/app/world/Viewpoint.ts';

const square = (name) => Object.assign(new Mesh(new PlaneGeometry(2, 2), new MeshBasicMaterial()), { name });

function worldPart(materialName) {
  const { index, attributes } = new PlaneGeometry(2, 2);
  const data = {
    index: index.array,
    attributes: { position: { array: attributes.position.array, size: 3 } },
  };
  return new PartMesh(data, new MeshBasicMaterial(), materialName, null);
}

/** Puts a mesh across the line of sight. */
function at(distance, mesh) {
  mesh.matrixWorld.setPosition(0.1, 0.3, -distance);
  return mesh;
}

function distanceTo({ world, content, isOverPlanet = false }) {
  const view = new Viewpoint();
  view.update(1, 1);
  return new Picker({ surfaces: world }, { surfaces: content, isOverPlanet }, view).distanceAt(0, 0);
}

test('a user’s mesh named "cloud" is picked, through the world’s own clouds', () => {
  const world = [at(5, worldPart('cloud')), at(20, worldPart('land'))];
  expect(distanceTo({ world, content: [at(10, square('cloud'))] })).toBeCloseTo(10);
  expect(distanceTo({ world, content: [] })).toBeCloseTo(20);
});

test('content behind the ground is picked only if it is drawn over the planet', () => {
  const scene = { world: [at(20, worldPart('land'))], content: [at(30, square('cloud'))] };
  expect(distanceTo(scene)).toBeCloseTo(20);
  expect(distanceTo({ ...scene, isOverPlanet: true })).toBeCloseTo(30);
});

test('a note is about coplanar faces only if some were found', () => {
  const notes = ['The texture "coplanar.png" is missing.'];
  const topicsOf = (...meshes) =>
    new UserModel({ name: 'a.glb', scene: new Group().add(...meshes), notes, credits: [] })
      .notesIn(null)
      .map(({ topic }) => topic);
  expect(topicsOf(square('a'))).toEqual(['reading']);
  expect(topicsOf(square('a'), square('b'))).toEqual(['reading', 'coplanar']);
});
