/** A terrain artist's whole job in the studio. */
import { writeFileSync } from 'node:fs'
import { decode, encode } from 'fast-png'
import { unzipSync } from 'fflate'
import { fbm, presets, sampler, simplex } from 'noiseloom'
import { expect } from 'vitest'
import { presetGraph } from '../../demo/studio/model/presets.ts'
import { slowTest } from '../support/scope.js'
import { add, settled, sharedStudio, soon } from '../support/studio.js'
import { firstDifference } from '../support/tools.js'

const visit = sharedStudio()
const LONG = { timeout: 400_000 }
const heightAt = sampler(fbm(simplex({ seed: 5 }), { octaves: 4 }))
const DEM = encode({
  width: 65,
  height: 65,
  depth: 16,
  channels: 1,
  data: Uint16Array.from(
    { length: 65 ** 2 },
    (_, at) => 32768 + 30000 * heightAt((at % 65) / 40, Math.floor(at / 65) / 40),
  ),
})

async function unzipped({ files, read }, name) {
  await soon(files).toContain(name)
  return unzipSync(read(name))
}

slowTest(
  'a dropped heightmap is eroded, layered, cut, and baked for Unity as the command bakes it',
  LONG,
  async (context) => {
    const user = await visit(context)
    const { page, click, graph, text, type } = user
    await user.drop('valley.png', DEM)
    await page.waitForSelector(user.card('relief'))
    const plain = await settled(user)
    await add(user, 'erode')
    await page.waitForSelector('[aria-label=Erosion]')
    await type('resolution', 256)
    expect(await settled(user)).not.toBe(plain)

    await page.evaluate(() => {
      const look = () => (globalThis.eroded ||= !!document.querySelector('[aria-label=Erosion]'))
      new MutationObserver(look).observe(document.body, { childList: true, subtree: true })
    })
    await add(user, 'slope')
    await add(user, 'smoothstep')
    await type('lower', 25)
    await type('upper', '35,5')
    await add(user, 'layer')
    await type('Name', 'rock')
    await soon(() => text('.captions')).toBe('rock: clear at 0, red at 1')
    await user.choose('relief')
    await settled(user)
    expect(await page.evaluate(() => globalThis.eroded)).toBe(false)

    await click('Map')
    const [x, y] = await user.middleOf('[aria-label="Corner 3 of the bounds"]')
    await user.drag([x, y], [x - 40, y - 40])
    await click('World')
    await type('Width in metres', 2000)
    const made = await graph()
    expect(made).toMatchObject({
      outputs: { height: 'erosion', rock: 'rock' },
      nodes: { smoothstep: { upper: 35.5 } },
    })
    expect(made.bounds[2]).toSatisfy((edge) => edge > 2 && edge < 3.9)

    await click('Bake')
    await page.select('[aria-label=For]', 'Unity')
    await type('Size', 129)
    await click('Bake and download')
    const baked = await unzipped(user, 'valley-world-unity.zip')
    expect(Object.keys(baked).sort()).toEqual([
      'valley-world-normal.png',
      'valley-world-splat0.png',
      'valley-world.raw',
      'valley-world.raw.json',
    ])
    await soon(() => text('[aria-label="What to type in"]')).toContain('Terrain Size X2000Terrain')
    const rock = decode(baked['valley-world-splat0.png']).data.filter((_, at) => at % 4 === 0)
    expect([Math.min(...rock), Math.max(...rock)]).toEqual([0, 255])

    await click('Save')
    for (const [name, bytes] of Object.entries(await unzipped(user, 'valley-world-graph.zip')))
      writeFileSync(user.path(name), bytes)
    const command = await text('[aria-label="the command"]')
    expect((await user.run(command.replace('npx noiseloom ', ''))).code).toBe(0)
    for (const [name, bytes] of Object.entries(baked)) {
      const samplesOf = (file) => (name.endsWith('.png') ? decode(file).data : file)
      expect(firstDifference(samplesOf(bytes), samplesOf(user.read(name))), name).toBeUndefined()
    }

    await page.reload()
    await page.waitForSelector(`${user.card('heightmap')} canvas`)
    expect([await graph(), await page.$('[role=alert]')]).toEqual([made, null])

    await click('New')
    await page.reload()
    await click('Undo')
    await page.waitForSelector(`${user.card('heightmap')} canvas`)
    await user.drop('baked.zip', user.read('valley-world-unity.zip'))
    await soon(() => text('[role=status]')).toContain('It reads the valley.png that was open.')
    expect([(await graph()).outputs, await page.$('[role=alert]')]).toEqual([made.outputs, null])
  },
)

slowTest('one of our bakes gives its graph back', async (context) => {
  const user = await visit(context)
  await user.run('bake dunes -o sand.png --size 32 --bounds 1,1,3,3 --set seed=4')
  await user.drop('sand.png', user.read('sand.png'))
  await soon(user.graph).toMatchObject({
    output: 'dunes',
    bounds: [1, 1, 3, 3],
    params: { seed: { value: 4 } },
  })
  await user.drop('cut.png', DEM.subarray(0, 500))
  await soon(() => user.text('[role=alert]')).toContain('Cannot read cut.png')
})

