/** Puts each node's description and defaults into its declaration, where editors find them. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { argumentRows, usageOf } from '../graph/describe.ts'
import type { NodeType } from '../graph/field.ts'

const comment = (lines: string[], indent = ''): string =>
  `${['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].map((line) => indent + line).join('\n')}\n`

/** Adds doc comments to a node's declaration, and to each of its options. */
function described(declaration: string, type: NodeType): string {
  const rows = new Map(
    argumentRows(type).map(([name, takes, defaultText, text]) => [
      name,
      `${text} (${takes}${defaultText && `; default ${defaultText}`})`,
    ]),
  )
  const withOptions = declaration.replace(/^ {4}(?:readonly )?(\w+): \{/gm, (line, name) =>
    rows.has(name) ? comment([rows.get(name) as string], '    ') + line : line,
  )
  return (
    comment([
      type.description,
      '',
      `\`${usageOf(type)}\``,
      '',
      ...[...rows].map(([name, text]) => `- \`${name}\`: ${text}`),
    ]) + withOptions
  )
}

/** Rewrites the `.d.ts` files under `folder` in place. */
export function describeDeclarations(folder: string, types: ReadonlyMap<string, NodeType>): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.d.ts')) continue
    const parts = readFileSync(join(folder, name), 'utf8')
      .split(/^(?=export )/m)
      .map((part) => {
        const type = types.get(
          /^export declare const (\w+): \S*NodeFunction</.exec(part)?.[1] ?? '',
        )
        return type ? described(part, type) : part
      })
    writeFileSync(join(folder, name), parts.join(''))
  }
}
