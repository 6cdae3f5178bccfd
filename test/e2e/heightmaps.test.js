/** Heightmap files, as other programs and we write them. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { deflateSync } from 'node:zlib'
import * as n from 'noiseloom'
import { bake, loadHeightmap, readImage } from 'noiseloom/node'
import { describe, expect, test } from 'vitest'
import { crc32 } from '#src/formats/png/checksums.ts'
import { workplace } from '../support/command.js'
import { bandsOf, greatestGap, python, redOf, reportOf } from '../support/rasters.js'
import { sampledTest, slowTest } from '../support/scope.js'
import { outside } from '../support/tools.js'

const [WIDTH, HEIGHT] = [45, 37]
const land = n.scaleBias(n.fbm(n.perlin(), { octaves: 2 }), { scale: 900, bias: 1000 })
const HEIGHTS = (await bake(land, { width: WIDTH, height: HEIGHT })).data.map(
  (x) => Math.round(8 * x) / 8,
)
const WHOLE = HEIGHTS.map(Math.round)

/** Has GDAL write the heights, in UTM unless `place` gives a code and a transform. */
function writeWithGdal(
  context,
  path,
  {
    heights = HEIGHTS,
    type = 'Float32',
    options = [],
    noData = null,
    place = [32632, 5e5, 30, 0, 52e5, 0, -30],
    driver = 'GTiff',
  } = {},
) {
  writeFileSync(`${path}.in`, heights)
  python(
    context,
    `path, kind, options, void, place, driver = json.loads(sys.argv[1])
heights = numpy.fromfile(path + '.in', 'f4').reshape(${HEIGHT}, ${WIDTH})
file = gdal.GetDriverByName('MEM').Create('', ${WIDTH}, ${HEIGHT}, 1, gdal.GetDataTypeByName(kind))
system = osr.SpatialReference()
system.SetFromUserInput(place[0] if isinstance(place[0], str) else 'EPSG:%d' % place[0])
file.SetSpatialRef(system)
file.SetGeoTransform(place[1:])
if void is not None: file.GetRasterBand(1).SetNoDataValue(void)
file.GetRasterBand(1).WriteArray(heights)
gdal.GetDriverByName(driver).CreateCopy(path, file, options=options)`,
    JSON.stringify([path, type, options, noData, place, driver]),
  )
}

describe.skipIf(!process.env.SAMPLES_DIR)('PngSuite, from SAMPLES_DIR', () => {
  const folder = join(process.env.SAMPLES_DIR ?? '', 'pngsuite')
  const pathsOf = (pattern) =>
    readdirSync(folder)
      .filter((name) => pattern.test(name))
      .map((name) => join(folder, name))

  test('every valid file has the pixels that GDAL finds', (context) => {
    const paths = pathsOf(/^[^x].*\.png$/)
    const wanted = JSON.parse(
      python(
        context,
        `def rgba(path):
  file = gdal.Open(path)
  first = file.GetRasterBand(1)
  bands = numpy.array([file.GetRasterBand(b + 1).ReadAsArray().ravel() for b in range(file.RasterCount)], float)
  table = first.GetColorTable()
  if table: return (numpy.array([table.GetColorEntry(int(i)) for i in bands[0]]) / 255).ravel().tolist()
  top = 2 ** int(first.GetMetadataItem('NBITS', 'IMAGE_STRUCTURE') or gdal.GetDataTypeSize(first.DataType)) - 1
  alpha = bands[-1] / top if len(bands) % 2 == 0 else first.GetMaskBand().ReadAsArray().ravel() / 255
  return numpy.array([*(bands[[0, 1, 2] if len(bands) > 2 else [0, 0, 0]] / top), alpha]).T.ravel().tolist()
print(json.dumps([rgba(path) for path in sys.argv[1:]]))`,
        // GDAL 3.6 swaps the bytes of an interlaced 16-bit file, so it reads the plain twin.
        ...paths.map((path) => path.replace(/b..i(..16\.png)$/, 'basn$1')),
      ),
    )
    expect(paths.length).toBeGreaterThan(160)
    for (const [index, path] of paths.entries()) {
      const pixels = readImage(path)
      const colorAt = n.sampler(n.image({ pixels, interpolation: 'nearest' }))
      const found = Array.from({ length: pixels.width * pixels.height }, (_, at) =>
        colorAt(at % pixels.width, Math.floor(at / pixels.width)),
      )
      expect(greatestGap(found.flat(), wanted[index]), path).toBeLessThan(1e-9)
    }
  })

  test('every corrupt file is refused', () => {
    for (const path of pathsOf(/^x.*\.png$/))
      expect(() => readImage(path), path).toThrow(n.InputError)
  })
})

