/** How the map and the terrain colour the land: from its palette, and then from what is painted on it. */

import { colorsOf, ZONES } from '../model/palettes.ts'
import { survey } from '../model/survey.ts'
import type { ViewContent } from '../model/view-content.ts'

/**
 * GLSL that both views share. `height` runs from 0 at the shore to 1 at the highest point, and
 * `depth` to 1 at the deepest.
 */
export const COLORS = `
uniform vec3 ${ZONES.join(', ')};
uniform vec4 tint; // the colour of scalar paint; its alpha is 0 if the paint has its own colours
uniform vec2 coverage; // how opaque the paint is, on land and at sea

vec3 seaColor(float depth) {
  vec3 color = mix(vec3(0.45, 0.74, 0.76), vec3(0.2, 0.52, 0.68), smoothstep(0.0, 0.14, depth));
  return mix(color, vec3(0.07, 0.2, 0.39), smoothstep(0.08, 0.9, depth));
}

vec3 landColor(float height, float steepness, float hasSea) {
  vec3 color = mix(low, middle, smoothstep(0.03, 0.22, height));
  color = mix(color, beach, hasSea * (1.0 - smoothstep(0.006, 0.022, height)));
  color = mix(color, high, smoothstep(0.28, 0.58, height));
  color = mix(color, rock, smoothstep(0.52, 0.78, height));
  color = mix(color, cliff, smoothstep(0.2, 0.42, steepness));
  return mix(color, peak, smoothstep(0.76, 0.86, height - 0.3 * steepness));
}

vec3 painted(vec3 color, vec4 paint, bool isSea) {
  paint = clamp(paint, 0.0, 1.0);
  paint = tint.a > 0.0 ? vec4(tint.rgb, tint.a * paint.r) : paint;
  return mix(color, paint.rgb, paint.a * (isSea ? coverage.y : coverage.x));
}`

const TINTS = { water: [0.17, 0.4, 0.56, 1], draped: [1, 0.25, 0.1, 0.92], own: [1, 1, 1, 1] }

/** The uniforms of `COLORS`. A draped node is easiest to read on grey. */
export function colorUniforms(
  { world }: ViewContent,
  paint: ViewContent['paint'],
): Record<string, number[]> {
  const isDraped = paint?.role === 'draped'
  return {
    ...colorsOf(isDraped ? 'grey' : world.palette),
    tint: paint?.field.kind === 'scalar' ? TINTS[paint.role] : [0, 0, 0, 0],
    coverage: [Number(!!paint), Number(isDraped)],
  }
}

const ranges = new WeakMap<object, readonly [number, number]>()

/**
 * The values at which paint is clear and at which it is full. A mask keeps 0 to 1, and other fields
 * use their surveyed range.
 */
export function rangeOfPaint(
  { world }: ViewContent,
  paint: NonNullable<ViewContent['paint']>,
): readonly [number, number] {
  if (paint.field.kind === 'color' || paint.role === 'water') return [0, 1]
  if (!ranges.has(paint)) {
    const { low, high } = survey(paint, 0, world.bounds)
    const isShare = low >= 0 && high <= 1 && high > 0.5
    ranges.set(paint, isShare || !(high > low) ? [0, 1] : [low, high])
  }
  return ranges.get(paint) as readonly [number, number]
}
