// What every patch may read. The names stand for parts of vectors, which upload in one call each.
uniform vec4 pdRange, pdFamily, pdLens, pdEye;
#define pdNear pdRange.x
#define pdFar pdRange.y
// The depth where nothing is drawn, and the least clip z / w.
#define pdFarDepth pdRange.z
#define pdLowestZ pdRange.w
// See Lens.ts.
#define pdTilt pdLens.xy
#define pdLensSlope pdLens.z
#define pdLensOffset pdLens.w
// How far the eye is moved up, and the z translations of the model-view and view matrices from there.
#define pdEyeShift pdEye.x
#define pdShiftedModelView pdEye.y
#define pdShiftedView pdEye.z
// A factor for all of gl_Position; negative if the view matrix above includes the model's translation.
#define pdScale abs(pdEye.w)
#define pdFoldsModel (pdEye.w < 0.0)

// In a fragment shader: the distance as a large, exact part and a small one.
float pdShift, pdBeyond;
