/* The script that `planet-depth doctor` puts into a page, ahead of the page's own. */
import type { WebGLRenderer } from 'three';
import { DepthRenderer, type DepthRendererOptions } from '../../library/index.js';
import { isWebGLRenderer } from '../../library/three/version.js';
import { Toolbar } from './Toolbar.js';
import { detect } from './detect.js';
import { diagnosisOf } from './diagnosisOf.js';
import { tryLater } from './tryLater.js';
import { Snapshot } from './Snapshot.js';
import { measureDevice } from './device.js';
import { RendererInspector } from './RendererInspector.js';
import { motionOf } from './motionOf.js';
import { PageGate } from './PageGate.js';
import { CanvasWatch, watchForOldThree } from './pageHooks.js';
import { GLOBAL, type PageApi } from '../schema.js';
import { Sources } from './source/Sources.js';
import { DiagnosisSession } from './DiagnosisSession.js';

const inspectors: RendererInspector[] = [];
const signs = new Set<string>();
const gate = new PageGate();
const canvases = new CanvasWatch();
const sources = new Sources();
const oldRevision = watchForOldThree();
let session: DiagnosisSession | undefined;
let toolbar: Toolbar | undefined;
let chosenInToolbar: DepthRenderer[] = [];
let isExamineRequested = false;

const isLost = ({ renderer }: RendererInspector) => renderer.getContext().isContextLost();
/** A page may lose on purpose a context that it no longer shows. */
const shownInspectors = () => inspectors.filter(({ renderer }) => canvases.elementOf(renderer.domElement));

/** Without a context nothing that is read means anything, and three.js may throw anywhere. */
function whileAlive<T>(task: () => T): T {
  const alive = inspectors.filter((inspector) => !isLost(inspector) || shownInspectors().includes(inspector));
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

const inSession = <T>(task: (session: DiagnosisSession) => T) =>
  whileAlive(() => {
    if (!session) throw new Error('It was loaded again while it was being examined.');
    return task(session);
  });

/** Puts the library into every renderer, in place of any earlier choice, and draws again for a page that draws on demand. */
function choose(options: DepthRendererOptions | null): void {
  for (const library of chosenInToolbar.splice(0)) library.dispose();
  const drawn = inspectors.filter(({ recorder }) => recorder.frame);
  if (options) chosenInToolbar = drawn.map(({ renderer }) => new DepthRenderer(renderer, options).install());
  for (const { recorder } of drawn) if (!recorder.frame?.hostDepthRange) recorder.replay([]);
}

const api: PageApi = {
  device: measureDevice,

  status() {
    const frames = inspectors.flatMap(({ recorder }) => recorder.frame ?? []);
    const views = frames.flatMap((frame) => frame.views);
    // A bitmap may be a copy of what three.js has drawn off screen.
    const ours = inspectors.map(({ renderer }) => canvases.elementOf(renderer.domElement));
    const foreign = [...canvases.kinds].filter(
      ([canvas, kind]) =>
        canvas.clientWidth > 0 &&
        !ours.includes(canvas) &&
        (kind !== 'bitmaprenderer' || inspectors.length === 0),
    );
    return {
      canvases: frames.length,
      draws: views.reduce((sum, { draws }) => sum + draws, 0),
      motion: motionOf(views),
      foreign: foreign.map(([canvas]) => canvases.labelOf(canvas)),
      signs: [
        ...new Set([
          ...signs,
          ...(inspectors.some(({ recorder }) => recorder.hasDrawn) ? ['three has drawn'] : []),
          ...foreign.map(([, kind]) => kind),
          ...(document.querySelector('canvas') ? ['canvas'] : []),
        ]),
      ],
      oldRevision: oldRevision(),
      isLost: shownInspectors().some(isLost),
      isExamineRequested,
    };
  },

  clearRequest: () => void (isExamineRequested = false),

  diagnose(cameras) {
    gate.hold();
    const detection = whileAlive(() => detect(inspectors, canvases, cameras));
    session?.showHtml();
    session = new DiagnosisSession(detection, canvases);
    session.bringIntoView();
    return diagnosisOf(detection, canvases, sources);
  },

  mark: (numbers) => inSession((session) => session.mark(numbers)),
  tryCure: (changes) => inSession((session) => session.tryCure(changes)),
  tryLater: (changes) => inSession((session) => tryLater(session.detection, changes, gate)),
  show: (changes) => inSession((session) => session.show(changes)),
  crops: ({ fights, changes }) => inSession((session) => session.crops(fights, changes)),

  resume() {
    try {
      session?.end();
      for (const inspector of inspectors) inspector.freeMaterials();
    } finally {
      session = undefined;
      gate.release();
    }
  },

  showToolbar(message) {
    toolbar ??= new Toolbar(choose, () => {
      choose(null);
      isExamineRequested = true;
    });
    toolbar.show(message);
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
  if (isWebGl2) inspectors.push(new RendererInspector(detail, gate));
});
// A page that calls its own DepthRenderer has to be replayed through that.
devtools.addEventListener('planet-depth', (event) => {
  const { detail: renderCaller } = event as CustomEvent<DepthRenderer>;
  const recorder = inspectors.find(({ renderer }) => renderer === renderCaller.renderer)?.recorder;
  const render = renderCaller.render.bind(renderCaller);
  renderCaller.render = (scene, camera) => {
    const before = recorder && new Snapshot().set(recorder, { renderCaller });
    try {
      render(scene, camera);
    } finally {
      before?.restore();
    }
  };
});
// Our own copy of three.js has left its mark, which would make the page's warn of two.
Reflect.deleteProperty(window, '__THREE__');
Object.assign(window, { __THREE_DEVTOOLS__: devtools });
Object.defineProperty(window, GLOBAL, { value: api });
