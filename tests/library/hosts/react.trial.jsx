import { GizmoHelper, GizmoViewport } from '@react-three/drei';
import { addAfterEffect, Canvas } from '@react-three/fiber';
import { EffectComposer, N8AO, Vignette } from '@react-three/postprocessing';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Effects } from './recipes/react-three-fiber-with-effects.jsx';
import { App } from './recipes/react-three-fiber.jsx';
import { plates, countPlates } from './scenes.js';

const PARTS = {
  nothing: null,
  GizmoHelper: (
    <GizmoHelper margin={[20, 20]}>
      <GizmoViewport scale={10} axisColors={['gray', 'gray', 'gray']} />
    </GizmoHelper>
  ),
  EffectComposer: (
    <EffectComposer>
      <Vignette darkness={0.1} />
    </EffectComposer>
  ),
  'effects that read depth': (
    <Effects>
      <N8AO aoSamples={4} denoiseSamples={1} intensity={0.1} />
    </Effects>
  ),
};

const Plain = ({ children }) => (
  <Canvas camera={{ near: 0.1, far: 1e8 }} frameloop="demand">
    {children}
  </Canvas>
);

/** Reads the last frame that is drawn, once no more are asked for. */
async function shareIn(Host, part) {
  const element = document.querySelector('#root');
  let [count, lastFrame] = [null, Infinity];
  const stop = addAfterEffect(() => {
    if (!element.querySelector('canvas')) return;
    count = countPlates(element.querySelector('canvas'));
    lastFrame = performance.now();
  });
  const root = createRoot(element);
  root.render(
    <StrictMode>
      <Host>
        <primitive object={plates(4000, 0.05).translateZ(-5000)} />
        {part}
      </Host>
    </StrictMode>,
  );
  while (performance.now() < lastFrame + 700) await new Promise((resolve) => setTimeout(resolve, 50));
  stop();
  root.unmount();
  return count;
}

export const fight = async (name) => ({
  without: await shareIn(Plain, PARTS[name === 'effects that read depth' ? 'EffectComposer' : name]),
  with: await shareIn(App, PARTS[name]),
});
