/** Writes the counts as the Markdown table in docs/performance.md. */
import { BASELINE } from './forms.js'

/** The baseline's cycles over the shader's. */
export const ratioOf = ({ subject, cycles }, shaders) =>
  shaders.find((other) => other.subject === subject && other.form === BASELINE).cycles / cycles

function cellOf(shader, shaders) {
  const cycles = Math.round(shader.cycles)
  if (shader.form === BASELINE) return `${cycles}`
  const ratio = ratioOf(shader, shaders)
  const { target } = shader
  const verdict = target ? `; target ${target}×${ratio < target ? ', missed' : ''}` : ''
  return `${cycles} (${ratio.toFixed(2)}×${verdict})`
}

export function markdownTable(shaders) {
  const distinct = (key) => [...new Set(shaders.map((shader) => shader[key]))]
  const head = ['', ...distinct('form')]
  const rows = distinct('subject').map((subject) => [
    subject,
    ...shaders
      .filter((shader) => shader.subject === subject)
      .map((shader) => cellOf(shader, shaders)),
  ])
  const widths = head.map((_, column) =>
    Math.max(...[head, ...rows].map((row) => row[column].length)),
  )
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n')
}
