// What every patch may read. Distances are metres along the view axis.

uniform float pdNear, pdFar;
// The depth at the far plane, and where nothing is drawn: 0 in a reversed buffer, else 1.
uniform float pdFarDepth;
// The least clip z / w that is not clipped: 0 with clip control, else -1.
uniform float pdLowestZ;
// In y, z and w: the numbers that the strategy gave to Encoding.setParameters.
uniform vec4 pdCurve;
// Stock depth: clip z = w + dot(pdTilt, xy) + pdProjectionSlope * w + pdProjectionOffset. See Projection.ts.
uniform vec2 pdTilt;
uniform float pdProjectionSlope, pdProjectionOffset, pdWindowEnd, pdWindowSpan, pdStockLog2Top;
// Its dot product with a material's clip z and w is that z less w, whether or not three.js has reversed the matrix.
uniform vec2 pdToPastFar;

// For each draw, for a patch with shiftsEye. The four change together, and so are sent in one call. See eyeShift.ts.
uniform vec4 pdShiftedEye;
// How far the eye is moved along the view axis.
#define pdEyeShift pdShiftedEye.x
// The z translations of two matrices as seen from there.
#define pdShiftedModelViewZ pdShiftedEye.y
#define pdShiftedViewZ pdShiftedEye.z
// Whether the model's translation is to be moved from modelMatrix into viewMatrix.
#define pdViewIncludesModel (pdShiftedEye.w != 0.0)
// For each draw: a factor on all of gl_Position, which keeps a vast w within float32's reach.
uniform float pdClipScale;

// For a fragment patch: this pixel's distance as a large, exact part and a small one. Their sum is z.
float pdShift, pdBeyond;

// NARROW_SEGMENT of Piecewise.ts.
const float PD_NARROW_SEGMENT = 1.5;
// Keeps a divisor from being 0, and its inverse within float32.
const float PD_TINY = 1e-37;
