/**
 * The shaders and regl commands of the 3D views. Positions are relative to the eye, so that float32
 * stays precise far from the origin.
 */
import type createREGL from 'regl'
import { ZONES } from '../model/palettes.ts'
import { COLORS, colorUniforms } from './colors.ts'
import { type Landscape, type Patch, SAMPLES, sampleUnder, VERTICES } from './landscape.ts'
import { type Eye, HORIZON } from './quadtree.ts'
import { plus, unit, type Vector } from './vectors.ts'

/** A patch that has been uploaded to the GPU. */
export interface GpuPatch {
  readonly origin: Vector
  readonly positions: createREGL.Buffer
  readonly map: createREGL.Texture2D
  readonly paint: createREGL.Texture2D
  destroy(): void
}

const COMMON = `precision highp float;
uniform vec3 eye, forward, right, up, sun;
uniform vec2 lens;
uniform float night, isGlobe, hasSea;

vec3 skyColor(vec3 ray) {
  float rise = sqrt(max(ray.y, 0.0));
  vec3 day = mix(vec3(0.76, 0.84, 0.92), vec3(0.25, 0.47, 0.82), rise) + vec3(0.3, 0.22, 0.1) * pow(max(dot(ray, sun), 0.0), 12.0);
  return mix(day, mix(vec3(0.08, 0.11, 0.2), vec3(0.01, 0.02, 0.07), rise), night);
}`

const SKY = `${COMMON}
varying vec2 uv;

void main() {
  vec3 ray = normalize(forward + right * uv.x / lens.x + up * uv.y / lens.y);
  vec3 cell = floor(ray * 130.0);
  float star = step(0.992, fract(sin(dot(cell, vec3(12.9898, 78.233, 37.719))) * 437.585)) * (1.0 - smoothstep(0.1, 0.45, length(ray * 130.0 - cell - 0.5)));
  float miss = length(cross(eye, ray)) - 1.0;
  vec3 space = vec3(0.02, 0.03, 0.06) + star + vec3(0.3, 0.55, 1.0) * exp(-28.0 * max(miss, 0.0)) * (0.8 - 0.55 * night);
  vec3 sky = skyColor(ray) + star * night * smoothstep(0.0, 0.15, ray.y) + smoothstep(0.9994, 0.9996, dot(ray, sun));
  gl_FragColor = vec4(mix(sky, space, isGlobe), 1.0);
}`

const LAND_VERTEX = `${COMMON}
attribute vec3 position;
attribute vec2 texel;
uniform vec3 offset;
varying vec3 fromEye;
varying vec2 uv;

void main() {
  const float NEAR = 0.001, FAR = 12.0;
  fromEye = offset + position;
  uv = texel;
  float depth = dot(fromEye, forward);
  gl_Position = vec4(vec2(dot(fromEye, right), dot(fromEye, up)) * lens, (depth * (FAR + NEAR) - 2.0 * FAR * NEAR) / (FAR - NEAR), depth);
}`

const LAND = `${COMMON}
${COLORS}
uniform sampler2D map, paint;
uniform vec2 edges; // half the size of a clipped world, along x and z
varying vec3 fromEye;
varying vec2 uv;

void main() {
  vec4 texel = texture2D(map, uv) * 2.0 - 1.0;
  vec3 ray = normalize(fromEye);
  vec3 above = isGlobe > 0.5 ? normalize(eye + fromEye) : vec3(0.0, 1.0, 0.0);
  bool isWet = hasSea > 0.5 && texel.a < 0.0;
  vec3 normal = isWet ? above : normalize(texel.xyz);
  vec3 color = isWet ? seaColor(texel.a * texel.a) : landColor(texel.a * texel.a, 1.0 - dot(normal, above), hasSea);
  color = painted(color, texture2D(paint, uv), isWet);
  vec2 outward = step(0.9997 * edges, abs((eye + fromEye).xz)) * sign((eye + fromEye).xz);
  if (outward != vec2(0.0)) {
    isWet = false;
    normal = normalize(vec3(outward.x, 1.2, outward.y));
    color = vec3(0.55, 0.48, 0.42);
  }
  vec3 sunlight = mix(vec3(0.98, 0.9, 0.76), vec3(0.17, 0.21, 0.33), night);
  vec3 skylight = mix(vec3(0.36, 0.42, 0.52), vec3(0.07, 0.09, 0.17), night) * (1.0 - 0.5 * isGlobe);
  color *= skylight * (0.6 + 0.4 * dot(normal, above)) + sunlight * max(dot(normal, sun), 0.0);
  float grazing = pow(1.0 - max(-dot(ray, above), 0.0), 4.0);
  if (isWet) color = mix(color, skyColor(reflect(ray, above)), 0.55 * grazing * (1.0 - isGlobe)) + 0.4 * sunlight * pow(max(dot(reflect(ray, above), sun), 0.0), 90.0);
  float haze = smoothstep(0.0, ${HORIZON}, length(fromEye.xz) * (edges.x < 1.0 ? 0.3 : 1.0));
  vec3 plain = mix(color, skyColor(ray), haze * (0.4 + 0.6 * haze));
  gl_FragColor = vec4(isGlobe > 0.5 ? mix(color, vec3(0.4, 0.6, 1.0) * (0.9 - 0.6 * night), 0.7 * grazing) : plain, 1.0);
}`

