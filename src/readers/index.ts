/**
 * Reading a heightmap or a picture has two steps. A decoder, one for each format, returns a
 * `Raster`: the numbers as they are stored, with the file's metadata. It reads the header first,
 * and no more data than that allows. `heights.ts` then turns the raster into pixels, and
 * `heightmap-file.ts` into a field. Nothing here needs Node, and a decoder's library is loaded only
 * for its own files.
 *
 * This file picks the decoder: by a file's first bytes if they are a known signature, and otherwise
 * by its name.
 */
import { endingOf } from '../base/file-names.ts'
import { decodeExr } from './exr.ts'
import { decodeJpeg } from './jpeg.ts'
import { decodePng } from './png.ts'
import { latin1, type Raster, type Source, Unreadable } from './raster.ts'
import { decodeHgt, decodeNpy, decodeRaw, type RawSize, sidecarOf } from './raw.ts'
import { decodeTiff } from './tiff.ts'

export interface Decoder {
  readonly name: string
  readonly signature?: RegExp
  readonly endings: readonly string[]
  decode(source: Source, size: RawSize): Raster | Promise<Raster>
}

const R16: Decoder = {
  name: 'raw',
  endings: ['.r16', '.raw'],
  decode: (source, size) => decodeRaw(source, 'u2', size),
}
const F32: Decoder = {
  name: 'raw',
  endings: ['.f32', '.r32'],
  decode: (source, size) => decodeRaw(source, 'f4', size),
}

/** Signatures are matched against the first bytes, in hexadecimal. */
const DECODERS: readonly Decoder[] = [
  { name: 'PNG', signature: /^89504e47/, endings: ['.png'], decode: decodePng },
  {
    name: 'TIFF',
    signature: /^(49492[ab]00|4d4d002[ab])/,
    endings: ['.tif', '.tiff'],
    decode: decodeTiff,
  },
  { name: 'EXR', signature: /^762f3101/, endings: ['.exr'], decode: decodeExr },
  {
    name: 'JPEG',
    signature: /^ffd8ff(e.|db|fe|c[024])/,
    endings: ['.jpg', '.jpeg'],
    decode: decodeJpeg,
  },
  { name: 'NumPy', signature: /^934e554d5059/, endings: ['.npy'], decode: decodeNpy },
  { name: 'SRTM', endings: ['.hgt'], decode: decodeHgt },
  R16,
  F32,
]

const CONVERT = 'Convert it to a GeoTIFF or a PNG, as gdal_translate does.'

/** Unsupported formats that users may well try. Patterns match the first bytes, as Latin-1 text. */
const FOREIGN: readonly (readonly [RegExp, what: string, remedy: string])[] = [
  [
    /^(\W{3})?\[gd_(resource|scene)|^RS[RC]C/,
    'a Godot resource',
    'Bake its noise to an image in Godot, or build it from nodes: see coming-from.md.',
  ],
  [
    /^"?[\w+/@]{0,4}A[A-Za-z\d+/@]{6,}=*"?\s*$/,
    'a FastNoise2 node tree',
    'Export its heights from the Node Editor, or build it from nodes.',
  ],
  [/^PK[^ -~]{2}|^[^ -~]‹[^ -~]/, 'an archive', 'Unpack it, and name the file inside.'],
  [/^RIFF.{4}WEBP/s, 'a WebP picture', CONVERT],
  [/^GIF8[79]a/, 'a GIF picture', CONVERT],
  [/^ncols\s/i, 'an Esri ASCII grid', CONVERT],
  [/^glTF/, 'a mesh', 'Bake a heightmap from its graph.'],
]

/** Throws, with a remedy, if the file is in one of the `FOREIGN` formats. */
function refuseForeign(source: Source): void {
  const text = latin1(source.read(0, 2 ** 16))
  const [, what, remedy] = FOREIGN.find(([pattern]) => pattern.test(text)) ?? []
  if (what) throw new Unreadable(`it is ${what}, which noiseloom does not read. ${remedy}`)
}

const looksLikeJson = (source: Source): boolean =>
  /^[^ -~]{0,3}[\s\0]*(\{[\s\0]*["/]|\/\0?[/*])/.test(latin1(source.read(0, 256)))

/**
 * Returns the file's decoder, or undefined if it is no image or heightmap, and so may be a graph.
 * Throws if its format is known to be unsupported, or its contents belie its name.
 */
export function decoderFor(
  source: Source,
  { width = 0, height = width }: RawSize = {},
): Decoder | undefined {
  const first = [...source.read(0, 6)].map((byte) => byte.toString(16).padStart(2, '0')).join('')
  const ending = endingOf(source.name).toLowerCase()
  const bySignature = DECODERS.find(({ signature }) => signature?.test(first))
  const byName = DECODERS.find(({ endings }) => endings.includes(ending))
  if (bySignature || (byName && !byName.signature)) return bySignature ?? byName
  // If the caller gave a size, the bytes per sample tell which raw format it is.
  const raw = !byName && { 2: R16, 4: F32 }[source.size / (width * height)]
  if (raw) return raw
  if (looksLikeJson(source)) return undefined
  refuseForeign(source)
  if (byName)
    throw new Unreadable(
      `its name says ${byName.name}, but ${source.size ? `it begins with the bytes ${first}` : 'it is empty'}. Copy or export it again.`,
    )
  // A raw file that we baked may have any name, so consult its sidecar. Only 16-bit files have a
  // range.
  const metadata = ending === '.json' ? undefined : sidecarOf(source)
  return metadata?.width ? (metadata.range ? R16 : F32) : undefined
}
