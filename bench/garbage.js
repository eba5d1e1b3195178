const SAMPLED_FRAMES = 100;
/** Until the optimiser has been through the code, it boxes every number. */
const WARM_UP_FRAMES = 1200;

const scriptBytes = ({ callFrame, selfSize, children }) =>
  children.reduce((sum, child) => sum + scriptBytes(child), callFrame.url ? selfSize : 0);

/** Bytes allocated per frame of `deep-space`, by Chromium's sampling heap profiler: ours, and stock three.js. */
export async function measureGarbage(page) {
  const client = await page.createCDPSession();
  const draw = (...args) => page.evaluate((...values) => window.bench.repeat(...values), ...args);
  const bytes = {};
  for (const strategy of ['reversed-float', 'fitted', 'stock']) {
    await draw(strategy, WARM_UP_FRAMES);
    await client.send('HeapProfiler.startSampling', {
      samplingInterval: 128,
      includeObjectsCollectedByMinorGC: true,
      includeObjectsCollectedByMajorGC: true,
    });
    await draw(strategy, SAMPLED_FRAMES);
    const { profile } = await client.send('HeapProfiler.stopSampling');
    bytes[strategy] = Math.round(scriptBytes(profile.head) / SAMPLED_FRAMES);
  }
  return bytes;
}
