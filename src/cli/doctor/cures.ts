import type { Cure, Diagnosis, Jitter, PageFight, Place } from '../../doctor/protocol.js';

/** A cure, as it is offered and as it is tried. One that cannot be made in a running page has no `change`. */
export interface Offer {
  readonly summary: string;
  readonly code: string;
  readonly change?: Cure;
}

/** A gap must span this many steps for the rounding of two surfaces not to close it. */
const STEPS_PER_GAP = 4;
/** A fight's farther pixels have coarser steps than its median, so a near is chosen for this many. */
const AMPLE_STEPS_PER_GAP = 50;

/** In the scene's own units, whatever they are. */
export const formatUnits = (value: number) => String(Number(value.toPrecision(3)));

/** The largest of 1, 2 and 5 times a power of ten that is no more than a value. */
function roundDown(value: number): number {
  const power = Math.floor(Math.log10(value));
  return [5, 2, 1].map((digit) => Number(`${digit}e${power}`)).find((each) => each <= value) ?? value;
}

const library = (strategy: string, coplanar: boolean, summary: string): Offer => ({
  summary,
  code: `import { DepthRenderer } from 'planet-depth';\nnew DepthRenderer(renderer, { strategy: '${strategy}'${coplanar ? ", coplanar: 'last'" : ''} }).install();`,
  change: { kind: 'library', strategy, coplanar },
});

/** Values of near that are enough and clip nothing in view: the least that serves every fight, and the most. */
function largerNear(fight: PageFight, { fights, near, far, nearest }: Diagnosis): Offer[] {
  // Half the room is left for the camera to move in.
  const most = nearest > 0 ? roundDown(nearest / 2) : near;
  const nearFor = ({ gap, step }: PageFight, steps: number) => (near * steps * step) / gap;
  const isServed = (each: PageFight) => each.cause === 'precision' && nearFor(each, STEPS_PER_GAP) <= most;
  if (!(most > near && isServed(fight))) return [];
  const ample = roundDown(
    Math.max(...fights.filter(isServed).map((each) => nearFor(each, AMPLE_STEPS_PER_GAP))),
  );
  return [...(ample > near && ample < most ? [ample] : []), most].map((value) => ({
    summary: `A larger near is enough. Nothing in view is closer than ${formatUnits(nearest)}, so it clips nothing from here. If the camera must come closer than ${value}, use the library.`,
    code: `camera.near = ${value};\ncamera.updateProjectionMatrix();`,
    change: { kind: 'planes', near: value, far },
  }));
}

/** For an orthographic camera, whose steps are even: planes around what is in view, with as much room again. */
function closerPlanes({ gap, step }: PageFight, { near, far, nearest, farthest }: Diagnosis): Offer[] {
  const room = (farthest - nearest) / 2 + gap;
  const planes = {
    near: Math.max(Math.floor(nearest - room), near),
    far: Math.min(Math.ceil(farthest + room), far),
  };
  const gain = (far - near) / (planes.far - planes.near);
  if (!(gain > 1 && (gap * gain) / step >= STEPS_PER_GAP)) return [];
  return [
    {
      summary: `Closer planes are enough. All in view lies between ${formatUnits(nearest)} and ${formatUnits(farthest)}.`,
      code: `camera.near = ${planes.near};\ncamera.far = ${planes.far};\ncamera.updateProjectionMatrix();`,
      change: { kind: 'planes', ...planes },
    },
  ];
}

const NEARER_ORIGIN: Offer = {
  summary:
    'No depth buffer helps. Store the vertices from a nearer origin, before they become float32. Instances, bones and shaders that work in world coordinates need the same.',
  code: [
    '// points: your coordinates, as Vector3s in float64',
    'const origin = points[0].clone();',
    'mesh.geometry.setFromPoints(points.map((point) => point.clone().sub(origin)));',
    'mesh.position.copy(origin);',
  ].join('\n'),
};

const RECENTRE: Offer = {
  summary:
    'No depth buffer helps. Give each object a nearer origin. Call this once, after the scene is built.',
  code: "import { recentre } from 'planet-depth';\nrecentre(scene);",
  change: { kind: 'recentre' },
};

const FROM_THE_CAMERA: Offer = {
  summary:
    'No depth buffer helps. Draw from a nearer origin: move the world to the camera for each frame. Lights need their targets in the scene.',
  code: [
    '// In place of renderer.render(scene, camera):',
    'const eye = camera.position.clone();',
    'for (const each of [scene, camera]) each.position.sub(eye);',
    'renderer.render(scene, camera);',
    'for (const each of [scene, camera]) each.position.add(eye);',
    'for (const each of [scene, camera]) each.updateMatrixWorld();',
  ].join('\n'),
  change: { kind: 'origin' },
};

const FROM_THE_MAPS_EYE: Offer = {
  summary:
    'No depth buffer helps. Draw from a nearer origin: take the eye’s place out of the projection, and out of the scene.',
  code: [
    '// In each frame, after setting camera.projectionMatrix:',
    'const eye = new THREE.Vector4(0, 0, 1, 0).applyMatrix4(camera.projectionMatrix.clone().invert());',
    'scene.position.copy(eye).divideScalar(-eye.w);',
    'camera.projectionMatrix.multiply(new THREE.Matrix4().setPosition(scene.position).invert());',
  ].join('\n'),
  change: { kind: 'origin' },
};

