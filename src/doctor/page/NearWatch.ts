import type { Camera, PerspectiveCamera } from 'three';

/** Far too little to show, but not lost in float64. */
const NUDGE = 1 + 1e-13;

/** Finds out whether a page sets a camera's near anew in every frame, which would undo a cure that is pasted in once. */
export class NearWatch {
  private readonly nudged = new Map<PerspectiveCamera, number>();
  private readonly overwritten = new WeakSet<Camera>();

  isSetByPage(camera: Camera): boolean {
    return this.overwritten.has(camera);
  }

  /** After a frame. */
  nudge(cameras: Iterable<Camera>): void {
    for (const camera of cameras as Iterable<PerspectiveCamera>) {
      if (!camera.isPerspectiveCamera || this.nudged.has(camera)) continue;
      this.nudged.set(camera, camera.near);
      camera.near *= NUDGE;
    }
  }

  /** Before the next: takes each nudge back, if it is still there. */
  check(): void {
    for (const [camera, near] of this.nudged) {
      if (camera.near === near * NUDGE) {
        camera.near = near;
        this.overwritten.delete(camera);
      } else this.overwritten.add(camera);
    }
    this.nudged.clear();
  }
}
