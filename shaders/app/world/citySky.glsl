// What glass mirrors along a ray, as a share of the sky's mean light: the ground, a pale horizon, and blue overhead.
vec3 skyAlong(vec3 ray) {
  return mix(vec3(0.5, 0.46, 0.42), mix(vec3(1.9, 2.2, 2.3), vec3(0.5, 1.05, 1.9), sqrt(max(ray.z, 0.0))), smoothstep(-0.2, 0.03, ray.z));
}
