/** Tile sets that a release began can be verified and finished. */

import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { decode } from 'fast-png'
import { preset, toJSON } from 'noiseloom'
import { expect, test } from 'vitest'
import { workplace } from '../support/command.js'
import { slowTest } from '../support/scope.js'
import { TILE_SETS } from './cases.js'
import { pathOf, RELEASES } from './releases.js'

const TILE = '1/1/0.png'

const SETS = RELEASES.flatMap((release) =>
  readdirSync(pathOf(release, 'tiles')).map((name) => {
    const { changedBy, ...set } = TILE_SETS.find((other) => other.name === name)
    return { ...set, release, changedBy: changedBy?.[release] }
  }),
)

function releasedSet({ release, name, graph, flags }) {
  const place = workplace()
  cpSync(pathOf(release), place.path('.'), { recursive: true })
  const usual = typeof graph === 'string' ? graph : `${name}.json`
  return {
    ...place,
    tile: `tiles/${name}/${TILE}`,
    tiles: (more = '', source = usual) =>
      place.run(`tiles ${source} -o tiles/${name} ${flags} ${more}`.trim()),
  }
}

test.for(SETS.filter(({ changedBy }) => !changedBy))(
  'the set $name of $release verifies, and resumes with the same pixels',
  async (set) => {
    const { tiles, tile, read, path } = releasedSet(set)
    expect(await tiles('--verify')).toMatchObject({ code: 0 })
    const { data } = decode(read(tile))
    rmSync(path(tile))
    expect((await tiles()).stderr).toContain('Wrote 1 of the 5 tiles')
    expect(decode(read(tile)).data).toEqual(data)
  },
)

test.for(SETS.filter(({ changedBy }) => changedBy))(
  'the set $name of $release held wrong values, so it is refused with the reason',
  async (set) => {
    const { tiles, tile, path } = releasedSet(set)
    rmSync(path(tile))
    for (const flag of ['--verify', ''])
      expect(await tiles(flag)).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(set.changedBy),
      })
    expect(existsSync(path(tile))).toBe(false)
  },
)

/** The island with all its nodes in a composite type, under other names. */
function regroupedIsland() {
  const { nodes, output, ...file } = toJSON(preset('island'))
  const names = Object.keys(nodes).join('|')
  const renamed = JSON.stringify(nodes).replace(RegExp(`(?<!"type":)"(${names})"`, 'g'), '"my $1"')
  const land = {
    inputs: { seed: {} },
    nodes: JSON.parse(renamed),
    outputs: { height: `my ${output}` },
  }
  return { ...file, types: { land }, nodes: { it: { type: 'land', seed: 'seed' } }, output: 'it' }
}

slowTest.for([...RELEASES, 'today'])(
  'a set of %s resumes however its graph is written',
  async (age) => {
    const { tiles, tile, path } = releasedSet({
      ...TILE_SETS[0],
      release: age === 'today' ? RELEASES[0] : age,
    })
    if (age === 'today') {
      rmSync(path('tiles/island'), { recursive: true })
      await tiles()
    }
    const graph = regroupedIsland()
    writeFileSync(path('same.json'), JSON.stringify(graph))
    graph.types.land.nodes['my bays'].octaves = 9
    writeFileSync(path('other.json'), JSON.stringify(graph))
    rmSync(path(tile))
    expect((await tiles('', 'other.json')).stderr).toContain("graph is not this one's")
    expect((await tiles('--set seed=4')).stderr).toContain(`"seed" is not this one's: 3, not 4`)
    expect((await tiles('', 'same.json')).stderr).toContain('Wrote 1 of the 5 tiles')
  },
)
