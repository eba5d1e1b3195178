import type { Object3D } from 'three';
import type { GltfJson, GltfNode } from './gltf.js';

/* What a file's surfaces are called. three.js's loader makes up names such as `mesh_199`, which no modeller can find. */

const nameOf = ({ name }: { name?: unknown } = {}) =>
  typeof name === 'string' && name.trim() ? name : undefined;

/** For each node, itself if it has a name, or else the nearest ancestor that has one. */
function namesakesOf(nodes: readonly GltfNode[]): Map<GltfNode, GltfNode> {
  const namesakes = new Map(nodes.filter(nameOf).map((node) => [node, node]));
  for (const [node, namesake] of namesakes)
    for (const child of node.children ?? [])
      if (!namesakes.has(nodes[child])) namesakes.set(nodes[child], namesake);
  return namesakes;
}

/** Gives every node with a mesh a name that can be found in the file. The document must have been checked. */
export function nameNodes({ nodes = [], meshes = [] }: GltfJson): void {
  const namesakes = namesakesOf(nodes);
  const drawn = nodes.filter((node) => node.mesh !== undefined);
  // A root that holds everything, as many exporters add, tells no two surfaces apart.
  const haveOneName = drawn.length > 1 && new Set(drawn.map((node) => namesakes.get(node))).size === 1;
  const uses = meshes.map(() => 0);
  for (const { mesh } of drawn) uses[mesh as number]++;
  const names = nodes.map((node, i) => {
    if (node.mesh === undefined) return undefined;
    const inherited = nameOf(namesakes.get(node));
    const ofMesh = nameOf(meshes[node.mesh]);
    if (!ofMesh) return inherited ?? `node ${i}`;
    if (inherited && (nameOf(node) || !haveOneName)) return inherited;
    return uses[node.mesh] > 1 ? `${ofMesh} (node ${i})` : ofMesh;
  });
  nodes.forEach((node, i) => (node.name = names[i]));
  // The loader keeps a node's true name in `userData`, and then lays the extras over that.
  for (const part of [...nodes, ...meshes]) delete part.extras;
}

/** Gives a loaded scene the names from `nameNodes`. The primitives of a mesh are children of its node. */
export function nameObjects(scene: Object3D): void {
  scene.traverse((object) => (object.name = object.userData.name ?? object.parent?.name ?? ''));
}
