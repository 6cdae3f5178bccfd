/** Finds keys that a type has lost. Assignability allows that of an optional key. */
import type { Writable } from 'node:stream'
import type { Field, FieldKind } from 'noiseloom'
import type { Regl, Resource } from 'regl'

/** Others' types, and `Field`, which is compared once and not wherever it is used. */
type Leaf =
  | PropertyKey
  | bigint
  | boolean
  | ArrayBufferView
  | EventTarget
  | WebGLRenderingContextBase
  | Writable
  | Regl
  | Resource
  | Blob
  | (new (
      ...args: never
    ) => Error)
  | GPUBuffer
  | GPUTexture
  | { readonly isObject3D: true }
  | { readonly isNode: boolean }
  | Field<FieldKind>

/** The paths into `T` that are `Among` these, such as `.bake(.width` for an option and `.bake().min` for a result. */
type Paths<T, Among, Path extends string = ''> = unknown extends T
  ? never
  : T extends Leaf
    ? never
    : T extends Promise<infer Value>
      ? Paths<Value, Among, Path>
      : T extends readonly (infer Item)[]
        ? Paths<Item, Among, `${Path}[]`>
        : T extends (...args: infer Args) => infer Result
          ? Paths<Args[number], Among, `${Path}(`> | Paths<Result, Among, `${Path}()`>
          : Members<T, Among, Path, keyof T>

type Members<T, Among, Path extends string, Key extends keyof T> = Key extends string
  ? Member<T[Key], Among, `${Path}.${string extends Key ? '*' : Key}`>
  : never

type Member<T, Among, Path extends string> = Path extends Among
  ? Path | Paths<T, Among, Path>
  : never

type Missing<Wanted, Now> = Exclude<Wanted, Paths<Now, Wanted>>

export type Lost<Released, Now> = Missing<Paths<Released, string>, Now>

/** Fails to compile, naming them, if there are any. */
export type None<Found extends never> = Found

/** Fails to compile unless a `Value` can be used as a `Wanted`. */
export type Fits<Value extends Wanted, Wanted> = Value

/** `T` with its methods as properties, since the arguments of methods are compared loosely. */
export type StrictMethods<T> = T & {
  [Key in keyof T]: T[Key] extends (...args: infer Args) => unknown
    ? (...args: Args) => unknown
    : T[Key]
}
