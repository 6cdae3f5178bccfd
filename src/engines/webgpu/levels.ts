/** Reads a computed block back as 16-bit levels, with its extremes. */
import type { Range } from '../../graph/view.ts'
import { type Quantiser, type StartLevels, wordsInRow } from '../levels.ts'
import type { Blocks } from './blocks.ts'
import { BUFFER, type Device } from './device.ts'
import { compileCompute } from './program.ts'
import { startRead } from './readback.ts'

const [GROUP, WORDS_EACH] = [64, 16]

/** Floats are compared by keys, whose order is theirs, with NaN beyond the infinities. */
const PACK = `struct Packing { width: u32, words: u32, low: f32, scale: f32 }
struct Packed { greatest: atomic<u32>, leastInverted: atomic<u32>, words: array<u32> }
@group(0) @binding(0) var<storage> samples: array<f32>;
@group(0) @binding(1) var<uniform> packing: Packing;
@group(0) @binding(2) var<storage, read_write> out: Packed;
@group(1) @binding(1) var thresholds: texture_2d<f32>;
var<private> keys: vec2u;

fn levelAt(index: u32) -> u32 {
  let value = samples[index];
  let bits = bitcast<u32>(value);
  let key = select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
  keys = max(keys, vec2u(key, ~key));
  let guess = u32(clamp((value - packing.low) * packing.scale, 0, 65535));
  return guess + u32(value >= textureLoad(thresholds, vec2u(guess & 255, guess >> 8), 0).x);
}

@compute @workgroup_size(${GROUP})
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) member: u32) {
  let across = (packing.width + 1) / 2;
  for (var turn = 0u; turn < ${WORDS_EACH}; turn++) {
    let word = (group.x * ${WORDS_EACH} + turn) * ${GROUP} + member;
    if (word >= packing.words) { break; }
    let row = word / across * packing.width;
    let x = word % across * 2;
    out.words[word] = levelAt(row + x) | (levelAt(row + min(x + 1, packing.width - 1)) << 16);
  }
  atomicMax(&out.greatest, keys.x);
  atomicMax(&out.leastInverted, keys.y);
}`

function extremesIn(packed: ArrayBuffer): Range {
  const [greatest, leastInverted] = new Int32Array(packed, 0, 2)
  const bits = [~leastInverted, greatest].map((key) => (key < 0 ? key ^ 0x80000000 : ~key))
  const [least, most] = new Float32Array(Int32Array.from(bits).buffer)
  return [least, most]
}

export async function levelsOn(
  device: Device,
  blocks: Blocks,
  { low, scale, thresholds }: Quantiser,
): Promise<StartLevels> {
  const textures = [thresholds]
  const shader = await compileCompute(device, { code: PACK, textures }, [
    'read-only-storage',
    'uniform',
    'storage',
  ])
  return (block) => {
    const words = wordsInRow(block) * block.height
    const bytes = 4 * (2 + words)
    const read = startRead(device, bytes, () => {
      const samples = blocks.computeAside(block, block.width, 1)
      const packed = device.scratch(
        'levels',
        bytes,
        BUFFER.storage | BUFFER.copyFrom | BUFFER.copyTo,
      )
      const { buffer } = Uint32Array.of(block.width, words, 0, 0)
      new Float32Array(buffer).set([low, scale], 2)
      device.submit((encoder) => encoder.clearBuffer(packed, 0, 8))
      const bound = [
        { buffer: samples },
        device.upload('packing', buffer, BUFFER.uniform),
        { buffer: packed },
      ]
      shader.dispatch(bound, textures, Math.ceil(words / GROUP / WORDS_EACH))
      return packed
    })
    return {
      ...read,
      take(into) {
        const packed = read.mapped()
        into.set(new Float32Array(packed, 8, into.length))
        const found = extremesIn(packed)
        read.drop()
        return found
      },
    }
  }
}
