import { Raycaster, Vector2, Vector3, type Mesh } from 'three';
import { distanceToSurface } from '../world/ellipsoid.js';
import { cloudCoverAt } from '../world/planet/cloudCoverAt.js';
import { isCloud, type PartMesh } from '../world/streaming/LodNode.js';
import type { Viewpoint } from '../world/Viewpoint.js';
import type { World } from '../world/World.js';
import type { ContentHolder } from './ContentHolder.js';

/** Under this weather, what lies behind a cloud shows more than the cloud does. */
const THIN_CLOUD = 0.5;

/** Casts rays into the scene as it was last aimed. A point of the picture is given from −1 to 1, with y up. */
export class Picker {
  private readonly raycaster = new Raycaster();

  constructor(
    private readonly world: Pick<World, 'surfaces' | 'spacecraft'>,
    private readonly content: Pick<ContentHolder, 'surfaces' | 'isOverPlanet'>,
    private readonly view: Viewpoint,
  ) {}

  /** Metres to the solid surface under a point; sets `direction` too. */
  distanceAt(x: number, y: number, direction = new Vector3()): number {
    const { raycaster, view, world, content } = this;
    raycaster.setFromCamera(new Vector2(x, y), view.camera);
    direction.copy(raycaster.ray.direction);
    const toContent = this.distanceTo(content.surfaces);
    if (content.isOverPlanet && toContent < Infinity) return toContent;
    const solids = world.surfaces.filter((mesh) => !isCloud(mesh) && mesh !== world.spacecraft);
    const nearest = Math.min(toContent, this.distanceTo(solids));
    return nearest < Infinity ? nearest : distanceToSurface(view.eye, direction, 0);
  }

  /** The cloud tiles that cover a point, but are too thin there to be seen. */
  clearCloudsAt(x: number, y: number): Mesh[] {
    const { raycaster, view, world } = this;
    if (this.content.isOverPlanet) return [];
    raycaster.setFromCamera(new Vector2(x, y), view.camera);
    return raycaster
      .intersectObjects<PartMesh>(world.surfaces.filter(isCloud), false)
      .filter((hit) => cloudCoverAt(hit) < THIN_CLOUD)
      .map(({ object }) => object);
  }

  private distanceTo(meshes: readonly Mesh[]): number {
    for (const { geometry } of meshes) if (!geometry.boundingBox) geometry.computeBoundingBox();
    return this.raycaster.intersectObjects([...meshes], false)[0]?.distance ?? Infinity;
  }
}
