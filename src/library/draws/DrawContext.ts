import type { Encoding } from '../Encoding.js';
import type { FrameSettings } from '../frame/FrameSettings.js';
import type { ObjectExtents } from '../frame/ObjectExtents.js';
import type { Technique } from '../Strategy.js';
import type { ShaderEdit } from '../three/shaderSource.js';

/** What all the draws of one frame have in common. Each frame makes a new one when it is planned. */
export interface DrawContext {
  readonly settings: FrameSettings;
  /** The one in use. For an orthographic or unusual projection that is not the one in `settings`. */
  readonly technique: Technique;
  readonly encoding: Encoding;
  readonly extents: ObjectExtents;
  /** Whether every object gets the technique's `perPixel` patch. */
  readonly allPerPixel: boolean;
  readonly isMultisampled: boolean;
  /** For materials that read logarithmic shadow maps, if those are in use. */
  readonly shadowEdit: ShaderEdit | null;
}