slowTest.for([
  ['Float32'],
  ['Float32', 'COMPRESS=DEFLATE', 'PREDICTOR=3', 'TILED=YES', 'BLOCKXSIZE=16', 'BLOCKYSIZE=16'],
  ['Float32', 'COMPRESS=LZW', 'PREDICTOR=3', 'BIGTIFF=YES'],
  ['Float64', 'COMPRESS=LZW', 'ENDIANNESS=BIG', 'BLOCKYSIZE=5'],
  ['Int16', 'COMPRESS=LZW', 'PREDICTOR=2', 'ENDIANNESS=BIG'],
  ['UInt16', 'COMPRESS=DEFLATE', 'PREDICTOR=2', 'TILED=YES', 'BIGTIFF=YES', 'ENDIANNESS=BIG'],
  ['Int32', 'COMPRESS=PACKBITS'],
  ['UInt32', 'COMPRESS=ZSTD', 'PREDICTOR=2'],
])('a GeoTIFF of %s gives its values: %s %s %s', async ([type, ...options], context) => {
  const [path, heights] = [workplace().path('dem.TIF'), type.startsWith('Float') ? HEIGHTS : WHOLE]
  writeWithGdal(context, path, { heights, type, options })
  const { width, height, data } = await loadHeightmap(path)
  expect([width, height, greatestGap(data, heights)]).toEqual([WIDTH, HEIGHT, 0])
})

slowTest.for([
  'a.exr --compression none',
  'a.exr --compression zip',
  'a.exr --compression rle',
  'a.exr --compression piz',
  'a.exr --compression zips --ch 0,0,0 --chnames R,G,B',
  'a.exr --compression zip --tile 16 16',
  'a.exr -d half --compression zip',
  'a.tif -d float --compression zip --tile 16 16',
])('what OpenImageIO writes gives its values: %s', async (line, context) => {
  const [{ path }, [name, ...flags]] = [workplace(), line.split(' ')]
  writeWithGdal(context, path('in.tif'), { heights: WHOLE })
  outside(context, 'oiiotool', [path('in.tif'), '-d', 'float', ...flags, '-o', path(name)])
  expect(greatestGap((await loadHeightmap(path(name))).data, WHOLE)).toBe(0)
})

slowTest('a JPEG is read, whatever its name, with a note on its steps', async (context) => {
  const { path, run, floats } = workplace()
  writeWithGdal(context, path('a.dat'), {
    heights: WHOLE.map((x) => x >> 3),
    type: 'Byte',
    driver: 'JPEG',
  })
  const { notes } = await reportOf(run, 'bake a.dat -o a.f32')
  const [[levels]] = bandsOf(context, path('a.dat'))
  // Decoders may round differently.
  expect(
    greatestGap(
      floats('a.f32').map((x) => Math.round(255 * x)),
      levels,
    ),
  ).toBeLessThanOrEqual(1)
  expect(notes).toEqual([expect.stringContaining('256 levels')])
})

slowTest.for(['<f4 C', '>f8 F', '<i2 C'])(
  'NumPy, as %s, gives its values',
  async (form, context) => {
    const { path } = workplace({ 'in.f32': WHOLE })
    python(
      context,
      `numpy.save(sys.argv[1], numpy.fromfile(sys.argv[2], 'f4').reshape(${HEIGHT}, ${WIDTH}).astype(sys.argv[3], order=sys.argv[4]))`,
      path('a.npy'),
      path('in.f32'),
      ...form.split(' '),
    )
    expect(greatestGap((await loadHeightmap(path('a.npy'))).data, WHOLE)).toBe(0)
  },
)

