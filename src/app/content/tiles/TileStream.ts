import { Matrix4, Vector3 } from 'three';
import { DEGREE } from '../../../common/maths.js';
import type { Viewpoint } from '../../world/Viewpoint.js';
import { MEGABYTE } from './bytes.js';
import type { Tile, ViewError } from './upstream/internals.js';
import { TileStore } from './TileStore.js';

/** A tile gives way to its children when its error would cover more pixels than this. */
const ERROR_PIXELS = 8;
/** To keep a view within the memory limit, the first levels of reduction each halve its detail, and the rest narrow it. */
const LAST_DETAIL_LEVEL = 3;
const LAST_REDUCTION_LEVEL = 15;
const VIEW_CONE_SHRINK = 0.75;
/** The horizon test assumes that a tile's centre is near the surface, which that of a larger one need not be. */
const MAX_HORIZON_CULL_RADIUS = 1e6;

const frame = new Matrix4();
const offset = new Vector3();

/** Chooses the tiles of a view. Once none is on its way, the choice depends on the view alone. */
export class TileStream extends TileStore {
  /** The most that the tiles of one view may take, decoded. Unused ones are kept while all take half of it. */
  memoryLimit = 256 * MEGABYTE;
  override errorTarget = ERROR_PIXELS;
  private reductionLevel = 0;
  private view!: Viewpoint;
  private readonly toEarth = new Matrix4();
  private readonly eye = new Vector3();
  private readonly ahead = new Vector3();
  private isOnEarth = false;
  private wanted: Tile[] = [];

  /** What the last view gave up to keep within the bound. */
  get reduction(): 'nothing' | 'detail' | 'edges' {
    return this.reductionLevel === 0
      ? 'nothing'
      : this.reductionLevel <= LAST_DETAIL_LEVEL
        ? 'detail'
        : 'edges';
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
    for (this.reductionLevel = 0; ; this.reductionLevel++) {
      this.wanted = [];
      this.update();
      if (this.bytesOfAll(this.usedSet) <= this.memoryLimit) break;
      if (this.reductionLevel < LAST_REDUCTION_LEVEL) continue;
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
    const coarsening = tile.info.isEmptySoFar ? 1 : 2 ** Math.min(this.reductionLevel, LAST_DETAIL_LEVEL);
    const hasNoRequestableChild =
      tile.refine === 'REPLACE' && tile.children.length > 0 && !tile.children.some(this.isEyeInRequestVolume);
    result.distanceFromCamera = distance;
    result.inView = this.isEyeInRequestVolume(tile) && this.sees(tile);
    result.error = hasNoRequestableChild
      ? 0
      : tile.geometricError / (Math.max(distance, 1e-9) * this.view.pixelAngle * coarsening);
  }

  private readonly isEyeInRequestVolume = ({ info }: Tile) => !info?.requestVolume?.distanceToPoint(this.eye);

  private sees({ info }: Tile): boolean {
    const { view } = this;
    const { radius } = info;
    if (!view.sees(frame.multiplyMatrices(this.toEarth, info.frame), info.box)) return false;
    if (this.isOnEarth && radius < MAX_HORIZON_CULL_RADIUS && view.isBeyondHorizon(frame, radius, info.top))
      return false;
    if (
      this.reductionLevel <= LAST_DETAIL_LEVEL ||
      offset.setFromMatrixPosition(info.frame).sub(this.eye).length() <= radius
    )
      return true;
    const { fov, aspect } = view.camera;
    const reach =
      Math.tan((fov * DEGREE) / 2) *
      Math.hypot(aspect, 1) *
      VIEW_CONE_SHRINK ** (this.reductionLevel - LAST_DETAIL_LEVEL);
    const along = offset.dot(this.ahead);
    return offset.cross(this.ahead).length() <= reach * along + radius;
  }
}
