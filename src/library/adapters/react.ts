import { useThree } from '@react-three/fiber';
import { useLayoutEffect, useRef } from 'react';
import { DepthRenderer, type DepthRendererOptions } from '../index.js';

export type DepthProps<Text extends string = string> = DepthRendererOptions<Text>;

/** Inside a `<Canvas>`: everything that its renderer draws goes through a depth strategy. */
export function Depth<Text extends string = string>({
  strategy,
  samples,
  shadows = false,
  coplanar = 'off',
  onWarning,
}: DepthProps<Text>): null {
  const renderer = useThree((state) => state.gl);
  const invalidate = useThree((state) => state.invalidate);
  const live = useRef<{ depth?: DepthRenderer; onWarning?: DepthProps['onWarning'] }>({}).current;

  useLayoutEffect(() => {
    const warn = (message: string) =>
      (live.onWarning ?? ((text) => console.warn(`planet-depth: ${text}`)))(message);
    const depth = (live.depth = new DepthRenderer(renderer, { onWarning: warn }).install());
    return () => {
      depth.dispose();
      invalidate();
    };
  }, [renderer, invalidate, live]);

  useLayoutEffect(() => void (live.onWarning = onWarning), [onWarning, live]);

  useLayoutEffect(() => {
    const { depth } = live;
    if (!depth) return;
    depth.setStrategy<string>(strategy ?? 'reversed-float');
    depth.samples = samples;
    depth.shadows = shadows;
    depth.coplanar = coplanar;
    invalidate();
  }, [renderer, invalidate, live, strategy, samples, shadows, coplanar]);

  return null;
}