sampledTest.for([
  ['terrain-rgb', (metres) => 10 * metres + 1e5],
  ['terrarium', (metres) => 256 * (metres + 32768)],
])(
  "another program's %s is read by its encoding, and noticed without it",
  async ([encoding, levelOf], context) => {
    const levels = Uint32Array.from(WHOLE, levelOf)
    const graph = {
      format: 1,
      nodes: { dem: { type: 'heightmap', pixels: 'a.png', encoding } },
      output: 'dem',
    }
    const { path, run, floats } = workplace({ levels, 'dem.json': graph })
    python(
      context,
      `levels = numpy.fromfile(sys.argv[1], 'u4').reshape(${HEIGHT}, ${WIDTH})
file = gdal.GetDriverByName('MEM').Create('', ${WIDTH}, ${HEIGHT}, 3)
for band in range(3): file.GetRasterBand(band + 1).WriteArray(levels >> (16 - 8 * band) & 255)
gdal.GetDriverByName('PNG').CreateCopy(sys.argv[2], file)`,
      path('levels'),
      path('a.png'),
    )
    await reportOf(run, `bake a.png -o a.f32 --input-encoding ${encoding}`)
    expect(floats('a.f32')).toEqual(WHOLE)
    expect(Number((await run('sample dem.json --at 3,1')).stdout)).toBe(WHOLE[WIDTH + 3])
    expect((await run('bake a.png -o b.f32')).stderr).toContain(`--input-encoding ${encoding}`)
  },
)

describe('our own files', () => {
  const grid = { width: WIDTH, height: HEIGHT, bounds: [10, 3, 12.2, 1.2], inclusive: true }

  sampledTest.for([
    ['a.f32', {}, 0],
    ['a.npy', {}, 0],
    ['a.tif', {}, 0],
    ['a.tif', { compress: true }, 0],
    ['a.exr', {}, 0],
    ['a.exr', { compress: true, inclusive: false }, 0],
    ['a.png', {}, 1800 / 65535],
    ['a.r16', { inclusive: false }, 1800 / 65535],
    ['a.png', { format: 'terrain-rgb' }, 0.1],
    ['a.png', { format: 'terrarium' }, 1 / 256],
  ])('%s %j comes back with its heights, size and bounds', async ([name, more, level]) => {
    const { path, run, floats } = workplace()
    const { data, inclusive } = await bake(land, { ...grid, inclusive: more.inclusive ?? true })
    await bake(land, { ...grid, ...more, output: path(name) })
    const report = await reportOf(run, `bake ${name} -o back.f32`)
    expect(report).toMatchObject({ width: WIDTH, height: HEIGHT, bounds: grid.bounds, notes: [] })
    expect(report.inclusive).toBe(inclusive)
    // Half a level, and float32's rounding.
    expect(greatestGap(floats('back.f32'), data)).toBeLessThanOrEqual(level && level / 2 + 2 ** -12)
  })

  slowTest('levels stay as they were', async () => {
    const { path, run, read } = workplace()
    await bake(land, { ...grid, output: path('a.r16') })
    await reportOf(run, 'bake a.r16 -o b.png')
    await reportOf(run, 'bake b.png -o c.r16')
    expect(read('c.r16')).toEqual(read('a.r16'))
  })

  slowTest.for(['tif', 'exr'])(
    'a compressed %s is smaller, the same in a stream, and read by others',
    async (format, context) => {
      const { path, run, read } = workplace({ 'land.json': n.toJSON(land) })
      const line = `bake land.json --size 1500x700 --format ${format}`
      await Promise.all([
        reportOf(run, `${line} -o a.${format} --compress`),
        reportOf(run, `${line} -o plain.${format}`),
      ])
      expect(read(`a.${format}`).length).toBeLessThan(
        (format === 'exr' ? 0.4 : 0.6) * read(`plain.${format}`).length,
      )
      expect((await run(`${line} -o - --compress`)).bytes.equals(read(`a.${format}`))).toBe(true)
      const found =
        format === 'exr' ? redOf(context, path('a.exr')) : bandsOf(context, path('a.tif'))[0][0]
      expect(greatestGap(found, (await bake(land, { width: 1500, height: 700 })).data)).toBe(0)
    },
  )

  slowTest('a compressed colour is read by others', async (context) => {
    const [{ path }, color] = [workplace(), n.toColor(n.normal(n.perlin()))]
    await bake(color, { width: 20, output: path('a.tif'), compress: true })
    const { data } = await bake(color, { width: 20 })
    expect(bandsOf(context, path('a.tif'))[0][2]).toEqual([...data.filter((_, at) => at % 4 === 2)])
  })
})

