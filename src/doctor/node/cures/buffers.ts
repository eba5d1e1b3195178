import type { Diagnosis, PageFight } from '../../schema.js';
import { codeFor, commentFor, headingFor, type CureCandidate } from './CureCandidate.js';

/* The cures that change how depth is stored. Each gives one cure, or none if it does not apply. */

const canvasesOf = (fights: readonly PageFight[], { views }: Diagnosis) => [
  ...new Set(fights.map(({ view }) => views[view].canvas)),
];

/** For a view that is drawn into a 16-bit target, as some effects of older three.js make. */
export function bitsCures(fights: readonly PageFight[], { views }: Diagnosis): CureCandidate[] {
  const coarse = [...new Set(fights.map(({ view }) => view))].filter((view) => views[view].format === 'd16');
  if (coarse.length === 0) return [];
  const lines = coarse.map((view) =>
    views[view].hasDepthTexture
      ? 'target.depthTexture.type = THREE.UnsignedIntType; // before the first frame'
      : 'target.stencilBuffer = true; // before the first frame; it brings 24 bits of depth',
  );
  return [
    {
      name: 'more bits',
      summary:
        'The scene is drawn into a render target with 16 bits of depth. Give it 24. An effect such as SSAOPass may own it.',
      code: [...new Set(lines)],
      changes: coarse.map((view) => ({ kind: 'bits', view })),
    },
  ];
}

/** three.js's other flag, `reversedDepthBuffer`, gains nothing on a canvas, whose buffer is not a float. */
export function logarithmCures(fights: readonly PageFight[], diagnosis: Diagnosis): CureCandidate[] {
  const served = fights.filter(({ view }) => {
    const { isPerspective, takesLogarithm, depth, library } = diagnosis.views[view];
    return isPerspective && takesLogarithm && depth === 'standard' && library !== 'in use';
  });
  const canvases = canvasesOf(served, diagnosis);
  if (canvases.length === 0) return [];
  return [
    {
      name: 'logarithmicDepthBuffer',
      summary:
        'Use three.js’s logarithmic depth buffer. Hidden pixels are then shaded too, and polygonOffset does nothing.',
      code: canvases.flatMap((canvas) => [
        ...headingFor(canvas, diagnosis),
        'new THREE.WebGLRenderer({ logarithmicDepthBuffer: true }); // add it to the options that you have',
      ]),
      changes: canvases.map((canvas) => ({ kind: 'logarithm', canvas })),
    },
  ];
}

/** It serves every fight but jitter, so it takes the place of any other cure for those. */
export function libraryCures(diagnosis: Diagnosis, strategy: string, coplanar: boolean): CureCandidate[] {
  const { views, objects } = diagnosis;
  const fights = diagnosis.fights.filter(
    ({ cause, view }) => cause !== 'jitter' && views[view].library === 'possible',
  );
  const canvases = canvasesOf(fights, diagnosis);
  if (canvases.length === 0) return [];
  // Each floor goes before its rug.
  const buried = new Set(
    fights.filter(({ isBuried }) => isBuried && coplanar).map(({ members }) => members[1]),
  );
  const gain = coplanar ? 'Of faces in one plane it shows the later' : 'Its depth buffer is finer';
  const cost = `It adds about 65 KB to a bundle, and a buffer of its own${coplanar ? ', and searches the geometry in its first frame' : ''}.`;
  return [
    {
      name: 'the library',
      summary: `Plain three.js was not enough, so use the planet-depth library. ${gain}. ${cost}`,
      code: [
        "import { DepthRenderer } from 'planet-depth-core';",
        ...canvases.flatMap((canvas) => [
          ...headingFor(canvas, diagnosis),
          `new DepthRenderer(renderer, { strategy: '${strategy}'${coplanar ? ", coplanar: 'last'" : ''} }).install();`,
        ]),
        ...[...buried].map(
          (object) => `${codeFor(objects[object])}.renderOrder -= 1;${commentFor(objects[object])}`,
        ),
      ],
      changes: [
        ...canvases.map((canvas) => ({ kind: 'library', canvas, strategy, coplanar }) as const),
        ...[...buried].map((object) => ({ kind: 'lower', object }) as const),
      ],
      needsLibrary: true,
    },
  ];
}
