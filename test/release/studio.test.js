/** A link that a release's studio made, and the work that it kept in the browser, open whole. */
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { graphFrom, textOfShareLink } from '../../demo/studio/model/graph-files.ts'
import { worldOf } from '../../demo/studio/model/world.ts'
import { slowTest } from '../support/scope.js'
import { sharedStudio, soon } from '../support/studio.js'
import { pathOf, RELEASES, recordOf } from './releases.js'

const visit = sharedStudio()

/** Runs in a page of the studio's origin. Leaves the browser as the release's studio did. */
async function restoreStorage(stored, database, bytesByFile) {
  localStorage['noiseloom studio'] = JSON.stringify(stored)
  if (!database) return
  const { name, store, key, images } = database
  const opening = indexedDB.open(name)
  opening.onupgradeneeded = () => opening.result.createObjectStore(store)
  await new Promise((resolve) => opening.addEventListener('success', resolve))
  const transaction = opening.result.transaction(store, 'readwrite')
  const fileOf = (file) => new File([Uint8Array.from(bytesByFile[file])], file)
  transaction.objectStore(store).put(
    images.map((image) => ({ ...image, file: fileOf(image.file) })),
    key,
  )
  await new Promise((resolve) => transaction.addEventListener('complete', resolve))
  opening.result.close()
}

describe.for(RELEASES)('%s', (release) => {
  const { link, stored, database } = recordOf(release, 'studio.json')

  test("a link holds its whole graph, and the world's settings", () => {
    const graph = graphFrom(textOfShareLink(link))
    expect(graph).toEqual(stored.graph)
    expect(worldOf(graph)).toMatchObject({ bounds: stored.graph.bounds, ...stored.graph.editor })
  })

  slowTest('a link opens in the studio', async (context) => {
    const user = await visit(context, link)
    await soon(user.graph).toEqual(stored.graph)
    // A link holds no images.
    if (database) await soon(() => user.text('body')).toContain('coarse.png, which is not here')
    else await soon(() => user.text('output')).toMatch(/heights ×0\.\d+/)
  })

  slowTest('saved work opens, with its layout, its images and its history', async (context) => {
    const user = await visit(context, 'examples/clouds.html')
    const { page } = user
    const files = (database?.images ?? []).map(({ file }) => [
      file,
      [...readFileSync(pathOf(release, file))],
    ])
    // A place that no automatic layout would choose.
    const positions = { ...stored.positions, '[null,"world"]': { x: 613, y: 127 } }
    expect(Object.keys(positions)).toEqual(Object.keys(stored.positions))
    await page.evaluate(
      restoreStorage,
      { ...stored, positions },
      database,
      Object.fromEntries(files),
    )
    await page.goto(user.url)

    const card = await page.waitForSelector(user.card('world'))
    expect(await card.evaluate(({ style }) => style.transform)).toBe('translate(613px, 127px)')
    expect(await user.graph()).toEqual(stored.graph)
    await soon(() => user.text('output')).toMatch(/\d/)
    expect(await user.text('body')).not.toContain('which is not here')
    for (const { graph } of (stored.earlier ?? []).toReversed()) {
      await user.click('Undo')
      await soon(user.graph).toEqual(graph)
    }
  })
})
