/** Reads a drawn block back as 16-bit levels: one pass packs them into bytes, and one finds the extremes. */
import { extremes } from '../../bake/extremes.ts'
import type { Block } from '../cutting.ts'
import { type LevelRead, type Quantiser, type StartLevels, wordsInRow } from '../levels.ts'
import type { BlockRenderer } from './blocks.ts'
import { type Device, perDevice } from './device.ts'
import { startRead } from './readback.ts'
import type { Uniforms } from './regl.ts'
import { createSurface, type Surface, scratchSurface } from './surface.ts'
import { textureUniforms } from './textures.ts'

/** The side of the square of samples whose extremes one fragment finds. */
const REGION = 32
/** Every device takes textures this wide. */
const LINE = 2048

const HEAD = `#version 300 es
precision highp float;
precision highp int;
uniform highp sampler2D layer0, layer1, layer2, layer3, thresholds;
uniform int layers;
uniform ivec2 last;
uniform vec2 levels;
out vec4 result;
float sampleAt(ivec2 at) {
  at = min(at, last);
  ivec2 texel = ivec2(at.x / 4, at.y / layers);
  int layer = at.y % layers;
  vec4 values = layer == 0 ? texelFetch(layer0, texel, 0) : layer == 1 ? texelFetch(layer1, texel, 0)
    : layer == 2 ? texelFetch(layer2, texel, 0) : texelFetch(layer3, texel, 0);
  return values[at.x % 4];
}`

/** Its texels are the block's words in order, whatever the length of a row. */
const PACK = `${HEAD}
vec2 bytesAt(ivec2 at) {
  float value = sampleAt(at);
  int level = int(clamp((value - levels.x) * levels.y, 0.0, 65535.0));
  level += int(value >= texelFetch(thresholds, ivec2(level & 255, level >> 8), 0).x);
  return vec2(level & 255, level >> 8) / 255.0;
}
void main() {
  int word = int(gl_FragCoord.y) * ${LINE} + int(gl_FragCoord.x), across = last.x / 2 + 1;
  ivec2 at = ivec2(word % across * 2, word / across);
  result = vec4(bytesAt(at), bytesAt(at + ivec2(1, 0)));
}`

const FIND_EXTREMES = `${HEAD}
void main() {
  int region = int(gl_FragCoord.y) * ${LINE} + int(gl_FragCoord.x), across = last.x / ${REGION} + 1;
  ivec2 corner = ivec2(region % across, region / across) * ${REGION};
  vec2 found = vec2(3e38, -3e38);
  for (int i = 0; i < ${REGION * REGION}; i++) {
    float value = sampleAt(corner + ivec2(i % ${REGION}, i / ${REGION}));
    if ((floatBitsToUint(value) & 0x7f800000u) == 0x7f800000u) value = 3e38;
    found = vec2(min(found.x, value), max(found.y, value));
  }
  result = found.xyxy;
}`

const surfaces = perDevice(() => new Map<string, { surface: Surface; lines: number }>())

/** Runs a shader for so many texels, and begins to read them. */
function pass(
  device: Device,
  shader: string,
  count: number,
  uniforms: Uniforms,
): ReturnType<typeof startRead> {
  const floats = shader === FIND_EXTREMES
  const [width, lines] = [Math.min(count, LINE), Math.ceil(count / LINE)]
  let kept = surfaces(device).get(shader)
  if (!kept || kept.lines < lines) {
    kept?.surface.destroy()
    kept = { surface: createSurface(device, LINE, lines, floats), lines }
    surfaces(device).set(shader, kept)
  }
  device.draw(shader, kept.surface.framebuffer, { x: 0, y: 0, width, height: lines }, uniforms)
  return startRead(device, { floats, height: 1 }, width, lines)
}

/** Gives nothing on a device that cannot draw floats. */
export function levelsOn(
  device: Device,
  blocks: BlockRenderer,
  { low, scale, thresholds }: Quantiser,
): StartLevels | undefined {
  const { floats, height: layers } = blocks.patch

  function readLevels({ width, height }: Block): LevelRead {
    const { textures } = scratchSurface(device, [1, 1], true, layers)
    const uniforms = {
      ...Object.fromEntries(
        [0, 1, 2, 3].map((layer) => [`layer${layer}`, textures[layer % layers]]),
      ),
      ...textureUniforms(device, { thresholds }),
      layers,
      last: [width - 1, height - 1],
      levels: [low, scale],
    }
    const regions = Math.ceil(width / REGION) * Math.ceil(height / REGION)
    const packed = pass(device, PACK, wordsInRow({ width }) * height, uniforms)
    const found = pass(device, FIND_EXTREMES, regions, uniforms)
    return {
      ready: () => packed.ready().then(found.ready),
      take(words) {
        const pairs = new Float32Array(4 * regions)
        packed.take(words)
        found.take(pairs)
        return extremes(pairs)
      },
      drop() {
        packed.drop()
        found.drop()
      },
    }
  }

  return floats ? (block) => blocks.start(block, () => readLevels(block)) as LevelRead : undefined
}
