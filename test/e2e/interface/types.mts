/**
 * The types of release 0.1.0, which every later one must still fit. Add to them; change nothing.
 * Functions are properties, since the arguments of methods are compared loosely.
 */
import type { Writable } from 'node:stream'
import type { Field } from 'noiseloom'
import * as main from 'noiseloom'
import * as compat from 'noiseloom/compat'
import * as formats from 'noiseloom/formats'
import * as gl from 'noiseloom/gl'
import * as node from 'noiseloom/node'
import type { Framebuffer2D, Regl } from 'regl'
import type { Lost, None } from './keys.mjs'

// noiseloom

export type FieldKind = 'scalar' | 'vector' | 'color'
export type Scalar = number | Field
export type Color = string | readonly number[]
export type Pixels = { width: number; height: number; data: ArrayLike<number> }
type AnyField = Field<FieldKind>
type Bounds = readonly [number, number, number, number]
type Pair = readonly [number, number]
type Moment = { params?: Readonly<Record<string, number>>; time?: number }
type Settings = Moment & { sampleSize?: number }
type Sampler<Value> = (x: number, y: number, z?: number, w?: number) => Value

type BakeOptions = Moment & {
  width?: number
  height?: number
  bounds?: Bounds
  inclusive?: boolean
  fade?: boolean
  data?: Float32Array
  onProgress?: (done: number) => void
  signal?: AbortSignal
}
type Summary = { width: number; height: number; channels: number; min: number; max: number }
type Heightmap = Summary & { data: Float32Array }
type PointOptions = Settings & { dimensions?: 2 | 3 | 4; signal?: AbortSignal }
type BakerOptions = { threads?: number }
type Baker = {
  bake: (field: AnyField, options?: BakeOptions) => Promise<Heightmap>
  sample: (field: AnyField, at: ArrayLike<number>, options?: PointOptions) => Promise<Float32Array>
  dispose: () => void
}

type Glsl = 'glsl300' | 'glsl100' | 'glslify' | 'shadertoy' | 'three' | 'regl'
type Target = Glsl | 'wgsl' | 'hlsl' | 'unity' | 'unreal'
type ShaderOptions<For = Target> = Moment & {
  target?: For
  name?: string
  dimensions?: 2 | 3
  uniforms?: boolean
  precise?: boolean
  fade?: boolean
  bounds?: Bounds
  range?: Pair
}
type Shader = {
  name: string
  code: string
  uniforms: Record<string, { type: string; value: number | Float32Array; param?: string }>
  textures: Record<string, { width: number; height: number; data: Float32Array }>
  values: (given?: Settings & { origin?: readonly number[] }) => Record<string, Uniform>
}
type Uniform = number & Float32Array
type ThreeShader = Shader & { cacheKey: string }
type ReglContext = { time: number; viewportWidth: number; viewportHeight: number }
type ReglProps = Moment & { bounds?: Bounds; textures?: Record<string, unknown> }
type ReglShader = Shader & {
  command: {
    vert: string
    frag: string
    attributes: { corner: number[][] }
    context: Record<string, (context: ReglContext, props?: ReglProps) => unknown>
    uniforms: Record<string, (context: unknown) => unknown>
    depth: { enable: false }
    count: number
  }
}

type Port = {
  type?: 'scalar' | 'vec2' | 'vec3' | 'vec4' | 'color'
  default?: number | string | readonly number[]
  description?: string
}
type Limits = { min?: number; max?: number }
type NodesJSON = Record<string, { type: string; [argument: string]: unknown }>
type TypeJSON = {
  description?: string
  inputs?: Record<string, Port>
  nodes: NodesJSON
  outputs: Record<string, string>
}
type GraphJSON = {
  format: number
  params?: Record<string, Limits & { value: number }>
  types?: Record<string, TypeJSON>
  nodes: NodesJSON
  output: string
  bounds?: Bounds
}
type Catalogue = { nodes?: readonly unknown[] | Readonly<Record<string, unknown>> }
type Library = Catalogue & { readImage?: (path: string) => Pixels }
type GraphScope = {
  add: (type: string, settings?: Readonly<Record<string, unknown>> & { name?: string }) => string
  link: (source: string, node: string, input: string) => void
  unlink: (node: string, input: string) => void
  set: (node: string, setting: string, value: unknown) => void
  remove: (node: string) => void
  dependencies: (node: string) => string[]
  setOutput: (source: string, name?: string) => void
}
type GraphEditor = GraphScope & {
  define: (name: string, definition: TypeJSON) => void
  open: (type: string) => GraphScope
  setParam: (name: string, param: Limits & { value: number }) => void
  field: <Kind extends FieldKind>(node?: string) => Field<Kind>
  toJSON: () => GraphJSON
}
type Described = { name: string; description: string }
type OptionInfo = Limits & {
  description: string
  default: number | bigint | boolean | string | null | object
  whole?: boolean
  choices?: readonly string[]
  fixed?: boolean
  takes?: string
}
type NodeTypeInfo = Described & {
  inputs: readonly (Described & { kind: FieldKind | 'any'; optional?: boolean })[]
  options: Readonly<Record<string, OptionInfo>>
}

