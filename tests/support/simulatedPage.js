import { onTestFinished, vi } from 'vitest';
import { FrameLoop } from '../../src/app/page/FrameLoop.ts';
import { describeFrame } from '../../src/app/frame/FrameDescription.ts';
import { readLinkStrictly } from '../../src/app/state/link.ts';

const SIZE = { clientWidth: 3840, clientHeight: 2160 };
const SURROUNDINGS = {
  content: null,
  ground: { heightAt: () => 0 },
  autoQuality: 'high',
  hasMsaaAtHigh: true,
};

/**
 * The page's frame loop, on a fake clock and a simulated GPU. The GPU takes `gpu.pixelMs` for a full frame, in
 * proportion to its pixels, and `gpu.fixedMs` besides. Its fences are seen `gpu.latencyMs` after that.
 */
export function simulatedPage(link, { hertz = 60, ...times }) {
  vi.useFakeTimers();
  onTestFinished(() => (vi.useRealTimers(), vi.unstubAllGlobals()));
  const gpu = { pixelMs: 0, fixedMs: 0, latencyMs: 0, hitchMs: 0, ...times };
  const period = 1000 / hertz;
  const now = () => performance.now();
  const nextTick = () => Math.ceil((Math.floor(now() / period + 1e-6) + 1) * period) - now();
  vi.stubGlobal('requestAnimationFrame', (tick) => (setTimeout(tick, nextTick()), 1));
  vi.stubGlobal('ResizeObserver', function () {
    this.observe = () => {};
  });
  vi.stubGlobal('devicePixelRatio', 1);
  vi.stubGlobal('getComputedStyle', () => ({ getPropertyValue: () => '0' }));

  let freeAt = 0;
  const canvas = { ...SIZE, addEventListener() {} };
  const gl = {
    canvas,
    SIGNALED: true,
    fenceSync: () => ({ doneAt: freeAt + gpu.latencyMs }),
    getSyncParameter: ({ doneAt }) => now() >= doneAt,
    deleteSync() {},
    flush() {},
  };
  function draw({ width }) {
    freeAt =
      Math.max(freeAt, now()) + gpu.fixedMs + gpu.hitchMs + gpu.pixelMs * (width / SIZE.clientWidth) ** 2;
    gpu.hitchMs = 0;
    return freeAt - now();
  }
  const engine = {
    canvas,
    gpu: { renderer: { getContext: () => gl }, maxSide: 8192 },
    world: { streamer: { setFadeStep() {} } },
    liveScene: { isSettled: true, aim() {} },
    painter: { draw, timeDraw: draw },
    describeFrame: (state, frameOptions) => describeFrame(state, SURROUNDINGS, frameOptions),
  };
  const page = { gpu, isFlying: false, overloads: 0, frames: [] };
  page.loop = new FrameLoop(
    engine,
    { state: readLinkStrictly(link) },
    {
      advance: () => page.isFlying && (page.loop.cameraMoved(), true),
      isScripted: () => page.isFlying,
      fitsLens: () => true,
      scoresFor: () => null,
      onFrame: () => page.frames.push({ scale: page.loop.scale, frameMs: page.loop.frameMs }),
      onOverload: () => page.overloads++,
      onRest() {},
    },
  );
  /** Returns the frames that were drawn in that time. */
  page.run = (seconds) => {
    page.frames = [];
    page.loop.wake();
    vi.advanceTimersByTime(1000 * seconds);
    return page.frames;
  };
  page.fly = (seconds) => ((page.isFlying = true), page.run(seconds));
  return page;
}
