/**
 * The build step that makes `import code from './kernel.glsl'` work. glslify resolves the kernel's
 * imports, `glsl-functions` parses the text into a function of the program, and `kernel-code` writes
 * the JavaScript that builds that function when the kernel is first used.
 */
import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import glslify from 'glslify'
import type { Plugin } from 'vite'
import { parseModule } from './glsl-functions.ts'
import { kernelCode } from './kernel-code.ts'

const BUILDER = fileURLToPath(new URL('../compiler/build.ts', import.meta.url))

/** Applies `#define NAME value`, the only directive that kernels use. Lines keep their numbers. */
function withoutDefines(source: string): string {
  const directive = /^#define (\w+) (.*)$/gm
  return [...source.matchAll(directive)].reduce(
    (text, [, name, value]) => text.replace(new RegExp(`\\b${name}\\b`, 'g'), value),
    source.replace(directive, ''),
  )
}

function filesUsedBy(file: string): string[] {
  const required = readFileSync(file, 'utf8').matchAll(/require\((\.[^)]+\.glsl)\)/g)
  return [file, ...[...required].flatMap(([, path]) => filesUsedBy(resolve(dirname(file), path)))]
}

/**
 * Finds the file and line that `text` came from, for an error. glslify keeps no source map, so this
 * searches for the text, ignoring the suffixes that glslify adds to names.
 */
function locate(file: string, text: string): string {
  const plain = (line: string): string => line.replace(/_\d+\b/g, '').trim()
  for (const candidate of filesUsedBy(file)) {
    const index = readFileSync(candidate, 'utf8').split('\n').map(plain).indexOf(plain(text))
    if (index >= 0) return `${candidate}:${index + 1}`
  }
  return file
}

export function compileKernel(file: string): string {
  const source = withoutDefines(glslify.file(file))
  const holder = /Copyright \(c\) \d+ [\w ]+/i.exec(source)?.[0]
  try {
    return kernelCode(
      parseModule(source),
      BUILDER,
      holder && `From glsl-noise. ${holder}. MIT License.`,
    )
  } catch (error) {
    const { message, line, location } = error as Error & {
      line?: number
      location?: { start: { line: number } }
    }
    const text = source.split('\n')[(line ?? location?.start.line ?? 0) - 1]
    throw new Error(`${text ? locate(file, text) : file}: ${message}`)
  }
}

export function kernels(): Plugin {
  return {
    name: 'noiseloom-kernels',
    load(id) {
      if (!id.endsWith('.glsl')) return undefined
      for (const file of filesUsedBy(id)) this.addWatchFile(file)
      return { code: compileKernel(id), moduleType: 'js' }
    },
  }
}
