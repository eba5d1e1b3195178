import type { Camera, Material, Object3D, Scene, WebGLRenderer } from 'three';
import { Hook } from './Hook.js';
import { isStandIn } from './withMaterials.js';

/** What takes the place of a renderer's own methods. */
export interface Installed {
  render(scene: Object3D, camera: Camera): void;
  compile(scene: Object3D, camera: Camera, targetScene?: Scene | null): Set<Material>;
  compileAsync(scene: Object3D, camera: Camera, targetScene?: Scene | null): Promise<Object3D>;
}

/**
 * Sends a renderer's `render`, `compile` and `compileAsync` to the last of its users, for as long as it has any.
 * A render from inside a frame does not come here: RendererHooks takes it, and gives it that frame's settings.
 */
export class Installation<User> {
  private users: { readonly user: User; readonly methods: Installed }[] = [];
  private readonly hooks: Pick<Hook<WebGLRenderer, keyof Installed>, 'insert' | 'remove'>[];

  constructor(renderer: WebGLRenderer) {
    this.hooks = (['render', 'compile', 'compileAsync'] as const).map((name) => {
      type Method = (scene: Object3D, ...rest: unknown[]) => unknown;
      const owner = renderer as unknown as Record<typeof name, Method>;
      const hook: Hook<typeof owner, typeof name> = new Hook(owner, name, (scene, ...rest) => {
        const methods = this.users.at(-1)?.methods;
        // A stand-in comes from one of our own compiles, which must reach three.js.
        if (!methods || isStandIn(scene)) return hook.original.call(renderer, scene, ...rest);
        return (methods[name] as Method)(scene, ...rest);
      });
      return hook;
    });
  }

  get current(): User | undefined {
    return this.users.at(-1)?.user;
  }

  add(user: User, methods: Installed): void {
    this.users.push({ user, methods });
    for (const hook of this.hooks) hook.insert();
  }

  remove(user: User): void {
    this.users = this.users.filter((each) => each.user !== user);
    if (this.users.length === 0) for (const hook of this.hooks) hook.remove();
  }
}
