/** Lays out a module's memory: the uniform table from address 0, then the coordinates, then everything else. */
import { floatsOf, type Resource } from '../../../compiler/resource.ts'

/** The most columns, and the most rows, in a block. A block's arrays then stay in the nearest cache. */
export const BLOCK_SIDE = 256
/** The most rows in a block that interpolates values, since all its coarse samples are kept in memory. */
export const COARSE_BLOCK_ROWS = 128
/** The spare cache line keeps arrays that are read together out of each other's cache sets. */
export const ARRAY_BYTES = 4 * BLOCK_SIDE + 64

type Data = Float32Array | Int32Array

export class Memory {
  size = 0
  readonly axes: readonly number[]
  /** What must be copied in before the module runs, with its address. */
  readonly contents = new Map<Data, number>()
  /** Resources that stay outside, and are read through an imported function each. */
  readonly imports: Resource[] = []
  private readonly copies = new Map<Resource, number>()

  constructor(tableBytes: number, dimensions: number) {
    this.reserve(tableBytes)
    this.axes = Array.from({ length: dimensions }, () => this.array())
  }

  reserve(bytes: number): number {
    const address = this.size
    this.size += 64 * Math.ceil(bytes / 64)
    return address
  }

  array(): number {
    return this.reserve(ARRAY_BYTES)
  }

  holdingCopyOf(resource: Resource): number {
    if (!this.copies.has(resource))
      this.copies.set(resource, this.holding(floatsOf(resource, resource.channels)))
    return this.copies.get(resource) as number
  }

  /** Returns the index of the imported function that reads a resource. */
  importing(resource: Resource): number {
    if (!this.imports.includes(resource)) this.imports.push(resource)
    return this.imports.indexOf(resource)
  }

  /** Reserves memory for data that is copied in before the module runs, and returns its address. */
  holding(data: Data): number {
    if (!this.contents.has(data)) this.contents.set(data, this.reserve(data.byteLength))
    return this.contents.get(data) as number
  }
}
