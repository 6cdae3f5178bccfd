/** The option names that each function took in release 0.1.0. Add to them; take none away. */
const MOMENT = 'params time'
const BAKE = `${MOMENT} width height bounds inclusive fade data onProgress signal`
const ENGINE = 'engine driver browser onEngine onRetry surface radius scale'
const GRID = `${MOMENT} ${ENGINE} bounds signal tileSize inclusive fade zoom`
const SHADER = `${MOMENT} target name dimensions uniforms precise fade`
const DRAW = `${MOMENT} bounds fade range target`
const GENERATOR = 'seed frequency lacunarity octaves quality'

export const OPTIONS = {
  createBaker: 'threads',
  'baker.bake': BAKE,
  'baker.sample': `${MOMENT} sampleSize dimensions signal`,
  defineNode: 'name description inputs build',
  'defineNode input': 'type default description',
  editGraph: 'nodes readImage',
  fromJSON: 'nodes output readImage',
  param: 'min max',
  range: `${MOMENT} dimensions`,
  sampler: `${MOMENT} sampleSize`,
  toJSON: 'bounds',
  toShader: SHADER,
  'toShader picture': `${SHADER} bounds range`,
  'shader.values': `${MOMENT} sampleSize origin`,

  'renderer.bake': BAKE,
  'renderer.createTarget': 'width height float',
  'renderer.draw': DRAW,
  'renderer.prepare': DRAW,

  bake: `${BAKE} ${ENGINE} frames fps layers zBounds normals output format range depth epsg maxError preview tint histogram`,
  bakeTile: `${GRID} x y face`,
  bakeTiles: `${GRID} output encoding range region shard onProgress`,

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
