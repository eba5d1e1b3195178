import { DirectionalLight, Euler, MeshStandardMaterial, Quaternion, Vector3, type Material } from 'three';
import { POLE_RADIUS } from '../ellipsoid.js';
import type { Environment } from '../Environment.js';
import type { Viewpoint } from '../Viewpoint.js';
import { studioSurroundings } from './studioLight.js';

/** The key light of the studio, in the camera's axes. */
const KEY_LIGHT = new Vector3(-0.55, 0.6, 0.58);
/** The studio stays level while the camera looks down at the model. */
const STUDIO_TILT = new Quaternion().setFromAxisAngle(new Vector3(1, 0, 0), 0.5);
const STUDIO_UP = new Vector3(0, 1, 0);

/** One for all guests, since three.js takes a while to blur it for rough materials. */
const surroundings = studioSurroundings();
const turn = new Quaternion();
const up = new Vector3();

/** The light on a user's content: the sun and a studio that stands level, or a key light and one that turns with the camera. */
export class GuestLight extends DirectionalLight {
  private readonly surroundingsTurn = new Euler();

  constructor() {
    super(0xfff6e8, 1.2);
  }

  shineOn(material: Material): void {
    if (material instanceof MeshStandardMaterial)
      Object.assign(material, { envMap: surroundings, envMapRotation: this.surroundingsTurn });
  }

  /** `centre` is the guest's, Earth-centred. */
  follow({ camera, eye }: Viewpoint, environment: Environment | null, centre: Readonly<Vector3>): void {
    if (environment) {
      this.position.copy(environment.uniforms.sun.value);
      // A guest as large as the Earth has no one way up.
      turn.setFromUnitVectors(
        STUDIO_UP,
        up.copy(centre.length() < 0.9 * POLE_RADIUS ? eye : centre).normalize(),
      );
    } else {
      this.position.copy(KEY_LIGHT).applyQuaternion(camera.quaternion);
      turn.multiplyQuaternions(camera.quaternion, STUDIO_TILT);
    }
    this.surroundingsTurn.setFromQuaternion(turn.normalize());
  }
}
