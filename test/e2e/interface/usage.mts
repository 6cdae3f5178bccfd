/** What must compile, and what must not. */
import type { Field, FieldKind, Scalar, Shader } from 'noiseloom'
import * as n from 'noiseloom'
import { bakeFiles, loadHeightmap } from 'noiseloom/files'

const [a, b] = [n.perlin(), n.simplex()]
const [color, vector] = [n.rgba(1, 0, 0), n.position()]
declare const unknown: Field<FieldKind>
declare const either: Scalar
declare const name: string
declare const flag: boolean

// Kinds follow the inputs, through nested calls and users' own generic functions.
n.multiply(n.multiply(color, color), a) satisfies Field<'color'>
n.clamp(flag ? n.multiply(n.multiply(color, color), a) : color, {
  lower: 0,
}) satisfies Field<'color'>
n.add(n.abs(a), n.abs(vector)) satisfies Field<'vector'>
n.blend(either, color, a) satisfies Field<'color'>
n.add(either, n.add(1, a)) satisfies Field
n.add(unknown, color) satisfies Field<FieldKind>
n.add(unknown, unknown) satisfies Field<FieldKind>
n.at(color, vector) satisfies Field<'color'>
n.fbm(color, vector, { octaves: 2 }) satisfies Field<'color'>
n.choose(a, color, 1, color, { name: 'it' }) satisfies Field<'color'>
export const softened = <Kind extends FieldKind>(field: Field<Kind>): Field<Kind> =>
  n.add(n.multiply(field, 0.5), n.fbm(field, { octaves: 2 }))
// biome-ignore lint/suspicious/noExplicitAny: users write it
n.ridged(unknown as Field<any>) satisfies Field
export const all: Field[] = [name].map((one) => n.preset(one))
export const sum: Field = [a, b].reduce((x, y) => n.add(x, y))
// @ts-expect-error a colour and a vector do not mix
n.add(color, vector)
// @ts-expect-error nor in a choice
n.select(vector, color, a)
// @ts-expect-error a field is no options
n.add(a, b, n.perlin())
// @ts-expect-error nor for a source
n.perlin(a)

n.preset(name) satisfies Field
n.preset<'color'>(name) satisfies Field<'color'>
n.preset<'color'>('wood') satisfies Field<'color'>
n.preset(flag ? 'island' : 'alps') satisfies Field
n.sampler(n.preset('wood'))(0, 0) satisfies number[]
n.sampler(n.preset('fern'))(0, 0) satisfies number[]
n.sampler(n.preset('starfruit'))(0, 0) satisfies number[]
n.sampler(n.preset('island'))(0, 0) satisfies number
export const declared: Field = n.preset('wood')
// @ts-expect-error there is no such preset
n.preset('nope')
// @ts-expect-error it gives channels
n.sampler(n.preset('wood'))(0, 0) satisfies number

n.toShader(a).values().field_time satisfies number
n.toShader(a, { target: 'three' }).cacheKey satisfies string
n.toShader(a, { precise: true }).values().field_Table satisfies Float32Array
export const shaders: Shader[] = [n.toShader(a), n.toShader(a, { precise: flag })]
shaders[0].values().field_time satisfies number
// @ts-expect-error a plain snippet's values are numbers
n.toShader(a, { uniforms: true }).values().field_time.subarray(0)
// @ts-expect-error a precise one's are arrays
n.toShader(a, { precise: true }).values().field_Table.toFixed(0)

n.formula`${a} * 0.3 + ${2}` satisfies Field
n.formula<'color'>('c * a', { a, c: color }, { name: 'shaded' }) satisfies Field<'color'>
// @ts-expect-error text is never spliced in
n.formula`${'a'} * 2`

n.createBaker().sample(a, [[0, 1, 2]])
n.toSeed(1n) satisfies number
// @ts-expect-error a seed is a number
n.perlin({ seed: 'text' })

const baked = await bakeFiles(await loadHeightmap(new File([], 'a.png')), {
  output: 'a',
  for: 'unity',
})
baked.files['a.raw'] satisfies Blob
// @ts-expect-error a page has no engines to choose from
bakeFiles(a, { output: 'a.png', engine: 'gpu' })
