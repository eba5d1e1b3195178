import type { Mesh, PerspectiveCamera, WebGLRenderer } from 'three';
import { DepthRenderer, recentre } from '../depth/index.js';
import { DerivedMaterials } from '../depth/three/DerivedMaterials.js';
import type { Finding } from './describeFight.js';
import { examine, sharesNow } from './examine.js';
import { findContests, NothingInView } from './findContests.js';
import type { Picture } from './overlay.js';
import { override } from './override.js';
import { MOST_FIGHTS, type Cure, type Diagnosis } from './protocol.js';
import { PassFinder } from './PassFinder.js';
import { drawFromTheEye } from './nearOrigin.js';
import { remember } from './remember.js';
import { StandInCanvas } from './StandInCanvas.js';
import { SurfacePass } from './SurfacePass.js';

/** Opaque magenta, as bytes in a Uint32Array. */
const MARK = 0xffff00ff;
/** Each takes as long to examine as a page with one. */
const MOST_VIEWS = 4;

/** Examines one of a page's renderers, and applies cures to it. */
export class Examiner {
  readonly finder: PassFinder;
  private readonly standIn: StandInCanvas;
  private library: DepthRenderer | null = null;
  private undoCure: (() => void)[] = [];
  private findings: Finding[] = [];
  private size = { width: 0, height: 0 };

  constructor(readonly renderer: WebGLRenderer) {
    this.standIn = new StandInCanvas(renderer);
    this.finder = new PassFinder(renderer);
  }

  /** Examines each view in turn, until one has a fight. `onExamined` is called within the page's own frame. */
  async diagnose(onExamined: () => void): Promise<Diagnosis> {
    const { finder } = this;
    finder.chosen = 0;
    let result = await this.examineChosen(onExamined);
    while (
      result.pairs === 0 &&
      result.skipped.length === 0 &&
      finder.chosen < Math.min(result.views, MOST_VIEWS) - 1
    ) {
      finder.chosen++;
      const viewsLeft = result.viewsLeft - 1;
      result = await this.examineChosen(onExamined).catch((error: Error) =>
        error instanceof NothingInView ? { ...result, viewsLeft } : Promise.reject(error),
      );
    }
    return result;
  }

  private examineChosen(onExamined: () => void): Promise<Diagnosis> {
    return this.withPass((pass) => {
      const { findings, diagnosis } = examine(pass, this.finder);
      this.findings = findings;
      this.size = { width: pass.width, height: pass.height };
      if (findings.length > 0) onExamined();
      return diagnosis;
    });
  }

  /** The picture is there only if the page draws no more, and so will not show the cure by itself. */
  examineAgain(onExamined: () => void): Promise<{ shares: (number | null)[]; picture: Picture | null }> {
    return this.withPass((pass, isIdle) => {
      const frame = findContests(pass);
      const { colours } = frame;
      onExamined();
      return {
        shares: sharesNow(pass, frame, this.findings),
        picture: isIdle ? { width: pass.width, height: pass.height, pixels: colours } : null,
      };
    });
  }

  marks(): Picture {
    const pixels = new Uint32Array(this.size.width * this.size.height);
    for (const finding of this.findings) for (const at of finding.pixels) pixels[at] = MARK;
    return { ...this.size, pixels };
  }

  /** In place of any earlier cure. It is applied once, as pasted code would be. */
  apply(cure: Cure | null): void {
    for (const undo of this.undoCure.splice(0).reverse()) undo();
    const { main } = this.finder;
    const listed = this.findings.slice(0, MOST_FIGHTS);
    if (cure?.kind === 'library') {
      const library = new DepthRenderer(this.renderer, {
        strategy: cure.strategy,
        coplanar: cure.coplanar ? 'last' : 'off',
      });
      this.library = library.install();
      this.finder.wrapRender();
      const toLower = new Set(
        listed.filter(({ isBuried }) => isBuried && cure.coplanar).map(({ objects }) => objects[1]),
      );
      for (const object of toLower)
        this.undoCure.push(override(object, { renderOrder: object.renderOrder - 1 }));
      this.undoCure.push(
        () => library.dispose(),
        () => (this.library = null),
      );
    } else if (cure?.kind === 'planes' && main) {
      const camera = main.camera as PerspectiveCamera;
      this.undoCure.push(
        () => camera.updateProjectionMatrix(),
        override(camera, { near: cure.near, far: cure.far }),
      );
      camera.updateProjectionMatrix();
    } else if (cure?.kind === 'recentre' && main) {
      main.scene.traverse((object) => this.undoCure.push(remember(object)));
      recentre(main.scene);
    } else if (cure?.kind === 'origin') {
      this.undoCure.push(override(this.finder, { around: drawFromTheEye }));
    } else if (cure?.kind === 'offset' && main) {
      const underneath = listed
        .filter(({ fight }) => fight.cause === 'coplanar')
        .flatMap(({ objects }) => (objects[1] as Mesh).material);
      for (const material of underneath)
        this.undoCure.push(
          override(material, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 4 }),
        );
    }
  }

  private withPass<T>(task: (pass: SurfacePass, isIdle: boolean) => T): Promise<T> {
    const { renderer, finder, standIn } = this;
    return finder.atMainPass((main, isIdle) => {
      const materials = new DerivedMaterials(renderer);
      const pass = new SurfacePass(finder, main, materials, this.library);
      try {
        const result = standIn.during(main.format, () => pass.use(() => task(pass, isIdle)));
        if (renderer.getContext().isContextLost()) throw new Error('It lost its WebGL context.');
        return result;
      } finally {
        materials.dispose();
      }
    });
  }
}
