import {
  Vector3,
  type Camera,
  type Object3D,
  type PerspectiveCamera,
  type ShaderMaterial,
  type WebGLRenderer,
} from 'three';
import { materialsOf } from '../../library/three/materialsOf.js';
import { getOrAdd } from '../../common/getOrAdd.js';
import { median } from '../../common/maths.js';
import { Projection } from '../../library/Projection.js';
import { isLogarithmic, isReversed } from '../../library/three/hostDepth.js';
import { isInstallable } from '../../library/three/version.js';
import { Crossings } from './Crossings.js';
import {
  describeFight,
  describeShaking,
  measure,
  type DetectedFight,
  type Measures,
} from './describeFight.js';
import { findCandidates, type FightCandidate, type Layers } from './findCandidates.js';
import { findShaking, suspectsIn } from './findShaking.js';
import type { FrameRecorder } from './FrameRecorder.js';
import type { PageView, Pose } from '../schema.js';
import type { PagePass } from './RecordedFrame.js';
import { isLine, SceneIndex } from './sceneGraph.js';
import { drawOf, type SurfacePass } from './SurfacePass.js';

/** All that is found in one pass. */
export interface ViewFindings {
  readonly pass: PagePass;
  readonly facts: Omit<PageView, 'canvas' | 'camera' | 'hasCloseUp'>;
  /** The camera, and the point ahead of it at the median distance of what shows. */
  readonly pose: Pose;
  /** The picture before any effect. */
  readonly colours: Uint32Array;
  readonly findings: DetectedFight[];
  /** Pairs in one plane that do not flicker. */
  readonly steady: DetectedFight[];
  /** Lists of the pixels that a perturbation changes, fights or not, and of those of objects that shake and lines that fight. */
  readonly unsettled: number[][];
  /** In how many pixels each object shows, through glass too. */
  readonly shown: ReadonlyMap<Object3D, number>;
  readonly skipped: string[];
  readonly crowded: string[];
}

/** The median of so many pixels' distances serves for that of all. */
const DISTANCE_SAMPLES = 1000;

/** The distances of all that shows, with or without a depth test, since a nearer plane would clip either. */
function rangeInView(pass: SurfacePass, tested: Float32Array): { nearest: number; farthest: number } {
  // A quad that is placed on the screen has a w of 1, and no plane clips it.
  const overlaid = new Float32Array(pass.draw({ fact: 'distance', hasOverlays: true }).buffer).filter(
    (distance) => distance !== 0 && distance !== 1,
  );
  const [nearest, farthest] = [Math.min, Math.max].map((pick) =>
    [tested, overlaid].reduce(
      (all, list) => list.reduce((a, b) => (Number.isFinite(b) ? pick(a, b) : a), all),
      tested[0],
    ),
  );
  return { nearest, farthest };
}

function projectionOf({ pass: { camera } }: SurfacePass, renderer: WebGLRenderer): Projection {
  const gl = renderer.getContext();
  const projection = new Projection();
  const range = [...(gl.getParameter(gl.DEPTH_RANGE) as Float32Array)];
  projection.read(camera, {
    isReversed: isReversed(renderer),
    isLogarithmic: isLogarithmic(renderer),
    range,
  });
  return projection;
}

/** How many pixels each object has in some pictures of ids. A pixel counts once, however many of them have it there. */
function areasIn({ objects }: SurfacePass, pictures: readonly Uint32Array[]): Map<Object3D, number> {
  const counts = new Uint32Array(objects.length + 1);
  const countedAt = new Int32Array(objects.length + 1).fill(-1);
  for (let at = 0; at < pictures[0].length; at++) {
    for (const ids of pictures) {
      const draw = drawOf(ids[at]);
      if (countedAt[draw] !== at) counts[draw]++;
      countedAt[draw] = at;
    }
  }
  return new Map(objects.map((object, i) => [object, counts[i + 1]]));
}

function poseOf({ matrixWorld }: Camera, distance: number): Pose {
  const eye = new Vector3().setFromMatrixPosition(matrixWorld);
  // An orthographic camera may stand among what it shows, or beyond it.
  const ahead = new Vector3(0, 0, -1).transformDirection(matrixWorld).multiplyScalar(Math.abs(distance) || 1);
  return { position: eye.toArray(), target: ahead.add(eye).toArray() };
}