type Main = {
  createBaker: (options?: BakerOptions) => Baker
  editGraph: (json?: GraphJSON, options?: Library) => GraphEditor
  fromJSON: (json: string | object, options?: Library & { output?: string }) => Field
  nodeTypes: (options?: Catalogue) => NodeTypeInfo[]
  param: (name: string, value?: number, limits?: Limits) => Field
  preset: (name: string) => Field
  presets: () => Described[]
  range: (field: AnyField, options?: Moment & { dimensions?: 2 | 3 | 4 }) => [number, number]
  sampler: ((field: Field<'vector' | 'color'>, settings?: Settings) => Sampler<number[]>) &
    ((field: Field, settings?: Settings) => Sampler<number>)
  toJSON: (field: AnyField, options?: { bounds?: Bounds }) => GraphJSON
  toShader: ((field: AnyField, options: ShaderOptions<'three'>) => ThreeShader) &
    ((field: AnyField, options: ShaderOptions<'regl'>) => ReglShader) &
    ((field: AnyField, options?: ShaderOptions) => Shader)
}

// noiseloom/gl

type TargetOptions = { width: number; height?: number; float?: boolean }
type RenderTarget = Required<TargetOptions> & { texture: WebGLTexture | null; dispose: () => void }
type DrawOptions = Moment & {
  bounds?: Bounds
  fade?: boolean
  range?: Pair
  target?: gl.RenderTarget | Framebuffer2D
}
type Renderer = {
  name: string
  draw: (field: AnyField, options?: DrawOptions) => boolean
  prepare: (field: AnyField, options?: { fade?: boolean }) => Promise<void>
  createTarget: (options: TargetOptions) => RenderTarget
  bake: Baker['bake']
  dispose: () => void
}
type Canvas = HTMLCanvasElement | OffscreenCanvas
type Gl = {
  createRenderer: (on?: Canvas | WebGLRenderingContext | WebGL2RenderingContext | Regl) => Renderer
}

// noiseloom/formats

type Elevation = 'terrain-rgb' | 'terrarium'
type Format = 'png' | 'r16' | 'f32' | 'tif' | 'exr' | 'npy' | 'glb' | Elevation
type Sink = (bytes: Uint8Array) => unknown
type RowWriter = { write: (rows: Float32Array) => Promise<void>; end: () => Promise<void> }
type WriterOptions = {
  width: number
  height: number
  channels?: number
  range?: Pair
  depth?: 8 | 16
  layers?: number
  georeference?: { epsg: number; x0: number; y0: number; stepX: number; stepY: number }
  steps?: Pair
  maxError?: number
  record?: object
  deflate?: (bytes: Uint8Array) => Promise<Uint8Array>
  workers?: number
}
type Formats = { createWriter: (format: Format, sink: Sink, options: WriterOptions) => RowWriter }

// noiseloom/node

// `auto` may report an engine that came later.
type Engine = 'gpu' | 'cpu' | 'reference' | 'webgpu'
type EngineOptions = {
  engine?: Engine | 'auto'
  driver?: 'hardware' | 'mesa' | 'swiftshader'
  browser?: string
  onEngine?: (chosen: { engine: Engine; renderer: string; reason?: string }) => void
  onRetry?: (reason: string) => void
}
type Surface = {
  surface?: 'plane' | 'sphere' | 'cylinder' | 'cube'
  radius?: number
  scale?: number
}
type NodeBakeOptions = BakeOptions &
  EngineOptions &
  Surface & {
    frames?: number
    fps?: number
    layers?: number
    zBounds?: Pair
    normals?: 'opengl' | 'directx'
    output?: string | Writable
    format?: Format
    range?: Pair | 'fit'
    depth?: 8 | 16
    epsg?: number
    maxError?: number
    preview?: string
    tint?: 'green' | 'canyon' | 'sand' | 'sky'
    histogram?: boolean
  }
