/** GLSL that the map and the terrain share. A height runs from 0 at the shore to 1, and a depth likewise. */
export const COLORS = `
vec3 seaColor(float depth) {
  vec3 color = mix(vec3(0.45, 0.74, 0.76), vec3(0.2, 0.52, 0.68), smoothstep(0.0, 0.14, depth));
  return mix(color, vec3(0.07, 0.2, 0.39), smoothstep(0.08, 0.9, depth));
}

vec3 landColor(float height, float steepness, float beach) {
  vec3 color = mix(vec3(0.47, 0.62, 0.35), vec3(0.29, 0.47, 0.26), smoothstep(0.03, 0.22, height));
  color = mix(color, vec3(0.84, 0.79, 0.61), beach * (1.0 - smoothstep(0.006, 0.022, height)));
  color = mix(color, vec3(0.52, 0.5, 0.36), smoothstep(0.28, 0.58, height));
  color = mix(color, vec3(0.5, 0.46, 0.43), max(smoothstep(0.52, 0.78, height), smoothstep(0.2, 0.42, steepness)));
  return mix(color, vec3(0.96, 0.97, 1.0), smoothstep(0.76, 0.86, height - 0.3 * steepness));
}`
