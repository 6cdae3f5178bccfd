/** Other programs' readers and writers of pictures. */
import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { outside } from './tools.js'

/** With GDAL and NumPy. */
export const python = (context, code, ...args) =>
  outside(
    context,
    '/usr/bin/python3',
    [
      '-c',
      `import sys, json, numpy\nfrom osgeo import gdal, osr\ngdal.UseExceptions()\n${code}`,
      ...args,
    ],
    { maxBuffer: 2 ** 28 },
  )

/** For each file, its bands as GDAL reads them: flat lists, row by row. */
export const bandsOf = (context, ...paths) =>
  JSON.parse(
    python(
      context,
      `files = [gdal.Open(path) for path in sys.argv[1:]]
print(json.dumps([[file.GetRasterBand(band + 1).ReadAsArray().ravel().tolist() for band in range(file.RasterCount)] for file in files]))`,
      ...paths,
    ),
  )

/** An EXR's red, as OpenImageIO reads it. */
export function redOf(context, path) {
  outside(context, 'oiiotool', [
    path,
    '--ch',
    'R',
    '-d',
    'float',
    '--compression',
    'none',
    '-o',
    `${path}.tif`,
  ])
  python(
    context,
    'gdal.Open(sys.argv[1]).ReadAsArray().tofile(sys.argv[1] + ".f32")',
    `${path}.tif`,
  )
  return new Float32Array(Uint8Array.from(readFileSync(`${path}.tif.f32`)).buffer)
}

/** Runs the command, which must succeed, and gives its report. */
export async function reportOf(run, line) {
  const { code, stdout, stderr } = await run(`${line} --json`)
  expect(code, stderr).toBe(0)
  return JSON.parse(stdout)
}

export const greatestGap = (a, b) => {
  expect(a.length).toBe(b.length)
  return Array.from(a).reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0)
}