type BakeReport = Summary & {
  bounds: Bounds
  range?: Pair
  clipped: number
  maxError?: number
  histogram?: { start: number; binWidth: number; counts: readonly number[] }
  files: readonly string[]
  engine: Engine
  renderer: string
}
type GridOptions = Moment &
  EngineOptions &
  Surface & {
    bounds?: Bounds
    tileSize?: number
    inclusive?: boolean
    fade?: boolean
    signal?: AbortSignal
  }
export type Face = 'px' | 'nx' | 'py' | 'ny' | 'pz' | 'nz'
type TileOptions = GridOptions & { zoom: number; x: number; y: number; face?: Face }
type TileSetOptions = GridOptions & {
  output: string
  zoom: number | Pair
  encoding?: 'grey' | Elevation
  range?: Pair
  region?: Bounds
  shard?: Pair
  onProgress?: (done: number) => void
}
type TileSetReport = { tiles: number; written: number; clipped: number; engines: readonly string[] }
type Node = {
  bake: ((
    field: AnyField,
    options: NodeBakeOptions & { output: string | Writable },
  ) => Promise<BakeReport>) &
    ((field: AnyField, options?: NodeBakeOptions) => Promise<BakeReport & Heightmap>)
  bakeTile: (field: AnyField, options: TileOptions) => Promise<Heightmap>
  bakeTiles: (field: AnyField, options: TileSetOptions) => Promise<TileSetReport>
  createBaker: Main['createBaker']
  readImage: (path: string) => Pixels
}

// noiseloom/compat

export type Seed64 = number | bigint | string
export type Stops = readonly (readonly [number, Color])[]
export type Scalars<Names extends string> = { [Name in Names]?: Scalar }
type Generator = Scalars<'seed' | 'frequency' | 'lacunarity' | 'octaves'> & {
  quality?: 'fast' | 'standard' | 'best'
}
type RenderOptions = {
  spacing?: number
  gradient?: 'grayscale' | 'terrain' | Stops
  background?: Field<'color'>
  light?: boolean
  azimuth?: number
  elevation?: number
  contrast?: number
  brightness?: Scalar
  lightColor?: Color
}
type Turbulence = Scalars<'frequency' | 'power' | 'roughness'> & { seed?: number }
type Land = { seed?: Seed64; size?: number; zoom?: number; face?: number }
type Fractal = Scalars<'frequency' | 'gain' | 'lacunarity'> & { seed?: Seed64; octaves?: number }
type Permuter = (seed: bigint) => { perm: (count: number) => ArrayLike<number> }
type Noise = { seed: (seed: number) => void } & Record<
  'perlin2' | 'simplex2',
  (x: number, y: number) => number
> &
  Record<'perlin3' | 'simplex3', (x: number, y: number, z: number) => number>
type Compat = {
  Noise: Noise & { Init: (seed?: number) => void; new (seed?: number): Noise }
  fromNoiseModeler: (text: string, options?: { output?: string }) => Field
  fromNoisey: (text: string, options?: { output?: string; random?: Permuter }) => Field
  fromSimplexNoise: (
    random?: () => number,
    options?: { frequency?: Scalar; dimensions?: 2 | 3 | 4; name?: string },
  ) => Field
  goRandom: (seed: Seed64) => {
    uint64: () => bigint
    int63: () => bigint
    float64: () => number
    intn: (count: number) => number
    perm: (count: number) => number[]
  }
  libnoise: {
    billow: (options?: Generator & Scalars<'persistence'>) => Field
    perlin: (options?: Generator & Scalars<'persistence'>) => Field
    ridgedMulti: (options?: Generator) => Field
    turbulence: <Kind extends FieldKind>(source: Field<Kind>, options?: Turbulence) => Field<Kind>
    rotatePoint: <Kind extends FieldKind>(
      source: Field<Kind>,
      angles: readonly [number, number, number],
    ) => Field<Kind>
    render: (map: Field, options?: RenderOptions) => Field<'color'>
    normalMap: (map: Field, options?: { spacing?: number; bumpHeight?: Scalar }) => Field<'color'>
  }
  synth: {
    fill: (options?: Land & { origin?: Pair }) => number[][]
    land: (options?: Land) => Field
    regions: (size: number, count: number, seed: Seed64) => Field
    simplexNoise: (options?: Fractal) => Field
  }
  toNoisey: (given: Field | Readonly<Record<string, Field>>) => string
}

// The functions take all that they took, and give nothing wider.

type Functions = { main: Main; gl: Gl; formats: Formats; node: Node; compat: Compat }
const functions = { main, gl, formats, node, compat }
functions satisfies Functions
export type LostFromFunctions = None<Lost<Functions, typeof functions>>

// The named types: those that a program makes, those that it is given, and those that go both ways.

