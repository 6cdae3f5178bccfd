import { execFileSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { decode } from 'fast-png'
import { fbm, fromJSON, sampler, simplex, toJSON, toShader } from 'noiseloom'
import { fromNoisey } from 'noiseloom/compat'
import { expect } from 'vitest'
import { ROOT } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import { add, settled, sharedStudio, soon } from '../support/studio.js'
import { firstDifference } from '../support/tools.js'

const visit = sharedStudio()
const heightOf = (graph) => sampler(fromJSON(graph))(0.3, 1.7)
const LAND = toJSON(fbm(simplex({ seed: 2 }), { octaves: 3 }))

slowTest('a graph is built from nothing, tuned, kept, shared and baked', async (context) => {
  const user = await visit(context)
  const { page, click, press, graph, text } = user
  await click('Map')
  await click('New')
  for (const type of ['simplex', 'colorRamp', 'fbm']) {
    await add(user, type)
    await page.locator('.react-flow__pane').click({ offset: { x: 300, y: 10 } })
  }
  await user.link('simplex', 'fbm', 'source')
  expect(await graph()).toMatchObject({ nodes: { fbm: { source: 'simplex' } }, output: 'fbm' })
  await click('Output')
  await press('Control+z')
  expect((await graph()).nodes.fbm.source).toBe(0)
  await click('Redo')

  await page.locator(user.card('colorRamp')).click()
  await press('Delete')
  expect(Object.keys((await graph()).nodes)).toEqual(['simplex', 'fbm'])

  await page.locator(user.card('fbm')).click()
  const before = await settled(user)
  const compiles = await page.evaluate(() => globalThis.compiles)
  for (const name of ['persistence', 'octaves']) {
    const [x, y] = await user.middleOf(`[aria-label="${name} slider"]`)
    await user.drag([x, y], [x - 25, y])
  }
  expect(await settled(user)).not.toBe(before)
  expect([compiles > 0, await page.evaluate(() => globalThis.compiles)]).toEqual([true, compiles])
  const made = await graph()
  expect(made.nodes.fbm.persistence).toBeLessThan(1)

  await page.reload()
  await page.waitForSelector(user.card('fbm'))
  expect(await graph()).toEqual(made)
  await click('Map')
  await click('Shader')
  await page.select('[aria-label=Target]', 'wgsl')
  await page.click('[aria-label="Copy the shader"]')
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText())
  await soon(clipboard).toBe(toShader(fromJSON(made), { target: 'wgsl', name: 'land' }).code)

  await click('Save')
  await click('Bake')
  await user.type('Size', 16384)
  await click('Bake and download')
  await click('Cancel')
  await soon(() => text('[role=status]')).toContain('cancelled')
  await user.type('Size', 256)
  await click('Bake and download')
  await soon(user.files).toEqual(['world.json', 'world.png'])
  const levels = () => decode(user.read('world.png')).data
  const downloaded = levels()
  expect(
    (await user.run((await text('[aria-label="the command"]')).replace('npx noiseloom ', ''))).code,
  ).toBe(0)
  expect(firstDifference(levels(), downloaded)).toBeUndefined()
  mkdirSync(user.path('node_modules'))
  symlinkSync(ROOT, user.path('node_modules/noiseloom'))
  writeFileSync(
    user.path('a.mjs'),
    (await text('[aria-label="the TypeScript"]')).replace('world.png', 'again.png'),
  )
  execFileSync(process.execPath, ['a.mjs'], { cwd: user.path('.') })
  expect(firstDifference(decode(user.read('again.png')).data, downloaded)).toBeUndefined()

  await click('Share')
  await soon(clipboard).toContain('#graph=')
  const hosts = await page.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => new URL(name).origin),
  )
  expect([...new Set(hosts)]).toEqual([new URL(user.url).origin])
  const friend = await visit(context, await clipboard())
  await soon(friend.graph).toEqual(made)
})

slowTest(
  'nodes are linked by keyboard, copied, grouped and opened, and keep their world',
  async (context) => {
    const user = await visit(context)
    const { page, click, press, graph, card } = user
    await click('Map')
    const start = await graph()
    await page.locator(card('land')).click()
    await page.keyboard.down('Control')
    await page.locator(card('inland')).click()
    await page.keyboard.up('Control')
    await press('Control+c')
    await press('Control+v')
    await soon(async () => (await graph()).nodes.inland2?.source).toBe('land2')
    await press('Control+z')
    await press('Control+a')
    await press('Control+g')
    expect([Object.keys((await graph()).nodes), heightOf(await graph())]).toEqual([
      ['group'],
      heightOf(start),
    ])
    await click('Open group')
    await page.waitForSelector(`${card('ridges')} canvas`)
    await page.focus(card('shape'))
    await press('Enter')
    await page.waitForSelector('[aria-label="Source of b"]')
    await page.select('[aria-label="Source of b"]', 'peaks')
    expect((await graph()).types.group.nodes.shape.b).toBe('peaks')
    await page.focus(card('shape'))
    const linked = heightOf(await graph())
    await press('g')
    expect(heightOf(await graph())).not.toBe(linked)
  },
)

