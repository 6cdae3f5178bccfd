import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { reference } from '../../docs/generate.js'
import { ROOT } from '../support/command.js'

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const read = (page) => readFileSync(join(ROOT, page), 'utf8')

test('the node reference is up to date: npm run docs', () =>
  expect(read('docs/nodes.md')).toBe(reference()))

test.for(PAGES)('every link and picture in %s is there, and the README lists it', (page) => {
  const targets = [...read(page).matchAll(/(?:\]\(|src=")(?!https?:|#)([^)"#]+)/g)].map(
    ([, path]) => path,
  )
  expect(targets.filter((path) => !existsSync(join(ROOT, dirname(page), path)))).toEqual([])
  expect(`README.md ${read('README.md')}`).toContain(page)
})