type FieldShape<Kind> = {
  kind: Kind
  name?: string
  bounds?: Bounds
  [Symbol.toStringTag]: 'Field'
}
type Named = {
  made: {
    BakerOptions: [BakerOptions, main.BakerOptions]
    Color: [Color, main.Color]
    PointOptions: [PointOptions, main.PointOptions]
    Settings: [Settings, main.Settings]
    ShaderOptions: [ShaderOptions, main.ShaderOptions]
    WgslOptions: [ShaderOptions<'wgsl'>, main.ShaderOptions<'wgsl'>]
    BakeOptions: [BakeOptions, gl.BakeOptions]
    DrawOptions: [DrawOptions, gl.DrawOptions]
    Format: [Format, formats.Format]
    WriterOptions: [WriterOptions, formats.WriterOptions]
    NodeBakeOptions: [NodeBakeOptions, node.BakeOptions]
    TileOptions: [TileOptions, node.TileOptions]
    TileSetOptions: [TileSetOptions, node.TileSetOptions]
  }
  given: {
    Baker: [Baker, main.Baker]
    GraphEditor: [GraphEditor, main.GraphEditor]
    InputError: [Error & { name: 'InputError'; path?: readonly string[] }, main.InputError]
    NodeTypeInfo: [NodeTypeInfo, main.NodeTypeInfo]
    Shader: [Shader, main.Shader]
    ThreeShader: [ThreeShader, main.Shader<'three'>]
    ReglShader: [ReglShader, main.Shader<'regl'>]
    Heightmap: [Heightmap, gl.Heightmap]
    Renderer: [Renderer, gl.Renderer]
    RenderTarget: [RenderTarget, gl.RenderTarget]
    RowWriter: [RowWriter, formats.RowWriter]
    BakeReport: [BakeReport, node.BakeReport]
    TileSetReport: [TileSetReport, node.TileSetReport]
  }
  both: {
    Bounds: [Bounds, main.Bounds]
    Field: [FieldShape<'scalar'>, Field]
    ColorField: [FieldShape<'color'>, Field<'color'>]
    FieldKind: [FieldKind, main.FieldKind]
    GraphJSON: [GraphJSON, main.GraphJSON]
    Pixels: [Pixels, main.Pixels]
    Sampler: [Sampler<number>, main.Sampler]
    VectorSampler: [Sampler<number[]>, main.Sampler<'vector'>]
    Scalar: [Scalar, main.Scalar]
    Sink: [Sink, formats.Sink]
  }
}
type Side<Pairs, Place extends 0 | 1> = {
  [Name in keyof Pairs]: Pairs[Name] extends [unknown, unknown] ? Pairs[Name][Place] : never
}
type Released<Group extends keyof Named> = Side<Named[Group] & Named['both'], 0>
type Now<Group extends keyof Named> = Side<Named[Group] & Named['both'], 1>

export const made = (released: Released<'made'>): Now<'made'> => released
export const given = (now: Now<'given'>): Released<'given'> => now
export type LostFromMade = None<Lost<Released<'made'>, Now<'made'>>>
export type LostFromGiven = None<Lost<Released<'given'>, Now<'given'>>>
export type LostFromField = None<Exclude<keyof FieldShape<'scalar'>, keyof Field>>

// Type arguments and what is inferred, which a signature alone does not show.

declare const editor: main.GraphEditor
const inferred = {
  scalars: [main.preset('hills'), main.fromJSON('{}'), editor.field(), main.add(1, 2)],
  colors: [
    main.preset<'color'>('wood'),
    main.fromJSON<'color'>('{}'),
    editor.field<'color'>(),
    main.abs<'color'>(main.rgba(1, 1, 1)),
  ],
}
inferred satisfies { scalars: Field[]; colors: Field<'color'>[] }
main.toShader<'three'>(main.perlin(), { target: 'three' }) satisfies Omit<ThreeShader, 'values'>
new main.InputError('message') satisfies Error

const single = main.defineNode({ name: 'single', build: () => main.perlin() })
const several = main.defineNode({
  name: 'several',
  description: 'Each kind of input.',
  inputs: {
    height: { default: 1, description: 'A scalar.' },
    push: { type: 'vec2', default: [0, 0] },
    tint: { type: 'color', default: '#fff' },
  },
  build: ({ height, push, tint }) => ({
    height: height satisfies Field,
    push: push satisfies Field<'vector'>,
    tint: tint satisfies Field<'color'>,
  }),
})
single() satisfies Field
several(main.perlin(), main.position()) satisfies AnyField
several({ height: 1, push: main.position(), output: 'tint', name: 'a' }) satisfies Field<'color'>
