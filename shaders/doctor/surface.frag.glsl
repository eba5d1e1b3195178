// Runs a page's own fragment shader, and then writes one fact about the surface in four bytes. See SurfacePass.ts.

flat in highp ivec4 pdSource;
in highp vec4 pdClip;

uniform highp int pdFact, pdFilter;
uniform highp sampler2D pdFilterIds, pdPeeledIds;
uniform highp vec4 pdViewport;
// From clip x, y and z to view space. The last is 0 under a perspective, where w is the distance.
uniform highp vec3 pdToView;

// Below this, a blended fragment cannot be seen.
const highp float PD_LEAST_ALPHA = 0.05;

highp vec4 pdBytesOf(highp uint value) {
  return vec4((uvec4(value) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
}

// Whether a picture has these bytes at this pixel, to within half a level.
bool pdIsAt(highp sampler2D ids, highp vec4 id) {
  return distance(id, texelFetch(ids, ivec2(gl_FragCoord.xy), 0)) < 0.5 / 255.0;
}

// In view space, with z away from the eye.
highp vec3 pdPoint() {
  return vec3(pdClip.xy * pdToView.xy, pdToView.z == 0.0 ? pdClip.w : pdClip.z * pdToView.z);
}

// Nothing here may divide by 0: Metal compiles with fast maths, where a test for NaN is taken out.
highp vec3 pdUnit(highp vec3 vector) {
  return vector / max(length(vector), 1e-18);
}

// Zero for lines and points, whose two derivatives are parallel or zero.
highp vec3 pdNormal() {
  highp vec3 point = pdPoint();
  highp vec3 normal = cross(pdUnit(dFdx(point)), pdUnit(dFdy(point)));
  return length(normal) > 1e-6 ? pdUnit(normal) : vec3(0.0);
}

// The distance along the ray through this pixel's very centre, and the factor from such a distance to one along the normal.
// The varying lies on the true triangle, but snapping has moved it off the ray, by more than many a gap.
highp vec2 pdDistanceAndFacing(highp vec3 normal) {
  bool isPerspective = pdToView.z == 0.0;
  highp vec2 centre = (2.0 * (gl_FragCoord.xy - pdViewport.xy) / pdViewport.zw - 1.0) * pdToView.xy;
  highp vec3 point = pdPoint();
  highp float facing = dot(normal, isPerspective ? vec3(centre, 1.0) : vec3(0.0, 0.0, 1.0));
  if (abs(facing) < 1e-4) return vec2(point.z, 1.0);
  highp vec2 offRay = point.xy - centre * (isPerspective ? point.z : 1.0);
  return vec2(point.z + dot(normal.xy, offRay) / facing, abs(facing));
}

void main() {
  highp vec3 normal = pdNormal();
  highp vec2 place = pdDistanceAndFacing(normal);
  pdPageMain();
  highp int draw = pdSource.z;
  // 20 bits for the draw, and 12 that differ between its triangles and instances.
  highp uint part = (uint(pdSource.x) * 2654435761u + uint(pdSource.y) * 2246822519u) >> 20;
  highp vec4 id = pdBytesOf(draw == 0 ? 0u : uint(draw) << 12 | part);
  if (draw != 0 && pdIsAt(pdPeeledIds, id)) discard;
  bool isListed = pdIsAt(pdFilterIds, id);
  if (pdFilter == FILTER_WITHOUT ? isListed && draw != 0 : pdFilter == FILTER_ONLY && !isListed) discard;
  if (pdFact == FACT_COLOUR) return;
  if (pdSource.w == 1 && PD_OUTPUT.a < PD_LEAST_ALPHA) discard;
  if (pdFact == FACT_ID) PD_OUTPUT = id;
  else if (pdFact == FACT_INSTANCE) PD_OUTPUT = pdBytesOf(uint(pdSource.x));
  // The derivatives run right and up, so this one faces the eye once z points towards it.
  else if (pdFact == FACT_NORMAL) PD_OUTPUT = vec4(0.5 + 0.5 * vec3(-normal.xy, normal.z), 1.0);
  else PD_OUTPUT = pdBytesOf(floatBitsToUint(pdFact == FACT_DISTANCE ? place.x : place.y));
}