const FOR_JITTER: Record<Jitter['where'], Offer[]> = {
  vertices: [RECENTRE, NEARER_ORIGIN],
  instances: [RECENTRE, NEARER_ORIGIN],
  'world space': [FROM_THE_CAMERA],
  projection: [FROM_THE_MAPS_EYE],
};

const STOCK_LOGARITHM: Offer = {
  summary: 'This three.js is too old for the library, but has a logarithmic buffer of its own.',
  code: 'const renderer = new THREE.WebGLRenderer({ logarithmicDepthBuffer: true });',
};

const POLYGON_OFFSET: Offer = {
  summary: 'This three.js is too old for the library. Push back the one named second, which lies underneath.',
  code: 'Object.assign(underneath.material, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 4 });',
  change: { kind: 'offset' },
};

/** A second copy of the library cannot be laid over the page's own, so these are not tried. */
const IN_OWN_LIBRARY = {
  precision: {
    summary: 'The page has the library already. Choose its finest strategy.',
    code: "depth.setStrategy('fitted');",
  },
  coplanar: {
    summary: 'The page has the library already. Let the later face show.',
    code: "depth.coplanar = 'last';",
  },
};

/** Only a plain name goes into code that is to be pasted. */
const codeFor = ({ name, path }: Place) =>
  /^[\w .-]{1,60}$/.test(name)
    ? `scene.getObjectByName('${name}')`
    : `scene${path.map((index) => `.children[${index}]`).join('')}`;

/** The same offer, with lines that put each floor before its rug. */
function withOrder(offer: Offer, { fights }: Diagnosis): Offer {
  const lines = new Set(
    fights.flatMap(({ toLower }) => (toLower ? `${codeFor(toLower)}.renderOrder -= 1;` : [])),
  );
  return { ...offer, code: [offer.code, ...lines].join('\n') };
}

/** What may cure a fight, the simplest first. */
export function offersFor(fight: PageFight, diagnosis: Diagnosis): Offer[] {
  const { isPerspective, isLogarithmic } = diagnosis;
  const takesLibrary = diagnosis.library === 'possible';
  const fitted = library('fitted', false, 'Give the buffer’s steps to what is in view.');
  if (fight.jitter) return FOR_JITTER[fight.jitter.where];
  if (diagnosis.library === 'in use')
    return [
      fight.cause === 'coplanar' ? withOrder(IN_OWN_LIBRARY.coplanar, diagnosis) : IN_OWN_LIBRARY.precision,
    ];
  if (fight.cause === 'coplanar') {
    const ignored = isLogarithmic ? ' Under logarithmicDepthBuffer, polygonOffset does nothing.' : '';
    const summary = `Order the faces, so that the one named first shows. Or move one, or remove it.${ignored}`;
    return takesLibrary
      ? ['reversed-float', 'fitted'].map((strategy) => withOrder(library(strategy, true, summary), diagnosis))
      : [POLYGON_OFFSET];
  }
  const reversed = library(
    'reversed-float',
    false,
    'Use a reversed float buffer, whose step is a ten-millionth of the distance.',
  );
  const others = takesLibrary ? [...(isPerspective ? [reversed] : []), fitted] : [STOCK_LOGARITHM];
  const planes = isPerspective ? largerNear : closerPlanes;
  return [...(diagnosis.hasPlanes ? planes(fight, diagnosis) : []), ...others];
}

const PLACE_WORDS: Record<Jitter['where'], string> = {
  vertices: 'The vertices hold',
  instances: 'The instance matrices hold',
  'world space': 'A skeleton or a shader works in world space, with',
  projection: 'The view is folded into the projection matrix, which holds',
};

function explainJitter({ where, size, pixels, storedStep }: Jitter): string {
  const lost = ` The stored coordinates are rounded to ${formatUnits(storedStep)} already, and no cure brings finer detail back.`;
  return `${PLACE_WORDS[where]} numbers of about ${formatUnits(size)}. One step of float32 there is ${Number(pixels.toPrecision(2))} pixels on screen.${storedStep > 0 ? lost : ''}`;
}

/** Why it fights, in a sentence with the page's own numbers. */
export function explain(
  { cause, gap, distance, step, jitter }: PageFight,
  { near, far, library }: Diagnosis,
): string {
  if (jitter) return explainJitter(jitter);
  const [there, planes] = [
    `at a distance of ${formatUnits(distance)}`,
    `with near ${formatUnits(near)} and far ${far < Number.MAX_VALUE ? formatUnits(far) : '∞'}`,
  ];
  const steps =
    library === 'in use'
      ? `the page draws through the library, ${planes}`
      : `${planes} the depth buffer steps by ${formatUnits(step)} there`;
  if (cause === 'precision') return `They are ${formatUnits(gap)} apart ${there}, and ${steps}.`;
  return `They lie in one plane ${there}, and ${steps}. No finer buffer can part them.`;
}
