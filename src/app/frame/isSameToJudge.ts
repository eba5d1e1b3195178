import { Matrix4 } from 'three';
import type { FrameDescription } from './FrameDescription.js';

/** Plain data and matrices are compared by value, and anything else, such as a user's model, by identity. */
function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof Matrix4 && b instanceof Matrix4) return a.equals(b);
  const isPlain = (value: unknown): value is Record<string, unknown> =>
    Array.isArray(value) || (value instanceof Object && value.constructor === Object);
  if (!isPlain(a) || !isPlain(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isEqual(a[key], b[key]));
}

/**
 * A frame without what cannot change a verdict. Whatever is added to a pane later counts, until it is named here.
 * A drifting picture is judged at one moment, so only whether it drifts is kept.
 */
const judgedPartOf = ({ state, panes }: FrameDescription) => ({
  drifts: state.drift,
  panes: panes.map((pane) => ({
    ...pane,
    shown: null,
    overlay: null,
    samples: null,
    sceneLayout: { ...pane.sceneLayout, drift: null, scenery: { ...pane.sceneLayout.scenery, hour: null } },
  })),
});

/** Whether what the referee has said of one frame holds for another. */
export const isSameToJudge = (a: FrameDescription, b: FrameDescription) =>
  a === b || isEqual(judgedPartOf(a), judgedPartOf(b));
