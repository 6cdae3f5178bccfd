/** The option names that each function has been released with. Add to them; take none away. */
const MOMENT = 'params time'
const BAKE = `${MOMENT} width height bounds inclusive fade data onProgress signal`
const VOLUME = `${BAKE} layers zBounds`
const FILES =
  'frames fps normals output format range depth epsg maxError preview tint histogram compress outputs'
const ENGINE = 'engine threads driver browser onEngine onRetry surface radius scale'
const GRID = `${MOMENT} ${ENGINE} bounds signal tileSize inclusive fade zoom`
const SHADER = `${MOMENT} target name dimensions uniforms precise fade`
const DRAW = `${MOMENT} bounds fade range target`
const GENERATOR = 'seed frequency lacunarity octaves quality'

export const OPTIONS = {
  createBaker: 'threads',
  'baker.bake': VOLUME,
  'baker.bakeChunk': `${MOMENT} index size step border inclusive fade data onProgress signal`,
  'baker.prepare': 'params onProgress signal',
  'baker.sample': `${MOMENT} sampleSize dimensions signal`,
  defineNode: 'name description inputs build',
  'defineNode input': 'type default description',
  editGraph: 'nodes readImage',
  formula: 'name',
  fromJSON: 'nodes output readImage',
  param: 'min max',
  range: `${MOMENT} dimensions`,
  sampler: `${MOMENT} sampleSize`,
  toJSON: 'bounds outputs',
  toShader: `${SHADER} binding`,
  'toShader picture': `${SHADER} bounds range`,
  'shader.values': `${MOMENT} sampleSize origin`,

  'renderer.bake': BAKE,
  'renderer.createTarget': 'width height float',
  'renderer.draw': DRAW,
  'renderer.prepare': DRAW,

  'webgpu renderer.bake': VOLUME,
  'webgpu renderer.createTarget': 'width height float',
  'webgpu renderer.draw': DRAW,
  'webgpu renderer.fill': `${MOMENT} width height layers bounds zBounds inclusive fade`,
  'webgpu renderer.prepare': DRAW,

  applyTerrain: `${MOMENT} color scale origin precise fade`,
  toTSL: `${MOMENT} dimensions origin`,

  bakeFiles: `${VOLUME.replace(' data', '')} ${FILES} surface radius scale for tileSize`,
  'files loadHeightmap': 'width height encoding range sidecar',

  bake: `${VOLUME} ${ENGINE} ${FILES}`,
  loadHeightmap: 'width height encoding range',
  bakeTile: `${GRID} x y face`,
  bakeTiles: `${GRID} output encoding range region shard baseUrl onProgress`,

  fromNoiseModeler: 'output',
  fromNoisey: 'output random',
  fromSimplexNoise: 'frequency dimensions name',
  'libnoise.billow': `${GENERATOR} persistence`,
  'libnoise.normalMap': 'spacing bumpHeight',
  'libnoise.perlin': `${GENERATOR} persistence`,
  'libnoise.render':
    'spacing gradient background light azimuth elevation contrast brightness lightColor',
  'libnoise.ridgedMulti': GENERATOR,
  'libnoise.turbulence': 'seed frequency power roughness',
  'synth.fill': 'seed size zoom face origin',
  'synth.land': 'seed size zoom face',
  'synth.simplexNoise': 'seed frequency gain lacunarity octaves',
}

/** What is wrong with how `call` takes the names. It must refuse a stray one, or taking them shows nothing. */
export async function faultOf(name, call) {
  const refusal = async (keys) => {
    try {
      await call(Object.fromEntries(keys.map((key) => [key, undefined])))
    } catch (error) {
      return error.message
    }
  }
  if (!(await refusal(['stray']))?.includes('stray')) return `${name} does not refuse a stray name.`
  return refusal(OPTIONS[name].split(' '))
}
