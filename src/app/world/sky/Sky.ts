import {
  AdditiveBlending,
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Group,
  Mesh,
  PlaneGeometry,
  Points,
  type Object3D,
  type ShaderMaterial,
} from 'three';
import colourFragment from '../../../../shaders/app/world/sky/colour.frag.glsl?raw';
import cutFragment from '../../../../shaders/app/world/sky/cut.frag.glsl?raw';
import cutVertex from '../../../../shaders/app/world/sky/cut.vert.glsl?raw';
import domeVertex from '../../../../shaders/app/world/sky/dome.vert.glsl?raw';
import starsVertex from '../../../../shaders/app/world/sky/stars.vert.glsl?raw';
import sunFragment from '../../../../shaders/app/world/sky/sun.frag.glsl?raw';
import sunVertex from '../../../../shaders/app/world/sky/sun.vert.glsl?raw';
import type { Environment } from '../Environment.js';
import { worldMaterial } from '../materials.js';
import { hash } from '../../../common/maths.js';

const STARS = 5000;

function starField(): BufferGeometry {
  const position = new Float32Array(3 * STARS);
  for (let i = 0; i < STARS; i++) {
    // A third of them crowd into a band, for a Milky Way. The vector's length is the star's brightness.
    const z = (2 * hash(i, 1) - 1) * (i % 3 ? 1 : 0.2 * hash(i, 4));
    const angle = 2 * Math.PI * hash(i, 2);
    const brightness = 0.14 + 0.86 * hash(i, 3) ** 9;
    const radius = Math.sqrt(1 - z * z);
    position.set(
      [radius * Math.cos(angle), radius * Math.sin(angle), z].map((x) => x * brightness),
      3 * i,
    );
  }
  return new BufferGeometry().setAttribute('position', new BufferAttribute(position, 3)).rotateX(1.1);
}

/** Air, stars and sun. They are a backdrop, drawn first with no depth test, the same under every strategy. */
export class Sky extends Group {
  get air(): Object3D {
    return this.children[0];
  }

  /** What shows where the near plane has cut the ground away. */
  get cut(): Object3D {
    return this.children[3];
  }

  get materials(): ShaderMaterial[] {
    return this.children.map((child) => (child as Mesh).material as ShaderMaterial);
  }

  constructor(environment: Environment) {
    super();
    const backdrop = (name: string, vertexShader: string, fragmentShader: string, adds: boolean) =>
      worldMaterial(environment, {
        name,
        vertexShader,
        fragmentShader,
        depthTest: false,
        depthWrite: false,
        side: DoubleSide,
        ...(adds && { blending: AdditiveBlending }),
      });
    this.add(
      new Mesh(
        new PlaneGeometry(1, 1, 96, 56).translate(0.5, 0.5, 0),
        backdrop('air', domeVertex, colourFragment, false),
      ),
      new Points(starField(), backdrop('stars', starsVertex, colourFragment, true)),
      new Mesh(new PlaneGeometry(2, 2), backdrop('sun', sunVertex, sunFragment, true)),
      new Mesh(new PlaneGeometry(2, 2), backdrop('cut', cutVertex, cutFragment, false)),
    );
    this.children.forEach((child, i) => Object.assign(child, { frustumCulled: false, renderOrder: i - 4 }));
  }
}