slowTest('every preset opens after another, in its own view', LONG, async (context) => {
  const user = await visit(context, '', undefined, { width: 900, height: 560 })
  const { page, click, text } = user
  for (const { name } of presets()) {
    await click('Gallery')
    await click(name)
    const { nodes, params, editor } = presetGraph(name)
    await soon(() =>
      page.$$eval('.card header b', (all) => all.map((card) => card.textContent)),
    ).toEqual(Object.keys({ ...params, ...nodes }))
    await soon(() => text('footer output')).toMatch(
      { Map: /^zoom/, Terrain: /orbit/, Globe: /^Radius/ }[editor.view],
    )
    expect(
      [await text('.faulty'), await text('[role=alert]'), await text('.screen .message')],
      name,
    ).toEqual([undefined, undefined, undefined])
  }
})

slowTest('curves, ramps, polygons and formulas are edited by eye', async (context) => {
  const user = await visit(context, '', undefined, { width: 1280, height: 800 })
  const { page, click, text, graph, drag, middleOf } = user
  const entry = async (name) => (await graph()).nodes[name]
  async function nudge(label, dx, dy) {
    const [x, y] = await middleOf(`[aria-label="${label}"]`)
    await drag([x, y], [x + dx, y + dy])
  }
  await click('Map')
  await user.choose('shape')
  await add(user, 'curve')
  const { points } = await entry('curve')
  await nudge('Point 2 of the curve', 0, 30)
  expect((await entry('curve')).points[1][1]).toBeLessThan(points[1][1])
  await user.press('Control+z')
  expect((await entry('curve')).points).toEqual(points)

  await user.choose('world')
  await add(user, 'colorRamp')
  const [x, y] = await middleOf('[aria-label="Stop 1"]')
  await page.mouse.click(x + 120, y - 18, { count: 2 })
  expect((await entry('colorRamp')).stops).toHaveLength(3)

  await add(user, 'polygon')
  const [[across]] = (await entry('polygon')).points
  await nudge('Point 1', 30, 0)
  expect((await entry('polygon')).points[0][0]).toBeGreaterThan(across)
  expect([await text('.captions'), (await graph()).output]).toEqual(['Showing polygon', 'world'])

  await add(user, 'formula')
  await page.locator('.panel textarea').fill('sinn(polygon)')
  await soon(() => text('.panel')).toMatch(/\^.*Did you mean "sin"/s)
})

slowTest(
  'a loose wire opens the search, and a boxed selection becomes a group that opens',
  async (context) => {
    const user = await visit(context)
    const { page, card, graph, middleOf, drag } = user
    await user.click('Map')
    const [x, y] = await middleOf(`${card('world')} .source`)
    await drag([x, y], [x - 60, y + 75])
    await page.waitForSelector('dialog')
    await add(user, 'terrace')
    expect(await graph()).toMatchObject({
      nodes: { terrace: { source: 'world' } },
      output: 'terrace',
    })

    const board = await (await page.$('.react-flow__pane')).boundingBox()
    const [right] = await middleOf(card('peaks'))
    await page.keyboard.down('Shift')
    await drag([right, board.y + board.height - 4], [2, board.y - 20])
    await page.keyboard.up('Shift')
    expect(await page.evaluate(() => `${getSelection()}`)).toBe('')
    await user.press('Control+g')
    await page.mouse.click(...(await middleOf(card('group'))), { count: 2 })
    await soon(() => user.text('.editor .tools')).toContain('Inside group')
  },
)

slowTest('the terrain has true heights, so a scale shows', async (context) => {
  const user = await visit(context, '', undefined, { width: 900, height: 560 })
  await user.choose('world')
  const before = await settled(user)
  await user.type('scale', '0,16')
  await soon(user.picture).not.toBe(before)
  expect(await settled(user)).not.toBe(before)
  expect(await user.text('footer output')).toContain('8000 m × 8000 m, true heights')
})

slowTest('a bake never stands in for the file that it was made from', async (context) => {
  const user = await visit(context)
  const { page, click, text } = user
  await user.drop('valley.png', DEM)
  await click('World')
  await user.type('Name of the world', 'valley')
  const heights = async () => /about .*?m to .*?m/.exec(await text('.panel'))?.[0]
  await soon(heights).toBeDefined()
  const before = await heights()
  await click('Bake')
  await user.type('Size', 65)
  await click('Bake and download')
  await soon(user.files).toEqual(['valley.png'])
  await user.drop('valley.png', user.read('valley.png'))
  await soon(() => text('[role=status]')).toContain(
    'This is the graph that made valley.png. It reads',
  )
  await click('World')
  await soon(heights).toBe(before)

  await click('New')
  await add(user, 'heightmap')
  await (await page.$('.panel [type=file]')).uploadFile(user.path('valley.png'))
  await page.waitForSelector(user.card('relief'))
  await click('World')
  await soon(heights).toBe(before)
  expect(await text('[aria-label="Width in metres"]')).toBe('4000')
})

slowTest('each tab comes back to its own work', async (context) => {
  const user = await visit(context)
  await add(user, 'terrace')
  const other = await user.page.browserContext().newPage()
  await other.goto(user.url)
  await other.locator('button::-p-text(Gallery)').wait()
  await other.keyboard.press('g')
  await other.close()
  expect((await user.graph()).nodes.simplex.seed).not.toBe(11)
  await user.page.reload()
  await user.page.waitForSelector(user.card('terrace'))
  expect((await user.graph()).nodes.simplex.seed).toBe(11)
})
