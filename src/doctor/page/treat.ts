import {
  Matrix4,
  Vector3,
  type Camera,
  type DirectionalLight,
  type Mesh,
  type Object3D,
  type PerspectiveCamera,
} from 'three';
import { DepthRenderer, recentre } from '../../library/index.js';
import type { ShaderEdit } from '../../library/three/shaderSource.js';
import type { Examiner } from './Examiner.js';
import type { Adjustment } from './FrameRecorder.js';
import { eyeInProjection } from './largeNumbers.js';
import { override } from './override.js';
import type { Change } from '../schema.js';
import type { PagePass } from './RecordedFrame.js';
import { remember } from './remember.js';
import { materialsOf } from './sceneGraph.js';
import { Snapshot } from './Snapshot.js';

/** What the numbers in a change stand for. */
export interface Patient {
  readonly examiners: readonly Examiner[];
  readonly views: readonly PagePass[];
  readonly cameras: readonly Camera[];
  readonly objects: readonly Object3D[];
}

/** A change that has been made. What a replay would put back has to be made again for each pass. */
interface Treatment {
  readonly undo?: () => void;
  readonly adjust?: Adjustment;
}

const together = (undos: readonly (() => void)[]) => () => undos.toReversed().forEach((undo) => undo());

/** What three.js compiles a shader with if the renderer was made with `logarithmicDepthBuffer`. */
const LOGARITHM: ShaderEdit = {
  key: 'logarithm',
  edit: (shader) => void (shader.logarithmicDepthBuffer = true),
};

function withLogarithm({ renderer, recorder, materials }: Examiner): Treatment {
  const passes = new Set(recorder.frame?.passes);
  return {
    undo: override(renderer.capabilities, { logarithmicDepthBuffer: true }),
    adjust(pass) {
      const undos: (() => void)[] = [];
      if (!passes.has(pass)) return;
      pass.scene.traverse((object) => {
        const edited = materialsOf(object).map((material) => materials.withEdit(material, LOGARITHM));
        if (edited.length > 0)
          undos.push(
            override(object as Mesh, {
              material: Array.isArray((object as Mesh).material) ? edited : edited[0],
            }),
          );
      });
      return together(undos);
    },
  };
}

/** Moves the world so that the eye is at its origin, as the two recipes for jitter do. */
function moveToTheEye({ scene, camera }: PagePass): () => void {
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
  return () => {
    before.restore();
    for (const object of moved) object.updateMatrixWorld();
  };
}

function make(change: Change, { examiners, views, cameras, objects }: Patient): Treatment {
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
      return {
        undo: together(materialsOf(objects[change.object]).map((material) => override(material, offset))),
      };
    }
    case 'lift': {
      const before = new Snapshot().add(objects[change.object], 'position');
      objects[change.object].position.add(new Vector3(...change.by));
      return { undo: () => before.restore() };
    }
    case 'hide':
      return { adjust: () => override(objects[change.object], { visible: false }) };
    case 'lower':
      return {
        undo: override(objects[change.object], { renderOrder: objects[change.object].renderOrder - 1 }),
      };
    case 'logarithm':
      return withLogarithm(examiners[change.canvas]);
    case 'library': {
      const options = {
        strategy: change.strategy,
        coplanar: change.coplanar ? 'last' : 'off',
        onWarning() {},
      } as const;
      const library = new DepthRenderer(examiners[change.canvas].renderer, options).install();
      return { undo: () => library.dispose() };
    }
    case 'recentre': {
      const undos: (() => void)[] = [];
      views[change.view].scene.traverse((object) => undos.push(remember(object)));
      recentre(views[change.view].scene);
      return { undo: together(undos) };
    }
    case 'origin':
      return { adjust: (pass) => (pass.scene === views[change.view].scene ? moveToTheEye(pass) : undefined) };
  }
}

/** Runs a task with a cure in place. The task is given what each of its replays must apply. */
export function withCure<T>(
  changes: readonly Change[],
  patient: Patient,
  task: (adjustments: Adjustment[]) => T,
): T {
  const made: Treatment[] = [];
  try {
    for (const change of changes) made.push(make(change, patient));
    return task(made.flatMap(({ adjust }) => adjust ?? []));
  } finally {
    together(made.flatMap(({ undo }) => undo ?? []))();
  }
}