slowTest(
  'a mismatched link and a bad file mark their node, and the picture stays',
  async (context) => {
    const user = await visit(context)
    const { page, click, text, drop, graph, card } = user
    await click('Map')
    const name = '<img src=x onerror=alert(1)>'
    const good = {
      ...LAND,
      nodes: { ...LAND.nodes, at: { type: 'position' }, [name]: { type: 'colorRamp', source: 0 } },
    }
    await drop('a.json', good)
    await settled(user)
    await user.link('at', name, 'source')
    await soon(() => text('[role=alert]')).toContain('must be a number or a scalar field')
    expect([await text('.faulty b'), await graph(), await page.$('img')]).toEqual([
      name,
      good,
      null,
    ])

    await click('Dismiss')
    const picture = await settled(user)
    await drop('b.json', {
      ...good,
      nodes: { ...good.nodes, fbm: { type: 'fbm', source: 'simplex', octavs: 2 } },
    })
    await soon(() => text('[role=alert]')).toContain('Did you mean "octaves"')
    await page.addStyleTag({ content: '.messages { opacity: 0 }' })
    expect([await text('.faulty b'), await settled(user)]).toEqual(['fbm', picture])
    await click('Take it out')
    await soon(() => page.$('[role=alert]')).toBeNull()
    await drop('c.json', '{"format": 1,\n "nodes": [')
    await soon(() => text('[role=alert]')).toMatch(/c.json: line 2/)
    await page.goto(`${user.url}#graph=nonsense`)
    await soon(() => text('[role=alert]')).toContain('link is damaged')

    const noisey = JSON.stringify({
      Seeds: { a: 5 },
      Sources: { base: { SourceType: 'perlin', Seed: 'a' } },
      Generators: [
        {
          Name: 'hills',
          GeneratorType: 'fBm2d',
          Sources: ['base'],
          Octaves: 2,
          Persistence: 0.5,
          Lacunarity: 2,
          Frequency: 1,
        },
      ],
    })
    await drop('noise.json', noisey)
    await page.waitForSelector(card('hills'))
    expect((await graph()).nodes).toEqual(toJSON(fromNoisey(noisey)).nodes)
  },
)

slowTest('the map zooms to 17 and reads values, coarsely while it moves', async (context) => {
  const user = await visit(context)
  const { page, click, text } = user
  await click('Map')
  await user.drop('a.json', LAND)
  await settled(user)
  const [x, y] = await user.middleOf('.screen')
  const share = () => page.$eval('.screen canvas', (canvas) => canvas.width / canvas.clientWidth)
  await page.mouse.move(x, y)
  await page.mouse.wheel({ deltaY: -17 * 300 })
  await soon(() => text('output')).toBe('zoom 17.0')
  await soon(share).toBe(1)
  await page.select('[aria-label=Shading]', 'grey')
  // Float32 positions would give a few flat blocks.
  expect(new Set(decode(Buffer.from(await settled(user), 'base64')).data).size).toBeGreaterThan(200)
  await page.mouse.move(x + 50, y)
  await soon(() => text('output')).toContain('=')
  const [px, py, value] = (await text('output'))
    .replaceAll('−', '-')
    .match(/-?[\d.]+(e-\d+)?/g)
    .map(Number)
  expect(value).toBeCloseTo(sampler(fromJSON(LAND))(px, py), 5)
  await click('Play')
  await soon(share).toBeLessThan(0.5)
  await click('Pause')
  await click('Tiling')
  await soon(() => text('output')).toContain('does not tile')
  await user.drop('a.json', {
    ...LAND,
    nodes: { ...LAND.nodes, it: { type: 'tileable', source: 'fbm', period: 4 } },
    output: 'it',
  })
  await soon(() => text('output')).toContain('It tiles')
})

slowTest('the terrain can be walked and darkened, and the globe turns', async (context) => {
  const user = await visit(context)
  const { page, click, text, press, picture } = user
  await user.drop('a.json', LAND)
  const brightness = async () =>
    decode(Buffer.from(await picture(), 'base64')).data.reduce((sum, byte) => sum + byte)
  await click('Walk')
  await soon(() => text('output')).toContain('0 m east, 0 m south')
  await page.keyboard.down('a')
  await soon(() => text('output')).toMatch(/^−\d[\d.]* m east/)
  await page.keyboard.up('a')
  expect(await page.$('dialog')).toBeNull()
  const day = await brightness()
  await press('n')
  await soon(brightness).toBeLessThan(0.7 * day)
  await press('3')
  await soon(() => text('output')).toMatch(/^Radius 1/)
  const globe = await settled(user)
  const [x, y] = await user.middleOf('.screen')
  await user.drag([x, y], [x + 80, y])
  await soon(picture).not.toBe(globe)
})

slowTest('with no WebGL there is a message, and the editor works', async (context) => {
  const { page, text, card } = await visit(context, '', () => {
    const { getContext } = HTMLCanvasElement.prototype
    HTMLCanvasElement.prototype.getContext = function (kind) {
      return kind === '2d' ? getContext.call(this, kind) : null
    }
  })
  await soon(() => text('.screen .message')).toContain('needs WebGL')
  expect(await page.waitForSelector(`${card('world')} canvas`)).not.toBeNull()
})

slowTest.for(['clouds', 'cubes', 'terrain', 'endless', 'voxels'])(
  'the example %s shows a moving picture',
  async (name, context) => {
    const { page } = await visit(context, `examples/${name}.html`, undefined, {
      width: 320,
      height: 240,
    })
    const look = async () =>
      decode(await page.screenshot({ clip: { x: 0, y: 0, width: 320, height: 160 } })).data
    await soon(async () => new Set(await look()).size).toBeGreaterThan(80)
    const first = `${await look()}`
    await soon(async () => `${await look()}` === first).toBe(false)
  },
)
