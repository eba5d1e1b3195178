/* The script that `planet-depth doctor` puts into a page, ahead of the page's own. */
import type { WebGLRenderer } from 'three';
import { DepthRenderer, type DepthRendererOptions } from '../../library/index.js';
import { isWebGLRenderer } from '../../library/three/version.js';
import { Bar } from './Bar.js';
import { measureDevice } from './device.js';
import { Examiner } from './Examiner.js';
import { motionOf } from './motionOf.js';
import { override } from './override.js';
import { PageGate } from './PageGate.js';
import { CanvasWatch, watchForOldThree } from './pageHooks.js';
import { GLOBAL, type PageApi } from '../schema.js';
import { Sources } from './source/Sources.js';
import { Visit } from './Visit.js';

const examiners: Examiner[] = [];
const signs = new Set<string>();
const gate = new PageGate();
const canvases = new CanvasWatch();
const sources = new Sources();
const oldRevision = watchForOldThree();
let visit: Visit | undefined;
let bar: Bar | undefined;
let chosenInBar: DepthRenderer[] = [];
let isAsked = false;

const isLost = ({ renderer }: Examiner) => renderer.getContext().isContextLost();
/** A page may lose on purpose a context that it no longer shows. */
const shownExaminers = () => examiners.filter(({ renderer }) => canvases.elementOf(renderer.domElement));

/** Without a context nothing that is read means anything, and three.js may throw anywhere. */
function whileAlive<T>(task: () => T): T {
  const alive = examiners.filter((examiner) => !isLost(examiner) || shownExaminers().includes(examiner));
  let outcome: { result: T } | { error: unknown };
  try {
    outcome = { result: task() };
  } catch (error) {
    outcome = { error };
  }
  if (alive.some(isLost))
    throw new Error('It lost its WebGL context while it was being examined. Try a smaller --size.');
  if ('error' in outcome) throw outcome.error;
  return outcome.result;
}

const inVisit = <T>(task: (visit: Visit) => T) =>
  whileAlive(() => {
    if (!visit) throw new Error('It was loaded again while it was being examined.');
    return task(visit);
  });

/** Puts the library into every renderer, in place of any earlier choice, and draws again for a page that draws on demand. */
function choose(options: DepthRendererOptions | null): void {
  for (const library of chosenInBar.splice(0)) library.dispose();
  const drawn = examiners.filter(({ recorder }) => recorder.frame);
  if (options) chosenInBar = drawn.map(({ renderer }) => new DepthRenderer(renderer, options).install());
  for (const { recorder } of drawn) if (!recorder.frame?.hostRange) recorder.replay([]);
}

const api: PageApi = {
  device: measureDevice,

  status() {
    const frames = examiners.flatMap(({ recorder }) => recorder.frame ?? []);
    const views = frames.flatMap((frame) => frame.views);
    if (examiners.some(({ recorder }) => recorder.hasDrawn)) signs.add('three has drawn');
    // A bitmap may be a copy of what three.js has drawn off screen.
    const ours = examiners.map(({ renderer }) => canvases.elementOf(renderer.domElement));
    const foreign = [...canvases.kinds].filter(
      ([canvas, kind]) =>
        canvas.clientWidth > 0 &&
        !ours.includes(canvas) &&
        (kind !== 'bitmaprenderer' || examiners.length === 0),
    );
    const status = {
      canvases: frames.length,
      draws: views.reduce((sum, { draws }) => sum + draws, 0),
      motion: motionOf(views),
      foreign: foreign.map(([canvas]) => canvases.labelOf(canvas)),
      signs: [
        ...new Set([
          ...signs,
          ...foreign.map(([, kind]) => kind),
          ...(document.querySelector('canvas') ? ['canvas'] : []),
        ]),
      ],
      oldRevision: oldRevision(),
      isLost: shownExaminers().some(isLost),
      isAsked,
    };
    isAsked = false;
    return status;
  },

  diagnose({ explores }) {
    gate.hold();
    visit = whileAlive(() => new Visit(examiners, canvases, explores));
    visit.bringIntoView();
    return visit.diagnosis(sources);
  },

  mark: (numbers) => inVisit((visit) => visit.mark(numbers)),
  tryCure: (changes) => inVisit((visit) => visit.tryCure(changes)),
  show: (changes) => inVisit((visit) => visit.show(changes)),
  crops: (changes) => inVisit((visit) => visit.crops(changes)),

  resume() {
    try {
      visit?.end();
      for (const examiner of examiners) examiner.freeMaterials();
    } finally {
      visit = undefined;
      gate.release();
    }
  },

  showBar(message) {
    bar ??= new Bar(choose, () => {
      choose(null);
      isAsked = true;
    });
    bar.show(message);
  },
};

// three.js announces itself and every renderer to this, in minified bundles too.
const devtools = new EventTarget();
devtools.addEventListener('register', () => signs.add('three loaded'));
devtools.addEventListener('observe', (event) => {
  const { detail } = event as CustomEvent<WebGLRenderer & { isWebGPURenderer?: boolean }>;
  if (detail?.isWebGPURenderer) signs.add('webgpu');
  if (!isWebGLRenderer(detail)) return;
  const isWebGl2 = 'drawBuffers' in detail.getContext();
  signs.add(isWebGl2 ? 'three' : 'three on WebGL1');
  if (isWebGl2) examiners.push(new Examiner(detail, gate));
});
// A page that calls its own DepthRenderer has to be replayed through that.
devtools.addEventListener('planet-depth', (event) => {
  const { detail: drawer } = event as CustomEvent<DepthRenderer>;
  const recorder = examiners.find(({ renderer }) => renderer === drawer.renderer)?.recorder;
  const render = drawer.render.bind(drawer);
  drawer.render = (scene, camera) => {
    const undo = recorder && override(recorder, { drawer });
    try {
      render(scene, camera);
    } finally {
      undo?.();
    }
  };
});
// Our own copy of three.js has left its mark, which would make the page's warn of two.
Reflect.deleteProperty(window, '__THREE__');
Object.assign(window, { __THREE_DEVTOOLS__: devtools });
Object.defineProperty(window, GLOBAL, { value: api });
