/** `npm run bench`, or `npm run bench -- mesa sampler` for some. Every figure is a ratio within one run. */

import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import * as catalogue from './catalogue.js'
import * as chunks from './chunks.js'
import * as cycles from './cycles/index.js'
import * as dropIn from './drop-in.js'
import * as erosion from './erosion.js'
import * as frames from './frames.js'
import * as growth from './growth.js'
import * as pipeline from './pipeline.js'
import * as sampler from './sampler.js'
import * as shaders from './shaders.js'
import * as simd from './simd.js'
import * as worlds from './worlds.js'

// Or compile times would be those of a cache.
process.env.MESA_SHADER_CACHE_DISABLE = 'true'

const benchmarks = {
  ...shaders,
  ...cycles,
  ...frames,
  ...dropIn,
  ...catalogue,
  ...pipeline,
  ...sampler,
  ...growth,
  ...simd,
  ...chunks,
  ...worlds,
  ...erosion,
}
// These options are for `cycles`.
const { values: options, positionals } = parseArgs({
  options: { family: { type: 'string' }, record: { type: 'boolean' } },
  allowPositionals: true,
})
const chosen = positionals.length > 0 ? positionals : Object.keys(benchmarks)
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}. Rates are samples a second.`,
)
for (const name of chosen) {
  if (!benchmarks[name])
    throw new Error(`No benchmark "${name}". Use: ${Object.keys(benchmarks).join(', ')}`)
  await benchmarks[name](options)
}
