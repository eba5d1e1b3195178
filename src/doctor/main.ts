/* The script that `planet-depth doctor` puts into a page, ahead of the page's own. */
import type { WebGLRenderer } from 'three';
import { isWebGLRenderer } from '../depth/three/version.js';
import { Bar } from './Bar.js';
import { layOver } from './overlay.js';
import { FrameGate, watchContexts } from './pageHooks.js';
import { GLOBAL, type PageApi } from './protocol.js';
import { Examiner } from './Examiner.js';

const examiners: Examiner[] = [];
const signs = new Set<string>();
const gate = new FrameGate();
let overlay: HTMLElement | undefined;
let bar: Bar | undefined;
let examined: Examiner | undefined;
let isAsked = false;

/** In CSS pixels, of which those in view count double. A canvas that is not in the page may be copied to one that is, so it still counts. */
function areaOf({ renderer: { domElement } }: Examiner): number {
  if (!domElement.isConnected) return 1;
  const { left, right, top, bottom } = domElement.getBoundingClientRect();
  const width = Math.min(right, innerWidth) - Math.max(left, 0);
  return (
    1 +
    (right - left) * (bottom - top) +
    Math.max(width, 0) * Math.max(Math.min(bottom, innerHeight) - Math.max(top, 0), 0)
  );
}

/** Of those that have drawn a scene, the one with the largest canvas, and then with the most draws. */
const best = (): Examiner | undefined =>
  examiners
    .filter(({ finder }) => finder.main)
    .sort((a, b) => areaOf(b) - areaOf(a) || (b.finder.main?.draws ?? 0) - (a.finder.main?.draws ?? 0))[0];

function chosen(): Examiner {
  const examiner = examined ?? best();
  if (!examiner) throw new Error('three.js has drawn no scene here yet.');
  return examiner;
}

function labelOf({ domElement }: WebGLRenderer): string {
  const place = [...document.querySelectorAll('canvas')].indexOf(domElement) + 1;
  return `canvas${domElement.id ? ` #${domElement.id}` : place ? ` ${place}` : ''}, ${domElement.width}×${domElement.height}`;
}

function clearOverlay(): void {
  overlay?.remove();
  overlay = undefined;
}

const api: PageApi = {
  status() {
    const examiner = best();
    const status = {
      canvas: examiner
        ? {
            label: labelOf(examiner.renderer),
            area: areaOf(examiner),
            draws: examiner.finder.main?.draws ?? 0,
          }
        : null,
      canvases: Math.max(
        document.querySelectorAll('canvas').length,
        examiners.filter(({ finder }) => finder.main).length,
      ),
      signs: [...signs],
      isLost: (examiner ? [examiner] : examiners).some((each) => each.renderer.getContext().isContextLost()),
      isAsked,
    };
    isAsked = false;
    return status;
  },

  diagnose() {
    examined = best();
    chosen().apply(null);
    chosen().renderer.domElement.scrollIntoView?.({
      block: 'nearest',
      inline: 'nearest',
      behavior: 'instant',
    });
    return chosen().diagnose(() => gate.hold());
  },

  async tryCure(cure) {
    clearOverlay();
    gate.release();
    chosen().apply(cure);
    const { shares, picture } = await chosen().examineAgain(() => gate.hold());
    if (picture) overlay = layOver(chosen().renderer.domElement, picture);
    return shares;
  },

  mark() {
    overlay = layOver(chosen().renderer.domElement, chosen().marks());
  },

  resume() {
    clearOverlay();
    examined?.apply(null);
    examined = undefined;
    gate.release();
  },

  showBar(message) {
    bar ??= new Bar(
      (cure) => {
        chosen().apply(cure);
        chosen().finder.redraw();
      },
      () => {
        best()?.apply(null);
        best()?.finder.redraw();
        isAsked = true;
      },
    );
    bar.show(message);
  },
};

// three.js announces every renderer and scene to this, in minified bundles too.
const devtools = new EventTarget();
devtools.addEventListener('observe', (event) => {
  const { detail } = event as CustomEvent<WebGLRenderer & { isWebGPURenderer?: boolean }>;
  if (detail?.isWebGPURenderer) signs.add('webgpu');
  if (!isWebGLRenderer(detail)) return;
  const isWebGl2 = 'drawBuffers' in detail.getContext();
  signs.add(isWebGl2 ? 'three' : 'three on WebGL1');
  if (isWebGl2) examiners.push(new Examiner(detail));
});
watchContexts((sign) => signs.add(sign));
// Our own copy of three.js has left its mark, which would make the page's warn of two.
Reflect.deleteProperty(window, '__THREE__');
Object.assign(window, { __THREE_DEVTOOLS__: devtools });
Object.defineProperty(window, GLOBAL, { value: api });
