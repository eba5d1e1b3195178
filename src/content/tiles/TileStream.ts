import { Matrix4, Vector3 } from 'three';
import { DEGREE } from '../../common/maths.js';
import type { Viewpoint } from '../../world/Viewpoint.js';
import { MEGABYTE } from './bytes.js';
import type { Tile, ViewError } from './upstream/internals.js';
import { TileStore } from './TileStore.js';

/** A tile gives way to its children when its error would cover more pixels than this. */
const ERROR_PIXELS = 8;
/** The ways to keep a view within the memory bound: the first steps halve its detail, and the rest trim its edges. */
const COARSER_STEPS = 3;
const LAST_STEP = 15;
const TRIM = 0.75;
/** The test for the horizon needs a middle that is near the surface. */
const LARGEST_HIDDEN = 1e6;

const frame = new Matrix4();
const offset = new Vector3();

/** Chooses the tiles of a view. Once none is on its way, the choice depends on the view alone. */
export class TileStream extends TileStore {
  /** The most that the tiles of one view may take, decoded. Unused ones are kept while all take half of it. */
  memoryLimit = 256 * MEGABYTE;
  override errorTarget = ERROR_PIXELS;
  private step = 0;
  private view!: Viewpoint;
  private readonly toEarth = new Matrix4();
  private readonly eye = new Vector3();
  private readonly ahead = new Vector3();
  private isOnEarth = false;
  private wanted: Tile[] = [];

  /** What the last view gave up to keep within the bound. */
  get reduction(): 'nothing' | 'detail' | 'edges' {
    return this.step === 0 ? 'nothing' : this.step <= COARSER_STEPS ? 'detail' : 'edges';
  }

  /** `toEarth` places the tileset; it `isOnEarth` if that is its true place. */
  choose(view: Viewpoint, toEarth: Matrix4, isOnEarth: boolean): void {
    const { lruCache } = this;
    this.view = view;
    this.isOnEarth = isOnEarth;
    this.toEarth.copy(toEarth);
    this.eye.copy(view.eye).applyMatrix4(frame.copy(toEarth).invert());
    this.ahead.set(0, 0, -1).applyQuaternion(view.camera.quaternion).transformDirection(frame);
    // 3d-tiles-renderer would go by the projection matrix, which a long lens leaves too few digits. It only needs to have one.
    this.setCamera(view.camera);
    this.setResolution(view.camera, 1, 1);
    for (this.step = 0; ; this.step++) {
      this.wanted = [];
      this.update();
      let bytes = 0;
      for (const tile of this.usedSet)
        if (tile.internal.hasContent)
          bytes += lruCache.getMemoryUsage(tile) || this.calculateBytesUsed(tile, null);
      if (bytes <= this.memoryLimit) break;
      if (this.step < LAST_STEP) continue;
      this.wanted = [];
      break;
    }
    for (const tile of [...this.loadingTiles]) if (!lruCache.isUsed(tile)) lruCache.remove(tile);
    for (const tile of this.wanted) void this.fetchTile(tile);
    lruCache.minBytesSize = this.memoryLimit / 2;
  }

  /** Settles when the tile is in, or has failed. */
  fetchTile(tile: Tile): Promise<void> | undefined {
    return super.requestTileContents(tile);
  }

  /** Nothing is asked for until the view is known to fit. */
  override requestTileContents(tile: Tile): undefined {
    this.wanted.push(tile);
  }

  override calculateTileViewError(tile: Tile, result: ViewError): void {
    const distance = tile.engineData.boundingVolume.distanceToPoint(this.eye);
    const coarsening = tile.info.isEmptySoFar ? 1 : 2 ** Math.min(this.step, COARSER_STEPS);
    const isStuck =
      tile.refine === 'REPLACE' && tile.children.length > 0 && !tile.children.some(this.isRequested);
    result.distanceFromCamera = distance;
    result.inView = this.isRequested(tile) && this.sees(tile);
    result.error = isStuck
      ? 0
      : tile.geometricError / (Math.max(distance, 1e-9) * this.view.pixelAngle * coarsening);
  }

  private readonly isRequested = ({ info }: Tile) => !info?.requestVolume?.distanceToPoint(this.eye);

  private sees({ info }: Tile): boolean {
    const { view } = this;
    const { radius } = info;
    if (!view.sees(frame.multiplyMatrices(this.toEarth, info.frame), info.box)) return false;
    if (this.isOnEarth && radius < LARGEST_HIDDEN && view.isBeyondHorizon(frame, radius, info.top))
      return false;
    if (
      this.step <= COARSER_STEPS ||
      offset.setFromMatrixPosition(info.frame).sub(this.eye).length() <= radius
    )
      return true;
    const { fov, aspect } = view.camera;
    const reach = Math.tan((fov * DEGREE) / 2) * Math.hypot(aspect, 1) * TRIM ** (this.step - COARSER_STEPS);
    const along = offset.dot(this.ahead);
    return offset.cross(this.ahead).length() <= reach * along + radius;
  }
}