describe('a georeferenced file', () => {
  const infoOf = (context, path) =>
    JSON.parse(outside(context, 'gdalinfo', ['-json', '-proj4', path]))

  slowTest.for([
    [32632, 5e5, 30, 0, 52e5, 0, -30],
    [4326, 10, 1 / 1200, 0, 47, 0, -1 / 1200],
    [32632, 5e5, 24, 18, 52e5, 18, -24],
    ['+proj=tmerc +lon_0=11.3 +k=0.9 +ellps=GRS80', 1000, 10, 0, 52e5, 0, -10],
  ])(
    'keeps its samples and its place, by way of any format: %s %s %s %s',
    async (place, context) => {
      const { path, run } = workplace()
      writeWithGdal(context, path('dem.tif'), { place })
      await reportOf(run, 'bake dem.tif -o between.f32')
      expect((await reportOf(run, 'bake between.f32 -o out.tif')).notes).toEqual([])
      const [before, after] = ['dem.tif', 'out.tif'].map((name) => infoOf(context, path(name)))
      expect(after.coordinateSystem.proj4).toBe(before.coordinateSystem.proj4)
      expect(greatestGap(after.geoTransform, before.geoTransform)).toBeLessThan(1e-8)
      expect(bandsOf(context, path('out.tif'))[0][0]).toEqual([...HEIGHTS])
    },
  )

  slowTest('in degrees, it has its true size for slopes and for engines', async (context) => {
    const { path, run } = workplace()
    // At 60° N, a second of arc is 15.5 m to the east and 30.948 m to the north.
    const heights = HEIGHTS.map((_, at) => 15.5 * (at % WIDTH))
    writeWithGdal(context, path('dem.tif'), {
      heights,
      place: [4326, 10, 1 / 3600, 0, 60 + HEIGHT / 7200, 0, -1 / 3600],
    })
    const dem = await loadHeightmap(path('dem.tif'))
    expect(n.sampler(n.slope(dem))(10.005, 60)).toBeCloseTo(45, 2)
    const { dialog, notes, files } = await reportOf(run, 'bake dem.tif -o land --for unreal')
    expect([notes, files]).toEqual([[], ['land.png', 'land-normal.png']])
    expect((dialog['Scale X'] * 126) / 100).toBeCloseTo(15.5 * (WIDTH - 1), 1)
    expect((dialog['Scale Y'] * 126) / 100).toBeCloseTo(30.948 * (HEIGHT - 1), 1)
  })

  test("SRTM's name gives its place, and its voids are filled and counted", async (context) => {
    const plane = (at) => 500 + 3 * (at % 121) - 2 * Math.floor(at / 121)
    const isVoid = (at) => Math.hypot((at % 121) - 60, Math.floor(at / 121) - 50) < 20
    const cells = Array.from({ length: 121 ** 2 }, (_, at) => at)
    const bytes = Buffer.from(
      Int16Array.from(cells, (at) => (isVoid(at) ? -32768 : plane(at))).buffer,
    ).swap16()
    const { path, run } = workplace({ 's09w072.HGT': bytes })
    const { notes } = await reportOf(run, 'bake s09w072.HGT -o a.tif')
    expect(notes).toEqual([expect.stringContaining(`${cells.filter(isVoid).length} voids`)])
    expect(greatestGap(bandsOf(context, path('a.tif'))[0][0], cells.map(plane))).toBeLessThan(0.05)
    expect(infoOf(context, path('a.tif')).cornerCoordinates.center).toEqual([-71.5, -8.5])
  })

  slowTest('a graph over it, and a field made from it, keep its grid', async (context) => {
    const nodes = {
      steep: { type: 'slope', source: { type: 'heightmap', pixels: 'dem.tif' }, method: 'central' },
    }
    const { path, run, floats } = workplace({ 'a.json': { format: 1, nodes, output: 'steep' } })
    const heights = HEIGHTS.map((_, at) => 15.5 * (at % WIDTH))
    writeWithGdal(context, path('dem.tif'), {
      heights,
      place: [4326, 10, 1 / 3600, 0, 60, 0, -1 / 3600],
    })
    expect(await reportOf(run, 'bake a.json -o a.f32')).toMatchObject({
      width: WIDTH,
      height: HEIGHT,
      notes: [],
    })
    const derived = await bake(n.slope(await loadHeightmap(path('dem.tif')), { method: 'central' }))
    for (const slopes of [floats('a.f32'), derived.data])
      expect(slopes[10 * WIDTH + 20]).toBeCloseTo(45, 1)
    expect(
      (await reportOf(run, 'bake dem.tif -o b.f32 --size 9 --bounds 9,60,10.01,59.99')).notes[0],
    ).toMatch(/99% of the bake lies outside/)
  })

  slowTest(
    'an engine gets it north up and in its own unit, and it is never overwritten unasked',
    async (context) => {
      const { path, run, read } = workplace()
      const flipped = HEIGHTS.map(
        (_, at) => HEIGHTS[(HEIGHT - 1 - Math.floor(at / WIDTH)) * WIDTH + (at % WIDTH)],
      )
      writeWithGdal(context, path('a.tif'))
      writeWithGdal(context, path('b.tif'), {
        heights: flipped,
        place: [32632, 5e5, 30, 0, 52e5, 0, 30],
      })
      writeWithGdal(context, path('feet.tif'), {
        place: ['EPSG:2227+6360', 6e6, 100, 0, 2e6, 0, -100],
      })
      await Promise.all(
        ['a', 'b'].map((name) => reportOf(run, `bake ${name}.tif -o ${name} --for blender`)),
      )
      expect((await loadHeightmap(path('b.exr'))).data).toEqual(HEIGHTS)
      expect((await reportOf(run, 'bake feet.tif -o feet --for blender')).notes).toEqual([
        expect.stringContaining('--scale 0.3048006'),
      ])
      const before = read('a.exr')
      for (const output of ['a --for blender', 'a.exr'])
        expect(await run(`bake a.exr -o ${output} --size 9`)).toMatchObject({
          code: 2,
          stderr: expect.stringContaining('would replace a.exr'),
        })
      expect(read('a.exr')).toEqual(before)
    },
  )

  slowTest('what its mask leaves out is a void', async (context) => {
    const path = workplace().path('dem.tif')
    writeWithGdal(context, path, { heights: WHOLE.with(500, 0) })
    python(
      context,
      `gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', 'YES')
file = gdal.Open(sys.argv[1], gdal.GA_Update)
file.CreateMaskBand(gdal.GMF_PER_DATASET)
file.GetRasterBand(1).GetMaskBand().WriteArray(255 * (file.ReadAsArray() > 0))
del file`,
      path,
    )
    expect((await loadHeightmap(path)).data[500]).toBeCloseTo(
      (WHOLE[499] + WHOLE[501] + WHOLE[500 - WIDTH] + WHOLE[500 + WIDTH]) / 4,
      2,
    )
  })

  slowTest.for(['LZW', 'ZSTD'])(
    'damaged %s ends in a refusal or in heights, and soon',
    async (codec, context) => {
      const path = workplace().path('dem.tif')
      writeWithGdal(context, path, { type: 'Float64', options: [`COMPRESS=${codec}`] })
      const [whole, outcomes] = [readFileSync(path), []]
      for (let at = 600; at < whole.length - 40; at += 97) {
        writeFileSync(path, Buffer.from(whole).fill(0xfe, at, at + 40))
        outcomes.push(
          await loadHeightmap(path).then(
            () => 'read',
            (error) => error.name,
          ),
        )
      }
      expect(outcomes.filter((outcome) => outcome !== 'read' && outcome !== 'InputError')).toEqual(
        [],
      )
      expect(outcomes.filter((outcome) => outcome === 'InputError').length).toBeGreaterThan(
        codec === 'LZW' ? 0.8 * outcomes.length : 0,
      )
    },
  )

  slowTest('its own value for no data is a void', async (context) => {
    const path = workplace().path('dem.tif')
    writeWithGdal(context, path, { heights: WHOLE.with(500, -9999), type: 'Int16', noData: -9999 })
    const { data } = await loadHeightmap(path)
    expect(data[500]).toBeCloseTo(
      (WHOLE[499] + WHOLE[501] + WHOLE[500 - WIDTH] + WHOLE[500 + WIDTH]) / 4,
      2,
    )
  })
})

