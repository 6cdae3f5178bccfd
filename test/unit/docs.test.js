import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { reference } from '../../docs/generate.js'
import { ROOT } from '../support/command.js'

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const read = (page) => readFileSync(join(ROOT, page), 'utf8')

test('the node reference is up to date: npm run docs', () =>
  expect(read('docs/nodes.md')).toBe(reference()))

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  [
    ...read(page)
      .replace(/^```.*?^```/gms, '')
      .matchAll(/^#+ (.*)/gm),
  ].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )

function isThere(page, link) {
  const [path, anchor] = link.split('#')
  const target = path ? join(dirname(page), path) : page
  return (
    existsSync(join(ROOT, target)) && (anchor === undefined || anchorsOf(target).includes(anchor))
  )
}

test.for(PAGES)('every link and picture in %s is there, and the README lists it', (page) => {
  const links = [...read(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)"]+)/g)].map(
    ([, link]) => link,
  )
  expect(links.filter((link) => !isThere(page, link))).toEqual([])
  expect(`README.md ${read('README.md')}`).toContain(page)
})
