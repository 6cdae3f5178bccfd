/** Where a shader finds a resource: in its code, in a texture of its own, or in an atlas that small ones share. */

import { type Fn, floatType, functionsOf } from '../compiler/program.ts'
import { floatsOf, type Resource, texelOf } from '../compiler/resource.ts'
import { floatLiteral } from './literals.ts'
import type { ModuleOptions, OwnTexture } from './module.ts'

/** The most texels in a resource that is embedded in the code as a constant array. */
const MAX_EMBEDDED_TEXELS = 1024

/** The most texels in a small resource, which shares the atlas instead of taking a sampler. */
const MAX_SMALL_TEXELS = 2 ** 16

/** WebGL 2 promises 16 samplers. One is for the atlas, and one for the uniform table. */
const MAX_OWN_TEXTURES = 14

/** The atlas's width in texels. It is a power of two, so that dividing by it is exact. */
const ATLAS_WIDTH = 2048

const texelsIn = ({ width, height }: Resource): number => width * height

/**
 * Whether a resource is written into the code. Our own shaders never embed an image, so another
 * image of the same size needs no new shader.
 */
const isEmbedded = (
  resource: Resource,
  { language, isSnippet, embedsLists }: ModuleOptions,
): boolean =>
  !!language.data.array &&
  texelsIn(resource) <= MAX_EMBEDDED_TEXELS &&
  !!(isSnippet || (embedsLists && !resource.isImage))

interface Atlas extends OwnTexture {
  /** The index of each resource's first texel in the atlas. The rest follow it, row after row. */
  readonly starts: ReadonlyMap<Resource, number>
  /** The name of the atlas's sampler. Undefined until it is declared. */
  sampler?: string
}

function packAtlas(main: Fn, module: ModuleOptions): Atlas {
  const all = [...functionsOf(main)].flatMap(({ resource }) =>
    resource && !isEmbedded(resource, module) ? [resource] : [],
  )
  const large = all.filter((resource) => texelsIn(resource) > MAX_SMALL_TEXELS)
  const withOwnTexture = large.sort((a, b) => texelsIn(b) - texelsIn(a)).slice(0, MAX_OWN_TEXTURES)
  const inAtlas = all.filter((resource) => !withOwnTexture.includes(resource))
  const starts = new Map<Resource, number>()
  let end = 0
  for (const resource of inAtlas.length > 1 ? inAtlas : []) {
    starts.set(resource, end)
    end += texelsIn(resource)
  }
  const height = Math.ceil(end / ATLAS_WIDTH)
  return {
    starts,
    width: ATLAS_WIDTH,
    height,
    get data() {
      const data = new Float32Array(4 * ATLAS_WIDTH * height)
      for (const [resource, start] of starts) data.set(floatsOf(resource, 4), 4 * start)
      return data
    },
  }
}

const atlases = new WeakMap<ModuleOptions, Atlas>()
const ownTextures = new WeakMap<Resource, OwnTexture>()

/**
 * Returns a resource's texture: the same object each time, so that a device uploads it once. The
 * floats are computed only when `data` is read for that upload.
 */
function ownTexture(resource: Resource): OwnTexture {
  const { width, height, channels } = resource
  const isScalar = channels === 1
  const texture = ownTextures.get(resource) ?? {
    width,
    height,
    isScalar,
    get data() {
      return floatsOf(resource, isScalar ? 1 : 4)
    },
  }
  ownTextures.set(resource, texture)
  return texture
}

/** A declaration, and an expression that reads the texel at `at`. */
type Access = [declaration: string, texel: string]

function inCode(resource: Resource, name: string, { language }: ModuleOptions): Access {
  const type = language.typeName(floatType(resource.channels))
  const int = language.typeName('int')
  const items = Array.from(
    { length: texelsIn(resource) },
    (_, texel) => `${type}(${texelOf(resource, texel).map(floatLiteral).join(', ')})`,
  )
  return [
    language.data.array?.(type, `${name}Rows`, items) as string,
    `${name}Rows[${int}(at.y) * ${resource.width} + ${int}(at.x)]`,
  ]
}

function inTexture(resource: Resource, name: string, module: ModuleOptions, main: Fn): Access {
  const { language, textures, isSnippet, passed } = module
  const { width, height } = resource
  function declare(texture: OwnTexture): string {
    const slot = Object.keys(textures).length
    textures[`${name}Map`] = texture
    if (!passed) return language.data.texture(`${name}Map`, slot)
    passed[`${name}Map`] = language.variable(language.data.textureType, `${name}Map`)
    return ''
  }

  if (!isSnippet && !atlases.has(module)) atlases.set(module, packAtlas(main, module))
  const atlas = atlases.get(module)
  const start = atlas?.starts.get(resource)
  if (!atlas || start === undefined) {
    const texture = isSnippet
      ? { width, height, data: floatsOf(resource, 4) }
      : ownTexture(resource)
    return [declare(texture), language.data.texel(`${name}Map`, 'at', width, height)]
  }
  const declaration = atlas.sampler ? '' : declare(atlas)
  atlas.sampler ??= `${name}Map`
  const index = `(at.y * ${width}.0 + at.x + ${start}.0) / ${ATLAS_WIDTH}.0`
  const at = `${language.typeName('vec2')}(fract(${index}) * ${ATLAS_WIDTH}.0, floor(${index}))`
  return [declaration, language.data.texel(atlas.sampler, at, atlas.width, atlas.height)]
}

/** A function called `name` that reads `resource`, with what it must declare. */
export function readerCode(
  resource: Resource,
  name: string,
  module: ModuleOptions,
  main: Fn,
): string {
  const { signature, variable, typeName } = module.language
  const { channels } = resource
  const embeds = isEmbedded(resource, module)
  const [declaration, texel] = embeds
    ? inCode(resource, name, module)
    : inTexture(resource, name, module, main)
  const head = signature(typeName(floatType(channels)), name, variable(typeName('vec2'), 'at'))
  return `${declaration}\n${head} { return ${texel}${embeds ? '' : `.${'xyzw'.slice(0, channels)}`}; }`
}
