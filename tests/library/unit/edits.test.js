import fc from 'fast-check';
import * as THREE from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { describe, expect, test } from 'vitest';
import { ContactSearch } from '../../../src/library/contacts/ContactSearch.ts';
import { findContact } from '../../../src/library/contacts/findContact.ts';
import { TrackedDrawable } from '../../../src/library/contacts/TrackedDrawable.ts';

const material = new THREE.MeshBasicMaterial({ side: THREE.DoubleSide });
const box = new THREE.BoxGeometry().toNonIndexed();
/** Null hides a block. */
const matrixFor = (place) =>
  place ? new THREE.Matrix4().setPosition(...place) : new THREE.Matrix4().makeScale(0, 0, 0);

/** Each way to hold a world of blocks. It gives the mesh, and a function that puts one block elsewhere. */
const WORLDS = {
  merged(count) {
    const mesh = new THREE.Mesh(mergeGeometries(new Array(count).fill(box)), material);
    const { position } = mesh.geometry.attributes;
    const put = (i, place) => {
      const { array } = box.attributes.position.clone().applyMatrix4(matrixFor(place));
      position.set(array, i * array.length).needsUpdate = true;
    };
    return { mesh, put };
  },
  instanced(count) {
    const mesh = new THREE.InstancedMesh(box, material, count);
    const put = (i, place) => (
      mesh.setMatrixAt(i, matrixFor(place)),
      (mesh.instanceMatrix.needsUpdate = true)
    );
    return { mesh, put };
  },
  batched(count) {
    const mesh = new THREE.BatchedMesh(count, 24, 36, material);
    const part = mesh.addGeometry(new THREE.BoxGeometry());
    for (let i = 0; i < count; i++) mesh.addInstance(part);
    return { mesh, put: (i, place) => mesh.setMatrixAt(i, matrixFor(place)) };
  },
};

/** Its blocks stand apart, in rows of 16 on the plane y = 0. */
function createWorld(kind, count) {
  const world = WORLDS[kind](count);
  for (let i = 0; i < count; i++) world.put(i, [2 * (i % 16), 0.5, 2 * Math.floor(i / 16)]);
  return world;
}

const ground = () =>
  new THREE.Mesh(new THREE.PlaneGeometry(256, 256, 32, 32).rotateX(-Math.PI / 2), material);
const space = { fromWorld: new THREE.Matrix4(), version: 0 };

function track(mesh) {
  const drawable = new TrackedDrawable(mesh, null, 'triangles', { side: 0, positions: 'exact' });
  drawable.followObject(space, 0);
  return drawable;
}

/** Gives a function that searches what has changed, and lists each pair of triangles by their meshes and ids. */
function follow(meshes) {
  const [drawables, search] = [meshes.map(track), new ContactSearch()];
  let now = 0;
  return () => {
    // So seldom that nothing counts as dynamic.
    now += 10;
    for (const drawable of drawables) drawable.enterView(drawable.object, now);
    const pending = drawables.filter((drawable) => drawable.needsSearch);
    search.renew(pending, new Set(drawables), now, () => {});
    const named = [...search.contacts].flatMap(({ a, b, pairs }) => {
      const names = pairs.map((id, i) => `${drawables.indexOf(i % 2 ? b : a)}:${id}`);
      return names.flatMap((name, i) => (i % 2 ? [name, names[i - 1]].sort().join(' ') : []));
    });
    return new Set(named);
  };
}

describe.each(Object.keys(WORLDS))('in a world of %s blocks', (kind) => {
  test('moving one takes a small share of the first search’s steps, against itself and against the ground', () => {
    const { mesh, put } = createWorld(kind, 900);
    const [world, floor] = [mesh, ground()].map(track);
    function search(now, old = []) {
      for (const drawable of [world, floor]) {
        drawable.enterView(drawable.object, now);
        if (!drawable.isRead) drawable.readGeometry();
        drawable.measure();
      }
      return [world, floor].map((other, i) => {
        const budget = { steps: 1e9 };
        return { ...findContact(world, other, budget, old[i]), steps: 1e9 - budget.steps };
      });
    }
    const first = search(1);
    put(899, [4.5, 0.5, 4.5]);
    const edited = search(10, first);
    expect(edited[0].pairs.length).toBeGreaterThan(first[0].pairs.length);
    for (const i of [0, 1]) expect(edited[i].steps).toBeLessThan(first[i].steps / 5);
  });

  test('after any edits, all that a fresh search finds is found', () => {
    const half = fc.integer({ min: 0, max: 12 }).map((n) => n / 2);
    const place = fc.option(fc.tuple(half, fc.constantFrom(0.5, 1.5, 3.25), half), { freq: 5 });
    const edit = fc.record({ world: fc.nat(1), block: fc.nat(47), place });
    const frames = fc.array(fc.array(edit, { minLength: 1, maxLength: 2 }), { minLength: 1, maxLength: 6 });
    const holds = (edits) => {
      const worlds = [createWorld(kind, 48), createWorld(kind, 48)];
      const meshes = [...worlds.map(({ mesh }) => mesh), ground()];
      const update = follow(meshes);
      update();
      for (const frame of edits) {
        for (const { world, block, place } of frame) worlds[world].put(block, place);
        const found = update();
        const fresh = follow(
          meshes.map((mesh) => (kind === 'merged' ? new THREE.Mesh(mesh.geometry.clone()) : mesh)),
        )();
        expect([...fresh].filter((pair) => !found.has(pair))).toEqual([]);
        // Instances share their triangles' ids, so only a merged mesh can tell which pairs have parted.
        if (kind === 'merged') expect([...found].filter((pair) => !fresh.has(pair))).toEqual([]);
      }
    };
    fc.assert(fc.property(frames, holds), { seed: 43, numRuns: 12 });
  });
});

test('a small flat mesh that an edit bends is searched afresh, since it was taken whole', () => {
  const sheet = new THREE.Mesh(new THREE.PlaneGeometry(8, 8, 8, 8).rotateX(-Math.PI / 2), material);
  const meshes = [sheet, ground()];
  const update = follow(meshes);
  update();
  sheet.geometry.attributes.position.setY(0, 1).needsUpdate = true;
  expect(update()).toEqual(follow(meshes)());
});

test('a merged block that was hidden is met by another, once it is shown', () => {
  const { mesh, put } = createWorld('merged', 48);
  const update = follow([mesh]);
  for (const place of [null, [0, 9, 0]]) {
    put(0, place);
    expect(update().size).toBe(0);
  }
  put(1, [0.5, 9, 0]);
  expect(update().size).toBeGreaterThan(0);
});