function takesLogarithm(scene: Object3D): boolean {
  const materials = new Set<Partial<ShaderMaterial>>();
  scene.traverse((object) =>
    materialsOf(object).forEach((material) => materials.add(material as ShaderMaterial)),
  );
  return [...materials].every(
    ({ depthTest, polygonOffset, fragmentShader = 'logdepthbuf' }) =>
      !depthTest || (!polygonOffset && fragmentShader.includes('logdepthbuf')),
  );
}

function factsOf(
  pass: SurfacePass,
  recorder: FrameRecorder,
  projection: Projection,
  tested: Float32Array,
): ViewFindings['facts'] {
  const { camera, format } = pass.pass;
  const hasFields =
    projection.isAxial && typeof (camera as PerspectiveCamera).updateProjectionMatrix === 'function';
  const stockDepth = projection.isReversed ? 'reversed' : 'standard';
  const mayHaveLibrary = isInstallable(recorder.renderer) ? 'possible' : 'too old';
  return {
    near: projection.near,
    far: Math.min(projection.far, Number.MAX_VALUE),
    ...rangeInView(pass, tested),
    isPerspective: projection.kind !== 'orthographic',
    canMovePlanes:
      hasFields && projection.log2Top === 0 && !pass.hasLibrary && !recorder.nears.isSetByPage(camera),
    depth: projection.log2Top > 0 ? 'logarithmic' : stockDepth,
    takesLogarithm: takesLogarithm(pass.pass.scene),
    hasDepthTexture: Boolean(pass.pass.state.target?.depthTexture),
    format,
    library: pass.hasLibrary ? 'in use' : mayHaveLibrary,
  };
}

/** Finds all the fights of one pass, and what is needed to choose their cures. */
export function examine(pass: SurfacePass, recorder: FrameRecorder): ViewFindings {
  const { candidates, first, colours, allLayers } = findCandidates(pass);
  const distances = new Float32Array(pass.draw({ fact: 'distance', only: first }).buffer);
  const projection = projectionOf(pass, recorder.renderer);
  const crossings = new Crossings(candidates.values(), pass.width);
  const index = new SceneIndex(pass.pass.scene);

  const known = new Map<Layers, { measures: Measures; areas: Map<Object3D, number> }>();
  const describe = (candidate: FightCandidate) => {
    const { layers } = candidate;
    const { measures, areas } = getOrAdd(known, layers, () => ({
      measures: measure(pass, layers),
      areas: areasIn(pass, [layers.first, layers.second]),
    }));
    return describeFight({ pass, projection, crossings, index, areas }, candidate, measures);
  };
  const pairs = [...candidates.values()]
    .filter((candidate) => crossings.unlessCrossing(candidate.byAny, candidate).length > 0)
    .flatMap((candidate) => describe(candidate) ?? []);

  const suspects = suspectsIn(pass, { colours, first, distances });
  // A line that is cleared of its face is drawn in full all along, and so are others in the same ink.
  const inks = new Set(pairs.flatMap(({ objects }) => objects.filter(isLine).flatMap(materialsOf)));
  const mayChange = pass.objects.map((object) => suspects.has(object) || inks.has(materialsOf(object)[0]));
  const unstableObjectPixels = mayChange.includes(true)
    ? [...first.keys()].filter((at) => mayChange[drawOf(first[at]) - 1])
    : [];
  for (const { fight, objects } of pairs)
    if (fight.cause === 'jitter') for (const object of objects) suspects.delete(object);
  const shaking = [...findShaking(pass, { colours, first }, new Set(suspects.keys()))].map(
    ([object, pixels]) => describeShaking({ pass, index }, object, suspects.get(object) as number, pixels),
  );

  const tested = distances.filter((_, at) => first[at]);
  const stride = Math.ceil(tested.length / DISTANCE_SAMPLES);
  return {
    pass: pass.pass,
    facts: factsOf(pass, recorder, projection, tested),
    pose: poseOf(pass.pass.camera, median([...tested.filter((_, i) => i % stride === 0)])),
    colours,
    findings: [...pairs.filter(({ isSteady }) => !isSteady), ...shaking],
    steady: pairs.filter(({ isSteady }) => isSteady),
    unsettled: [unstableObjectPixels, ...[...candidates.values()].map(({ byAny }) => byAny)],
    shown: areasIn(
      pass,
      allLayers.map((layers) => layers.first),
    ),
    skipped: [...pass.skipped].map((object) => index.nameOf(object)),
    crowded: [...pass.crowded].map((object) => index.nameOf(object)),
  };
}
