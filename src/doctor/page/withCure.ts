import {
  Matrix4,
  UnsignedIntType,
  Vector3,
  type Camera,
  type DirectionalLight,
  type Mesh,
  type Object3D,
  type PerspectiveCamera,
} from 'three';
import { materialsOf } from '../../library/three/materialsOf.js';
import { DepthRenderer, recentre } from '../../library/index.js';
import { RECENTRED } from '../../library/jitter/isRecentred.js';
import type { ShaderEdit } from '../../library/three/shaderSource.js';
import type { RendererInspector } from './RendererInspector.js';
import type { Adjustment } from './FrameRecorder.js';
import { eyeInProjection } from './largeNumbers.js';
import type { Change } from '../schema.js';
import type { PagePass } from './RecordedFrame.js';
import { Snapshot, type Undo } from './Snapshot.js';

/** What the numbers in a change stand for. */
export interface CureTargets {
  readonly inspectors: readonly RendererInspector[];
  readonly views: readonly PagePass[];
  readonly cameras: readonly Camera[];
  readonly objects: readonly Object3D[];
}

/** A change that has been made. What a replay would put back has to be made again for each pass. */
interface AppliedChange {
  readonly undo?: Undo;
  readonly adjust?: Adjustment;
}

/** What three.js compiles a shader with if the renderer was made with `logarithmicDepthBuffer`. */
const LOGARITHM: ShaderEdit = {
  key: 'logarithm',
  edit: (shader) => void (shader.logarithmicDepthBuffer = true),
};

function withLogarithm({ renderer, recorder, materials }: RendererInspector): AppliedChange {
  const passes = new Set(recorder.frame?.passes);
  return {
    undo: new Snapshot().set(renderer.capabilities, { logarithmicDepthBuffer: true }),
    adjust(pass) {
      if (!passes.has(pass)) return;
      const before = new Snapshot();
      pass.scene.traverse((object) => {
        const mesh = object as Mesh;
        const edited = materialsOf(object).map((material) => materials.withEdit(material, LOGARITHM));
        if (edited.length > 0)
          before.set(mesh, { material: Array.isArray(mesh.material) ? edited : edited[0] });
      });
      return before;
    },
  };
}

/** Moves the world so that the eye is at its origin, as the two recipes for jitter do. */
function moveToTheEye({ scene, camera }: PagePass): Undo {
  const folded = eyeInProjection(camera);
  const eye = folded.clone().add(camera.position);
  const moved = new Set([scene, ...(camera.parent || folded.length() > 0 ? [] : [camera])]);
  // The recipe asks that lights have their targets in the scene.
  scene.traverse((object) => {
    const { isLight, target } = object as DirectionalLight;
    if (isLight && target && !target.parent) moved.add(target);
  });
  const before = new Snapshot();
  for (const object of moved) {
    before.add(object, 'position');
    object.position.sub(eye);
    object.updateMatrixWorld();
  }
  camera.projectionMatrix.multiply(new Matrix4().makeTranslation(folded));
  return {
    restore() {
      before.restore();
      for (const object of moved) object.updateMatrixWorld();
    },
  };
}

/** `recentre` leaves only its marks, which are taken off again. */
function recentreForNow(scene: Object3D, beyond: number): Undo {
  const { moved } = recentre(scene, { beyond });
  const marked = moved.flatMap(({ object }) => [object, (object as Mesh).geometry]);
  return { restore: () => marked.forEach((owner) => Reflect.deleteProperty(owner, RECENTRED)) };
}

function withMoreBits(pass: PagePass): Undo {
  const { target } = pass.state;
  const before = new Snapshot().set(pass, { format: 'd24' });
  if (target?.depthTexture) before.set(target.depthTexture, { type: UnsignedIntType });
  else if (target) before.set(target, { stencilBuffer: true });
  // three.js then makes its buffers anew.
  target?.dispose();
  return {
    restore() {
      before.restore();
      target?.dispose();
    },
  };
}

/** The page may move the object meanwhile, and then keeps the position that it has set. */
function lift({ position }: Object3D, by: readonly number[]): Undo {
  const before = position.clone();
  const lifted = position.add(new Vector3(...by)).clone();
  return { restore: () => position.equals(lifted) && position.copy(before) };
}

function make(change: Change, { inspectors, views, cameras, objects }: CureTargets): AppliedChange {
  switch (change.kind) {
    case 'planes':
      return {
        adjust({ camera }) {
          if (camera !== cameras[change.camera]) return;
          Object.assign(camera as PerspectiveCamera, {
            near: change.near,
            far: change.far,
          }).updateProjectionMatrix();
          return undefined;
        },
      };
    case 'offset': {
      const offset = {
        polygonOffset: true,
        polygonOffsetFactor: change.factor,
        polygonOffsetUnits: change.units,
      };
      const before = new Snapshot();
      for (const material of materialsOf(objects[change.object])) before.set(material, offset);
      return { undo: before };
    }
    case 'lift':
      return { undo: lift(objects[change.object], change.by) };
    case 'hide':
      return { adjust: () => new Snapshot().set(objects[change.object], { visible: false }) };
    case 'lower':
      return {
        undo: new Snapshot().set(objects[change.object], {
          renderOrder: objects[change.object].renderOrder - 1,
        }),
      };
    case 'bits':
      return { undo: withMoreBits(views[change.view]) };
    case 'logarithm':
      return withLogarithm(inspectors[change.canvas]);
    case 'library': {
      const options = {
        strategy: change.strategy,
        coplanar: change.coplanar ? 'last' : 'off',
        onWarning() {},
      } as const;
      const library = new DepthRenderer(inspectors[change.canvas].renderer, options).install();
      return { undo: { restore: () => library.dispose() } };
    }
    case 'recentre':
      return { undo: recentreForNow(views[change.view].scene, change.beyond) };
    case 'origin':
      return { adjust: (pass) => (pass.scene === views[change.view].scene ? moveToTheEye(pass) : undefined) };
  }
}

/** Runs a task, during which the page may run, with changes in place that need no adjustment. */
export async function whileCured<T>(
  changes: readonly Change[],
  targets: CureTargets,
  task: () => Promise<T>,
): Promise<T> {
  const made: AppliedChange[] = [];
  try {
    for (const change of changes) made.push(make(change, targets));
    return await task();
  } finally {
    for (const { undo } of made.reverse()) undo?.restore();
  }
}

/** Runs a task with a cure in place. The task is given what each of its replays must apply. */
export function withCure<T>(
  changes: readonly Change[],
  targets: CureTargets,
  task: (adjustments: Adjustment[]) => T,
): T {
  const made: AppliedChange[] = [];
  try {
    for (const change of changes) made.push(make(change, targets));
    return task(made.flatMap(({ adjust }) => adjust ?? []));
  } finally {
    for (const { undo } of made.reverse()) undo?.restore();
  }
}
