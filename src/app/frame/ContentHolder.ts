import { Light, type Mesh, type Object3D } from 'three';
import type { UserModel } from '../content/model/UserModel.js';
import type { Tileset } from '../content/tiles/Tileset.js';
import type { Viewpoint } from '../world/Viewpoint.js';
import type { World } from '../world/World.js';
import type { SceneLayout } from './SceneLayout.js';

/** Owns the user's model or tileset, and keeps it in the world's scene. */
export class ContentHolder {
  private held: UserModel | Tileset | null = null;
  /** The layout that placed the current content; null until the content is placed. */
  private sceneLayout: SceneLayout | null = null;

  /** `onChange` is called when more of a tileset can be drawn. */
  constructor(
    private readonly world: World,
    private readonly view: Viewpoint,
    private readonly onChange: () => void,
  ) {}

  get current(): UserModel | Tileset | null {
    return this.held;
  }

  get model(): UserModel | null {
    return this.held?.kind === 'model' ? this.held : null;
  }

  get tileset(): Tileset | null {
    return this.held?.kind === 'tiles' ? this.held : null;
  }

  get isSettled(): boolean {
    return !this.held || !this.sceneLayout || this.held.isSettled;
  }

  /** Its meshes that now take part in the depth test. */
  get surfaces(): readonly Mesh[] {
    return this.held?.root.visible ? this.held.meshes : [];
  }

  /** Whether it now shows any, which the referee does not judge. */
  get showsPointsOrLines(): boolean {
    return this.held !== null && this.held.root.visible && this.held.hasPointsOrLines;
  }

  get lights(): Light[] {
    return this.held?.root.children.filter((child) => child instanceof Light) ?? [];
  }

  /** Whether it was last placed over the planet, and not in it. */
  get isOverPlanet(): boolean {
    return this.sceneLayout?.placement?.isOverPlanet ?? false;
  }

  /** What to draw after the planet, in a render of its own. */
  get rootOverPlanet(): Object3D | null {
    return this.isOverPlanet && this.held?.root.visible ? this.held.root : null;
  }

  /** The copyright notices of the content as it was last shown, in one line. */
  get credits(): string {
    return this.held?.credits.join(' · ') ?? '';
  }

  /** Takes the content out of the scene, and hands it over whole. */
  release(): UserModel | Tileset | null {
    const { held } = this;
    held?.root.removeFromParent();
    this.held = this.sceneLayout = null;
    return held;
  }

  /** Disposes of what was there. The new content shows once a scene layout has placed it. */
  replace(content: UserModel | Tileset | null): void {
    this.release()?.dispose();
    this.held = content;
    if (!content) return;
    content.root.visible = false;
    this.world.scene.add(content.root);
    if (content.kind === 'tiles') content.onChange = () => this.tilesArrived();
  }

  /** Places it around the viewpoint as that now stands. A scene layout that is made without it hides it. */
  arrange(sceneLayout: SceneLayout): void {
    const { held, view, world } = this;
    const { placement, scenery } = sceneLayout;
    if (!held) return;
    if (placement?.content !== held) {
      held.root.visible = false;
      this.sceneLayout = null;
      return;
    }
    this.sceneLayout = sceneLayout;
    held.setPlacement(placement.frame, placement.unit);
    held.place(view, scenery.showsPlanet ? world.environment.uniforms.sun.value : null);
    const { site } = scenery;
    const isBeyondHorizon = site !== null && view.isBeyondHorizon(site.frame, 2 * site.radius, site.top);
    held.root.visible = !isBeyondHorizon && !scenery.blueprint;
  }

  /** Choosing again at once, without waiting for a frame, asks for the next tiles sooner. */
  private tilesArrived(): void {
    if (this.sceneLayout) this.arrange(this.sceneLayout);
    this.onChange();
  }
}
