/**
 * A field as a shader function that takes a point and then textures, which both of three.js's
 * renderers can bind. It is anchored, and its table is the first texture. So params and the time are
 * worked out in float64, as a seed needs, and changing them compiles nothing.
 */
import { DataTexture, FloatType, RedFormat, RGBAFormat } from 'three'
import { InputError, show } from '../base/errors.ts'
import { type Anchored, anchor, withOwnTable } from '../compiler/anchor.ts'
import { bodyOf, functionsOf, type Type } from '../compiler/program.ts'
import { fillTable } from '../compiler/uniform-layout.ts'
import type { Node } from '../graph/field.ts'
import type { Settings } from '../graph/inputs.ts'
import { interned } from '../graph/intern.ts'
import { type Compiled, compile, programInputs } from '../graph/lower.ts'
import type { Passed } from '../languages/arguments.ts'
import type { Language } from '../languages/language.ts'
import { type OwnTexture, shaderModule } from '../languages/module.ts'
import { floatTable, tableName } from '../languages/uniform-table.ts'
import { addGuard, type Controls, settingsOf } from './controls.ts'

/** The width of the table's texture, in texels. Each texel holds one row of the uniform table. */
const TABLE_WIDTH = 256

const uploaded = new WeakMap<OwnTexture, DataTexture>()

/**
 * Returns the three.js texture for a resource, creating it once. A `DataTexture` uses nearest
 * filtering by default, as is needed.
 */
function textureOf(source: OwnTexture): DataTexture {
  const { width, height, isScalar } = source
  const texture =
    uploaded.get(source) ??
    new DataTexture(source.data, width, height, isScalar ? RedFormat : RGBAFormat, FloatType)
  if (!uploaded.has(source)) texture.needsUpdate = true
  uploaded.set(source, texture)
  return texture
}

/** A field's function in one shader language. */
export interface ShaderSource {
  readonly code: string
  /** The textures that the function takes after the table. */
  readonly textures: readonly DataTexture[]
}

let functionCount = 0

/** The shader function for a program, which all bindings of that program share. */
class ShaderFunction {
  readonly name = `noiseloom${functionCount++}x`
  readonly anchored: Anchored
  readonly readsTime: boolean
  readonly #sources = new Map<Language, ShaderSource>()

  constructor({ main }: Compiled) {
    this.anchored = anchor(main, { wordLanes: 4, inline: false })
    this.readsTime = [...functionsOf(main)]
      .flatMap(bodyOf)
      .some(({ op, data }) => op === 'input' && data[0] === 0)
  }

  source(language: Language): ShaderSource {
    const source = this.#sources.get(language) ?? this.#write(language)
    this.#sources.set(language, source)
    return source
  }

  #write(language: Language): ShaderSource {
    const { name, anchored } = this
    const id = tableName(name)
    const { data } = language
    const passed: Passed = { [id]: language.variable(data.textureType, id) }
    const textures: Record<string, OwnTexture> = {}
    const placeOf = (row: string): string => `(${row}) % ${TABLE_WIDTH}, (${row}) / ${TABLE_WIDTH}`
    const table = floatTable(id, language, anchored.rows, '', (row) =>
      data.texel(id, placeOf(row), 0, 0),
    )
    const code = shaderModule(withOwnTable(anchored.shader), {
      language,
      name,
      textures,
      passed,
      table,
    })
    return { code, textures: Object.values(textures).map(textureOf) }
  }
}

const functions = new WeakMap<Compiled, ShaderFunction>()

/** One use of a field in a material, with its own uniform table. */
export class Binding {
  readonly name: string
  /** The type of the function's result. */
  readonly type: Type
  readonly table: DataTexture
  readonly source: ShaderFunction['source']
  readonly #dimensions: number
  readonly #controls: Controls
  readonly #compiled: Compiled
  readonly #first: Settings
  readonly #function: ShaderFunction
  /** A key of the origin and settings that the table holds now. */
  #filledFor = ''

  constructor(field: Node, dimensions: number, controls: Controls) {
    this.#dimensions = dimensions
    this.#controls = controls
    this.#first = settingsOf(controls, programInputs(field).list)
    this.#compiled = compile(interned(field), dimensions, this.#first)
    const shared = functions.get(this.#compiled) ?? new ShaderFunction(this.#compiled)
    functions.set(this.#compiled, shared)
    this.#function = shared
    this.name = shared.name
    this.type = this.#compiled.main.result.type
    this.source = (language) => shared.source(language)
    const height = Math.ceil(shared.anchored.rows / TABLE_WIDTH) || 1
    const data = new Float32Array(4 * TABLE_WIDTH * height)
    this.table = new DataTexture(data, TABLE_WIDTH, height, RGBAFormat, FloatType)
    addGuard(controls, this)
  }

  /** Returns the program's inputs for the controls' current values. Throws if they cannot be drawn. */
  check(): number[] {
    const { params } = this.#compiled
    const settings = settingsOf(this.#controls, params.list)
    const folded = params.folded.find(
      (name) => settings.params?.[name] !== this.#first.params?.[name],
    )
    if (folded === undefined) return params.inputs(settings)
    throw new InputError(
      `The param ${show(folded)} feeds a simulation, so it cannot change between frames. Call applyTerrain or toTSL again, with its new value in params.`,
    )
  }

  /** Brings the table up to date. The function's points are offsets from `origin`. */
  update(origin: readonly number[]): void {
    const { anchored, readsTime } = this.#function
    const settings = settingsOf(this.#controls, this.#compiled.params.list)
    const key = `${origin} ${Object.values(settings.params ?? {})} ${readsTime && settings.time}`
    if (key === this.#filledFor) return
    this.#filledFor = key
    const point = Array.from({ length: this.#dimensions }, (_, axis) => origin[axis] ?? 0)
    fillTable(this.table.image.data as Float32Array, 0, anchored, point, this.check())
    this.table.needsUpdate = true
  }
}

/**
 * Wraps work that runs in the middle of a frame, where an error would stop WebGPURenderer for good.
 * Any error is thrown just afterwards instead.
 */
export const unfailing = (work: () => unknown) => (): void => {
  try {
    work()
  } catch (error) {
    queueMicrotask(() => {
      throw error
    })
  }
}