test('an enlarged file shows no grid: its slope and its bend have no jumps', async () => {
  const { path } = workplace({ 'a.f32': HEIGHTS })
  const heightAt = n.sampler(await loadHeightmap(path('a.f32'), { width: WIDTH }))
  const bend = (x) =>
    (heightAt(x - 1e-3, 9.4) - 2 * heightAt(x, 9.4) + heightAt(x + 1e-3, 9.4)) / 1e-6
  for (let x = 2; x < 12; x++) expect(Math.abs(bend(x + 2e-3) - bend(x - 2e-3))).toBeLessThan(1)
  expect(heightAt(7, 9)).toBeCloseTo(HEIGHTS[9 * WIDTH + 7], 3)
})

describe('what cannot be read says why', () => {
  function pngOf(width, height, pixels) {
    const chunk = (name, data) => {
      const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)])
      whole.writeUInt32BE(data.length)
      whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4)
      return whole
    }
    const header = Buffer.concat([
      Buffer.from(Uint32Array.of(width, height).buffer).swap32(),
      Buffer.of(8, 0, 0, 0, 0),
    ])
    return Buffer.concat([
      Buffer.from('89504e470d0a1a0a', 'hex'),
      chunk('IHDR', header),
      chunk('IDAT', deflateSync(pixels)),
      chunk('IEND', Buffer.alloc(0)),
    ])
  }
  const tree = 'DQAFAAAAAAAAQAgAAAAAAD8AAAAAAA=='

  sampledTest.for([
    ['a.r16', new Uint16Array(81), '', /does not say its size.* --input-size 9/],
    ['a.r16', new Uint16Array(81), '--input-size 8x8', /81 numbers, and 8×8 takes 64/],
    ['a.png', pngOf(1e5, 1e5, Buffer.alloc(9)), '', /100000×100000, and a side may be 8192/],
    ['a.png', pngOf(8, 8, Buffer.alloc(2 ** 26)), '', /more pixels than its header says/],
    ['a.png', pngOf(8, 8, Buffer.alloc(9)), '', /fewer pixels/],
    ['a.png', pngOf(8, 8, Buffer.alloc(72)), '--input-encoding terrarium', /red, green and blue/],
    ['a.tif', '<html>Not found</html>', '', /its name says TIFF/],
    ['a.hgt', new Uint16Array(10), '', /no square/],
    [
      'a.tres',
      '[gd_resource type="FastNoiseLite" format=3]',
      '',
      /a Godot resource, which noiseloom does not read/,
    ],
    ['tree.txt', tree, '', /a FastNoise2 node tree, which/],
    ['a.json', n.toJSON(land), '--input-size 8', /is for a heightmap file/],
  ])('%s %#', async ([name, content, flags, message]) => {
    const { run, files } = workplace({ [name]: content })
    const { code, stderr } = await run(`bake ${name} -o out.f32 ${flags}`.trim())
    expect([code, stderr, files()]).toEqual([2, expect.stringMatching(message), [name]])
  })

  slowTest.for(['a.png', 'a.tif', 'b.tif', 'a.exr', 'b.exr', 'a.npy', 'a.r16'])(
    '%s, cut short or with bytes changed',
    async (name) => {
      const { path } = workplace()
      await bake(land, { width: 24, output: path(name), compress: name.startsWith('b') })
      const whole = readFileSync(path(name))
      const attempt = (bytes) => {
        writeFileSync(path(name), bytes)
        return loadHeightmap(path(name)).then(
          () => undefined,
          (error) => error,
        )
      }
      for (let share = 0; share < 0.98; share += 0.04)
        expect(
          await attempt(whole.subarray(0, Math.floor(share * whole.length))),
          `${share}`,
        ).toBeInstanceOf(n.InputError)
      for (let at = 0; at < Math.min(whole.length, 1200); at += 3) {
        const error = await attempt(Uint8Array.from(whole).with(at, whole[at] ^ 0xa5))
        if (error) expect(error, `byte ${at}: ${error.stack}`).toBeInstanceOf(n.InputError)
      }
    },
  )

  test.for([
    ['{ "width": 9, "height": 9, }\r\n// by hand', undefined],
    [Buffer.from('\ufeff{"width": "9"}', 'utf16le'), undefined],
    ['{ "width": 9, "height": ', /in .*a.r16.json, line 1/],
    ['{ "width": -9 }', /width must be a whole number/],
    ['{ "width": 9, "height": 8 }', /Correct .*a.r16.json/],
    ['[]', /must be an object/],
  ])('a sidecar that was edited: %#', async ([sidecar, message]) => {
    const { path } = workplace({ 'a.r16': new Uint16Array(81), 'a.r16.json': sidecar })
    if (message) await expect(loadHeightmap(path('a.r16'))).rejects.toThrow(message)
    else expect(await loadHeightmap(path('a.r16'))).toMatchObject({ width: 9, height: 9 })
  })
})

test('black and white may be given their heights', async () => {
  const { run, floats } = workplace({ 'a.raw': Uint16Array.of(0, 13107, 65535, 0) })
  await reportOf(run, 'bake a.raw --input-size 2 --input-range -100,400 -o a.f32')
  expect([...floats('a.f32')]).toEqual([-100, 0, 400, -100])
})