const ZOOM = 1 / Math.tan((25 * Math.PI) / 180)
const SHARED = [
  'eye',
  'forward',
  'right',
  'up',
  'sun',
  'lens',
  'night',
  'isGlobe',
  'hasSea',
  'edges',
  'tint',
  'coverage',
  ...ZONES,
]

export function uploadPatch(regl: createREGL.Regl, patch: Patch): GpuPatch {
  const textureOf = (data: Uint8Array): createREGL.Texture2D =>
    regl.texture({ data, radius: SAMPLES, min: 'linear', mag: 'linear' })
  const positions = regl.buffer(patch.positions)
  const map = textureOf(patch.texels)
  const paint = patch.paint && textureOf(patch.paint)
  return {
    origin: patch.origin,
    positions,
    map,
    paint: paint ?? map,
    destroy() {
      for (const resource of [positions, map, paint]) resource?.destroy()
    },
  }
}

/** Returns the function that draws a frame. Its `night` runs from 0, for day, to 1. */
export function createScene(
  regl: createREGL.Regl,
): (landscape: Landscape, eye: Eye, patches: GpuPatch[], night: number, aspect: number) => void {
  const prop = (name: string) => (_: unknown, props: Record<string, unknown>) => props[name]
  const vertices = Array.from({ length: VERTICES ** 2 }, (_, vertex) => [
    vertex % VERTICES,
    Math.floor(vertex / VERTICES),
  ])
  const withShared = regl({
    uniforms: Object.fromEntries(SHARED.map((name) => [name, prop(name)])),
  })
  const sky = regl({
    vert: 'attribute vec2 corner; varying vec2 uv; void main() { uv = corner; gl_Position = vec4(corner, 1.0, 1.0); }',
    frag: SKY,
    attributes: { corner: [-1, -1, 3, -1, -1, 3] },
    depth: { func: 'lequal' },
    count: 3,
  })
  const land = regl({
    vert: LAND_VERTEX,
    frag: LAND,
    attributes: {
      position: prop('positions'),
      texel: vertices.map((indices) =>
        indices.map((index) => (sampleUnder(index) + 0.5) / SAMPLES),
      ),
    },
    uniforms: { offset: prop('offset'), map: prop('map'), paint: prop('paint') },
    elements: vertices.flatMap(([i, j], at) =>
      Math.max(i, j) < VERTICES - 1
        ? [
            [at, at + 1, at + VERTICES],
            [at + 1, at + VERTICES + 1, at + VERTICES],
          ]
        : [],
    ),
  })
  return ({ isGlobe, isClipped, hasSea, sides, content, paint }, eye, patches, night, aspect) => {
    // The globe's sun follows the eye, so that the side in view is lit.
    const sun = unit(
      isGlobe ? plus(plus(eye.up, eye.right, -1.3), eye.forward, -1.6) : [-0.75, 0.52, -0.15],
    )
    regl.poll()
    regl.clear({ depth: 1 })
    withShared(
      {
        ...eye,
        eye: eye.position,
        sun,
        lens: [ZOOM / aspect, ZOOM],
        night,
        isGlobe: Number(isGlobe),
        hasSea: Number(hasSea),
        edges: isClipped ? sides.map((side) => side / 2) : [1e9, 1e9],
        ...colorUniforms(content, paint),
      },
      () => {
        land(patches.map((patch) => ({ ...patch, offset: plus(patch.origin, eye.position, -1) })))
        sky()
      },
    )
  }
}
