/** Tile sets that a release began can be verified and finished. */
import { cpSync, rmSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { decode } from 'fast-png'
import { expect, test } from 'vitest'
import { workplace } from '../support/command.js'
import { TILE_SETS } from './facts.js'

const TILE = '1/1/0.png'

function releasedSet({ name, graph, flags }) {
  const place = workplace()
  cpSync(fileURLToPath(new URL('66b04d0', import.meta.url)), place.path('.'), { recursive: true })
  const usual = typeof graph === 'string' ? graph : `${name}.json`
  return {
    ...place,
    tile: `tiles/${name}/${TILE}`,
    tiles: (more = '', source = usual) =>
      place.run(`tiles ${source} -o tiles/${name} ${flags} ${more}`.trim()),
  }
}

test.for(TILE_SETS.filter(({ changedBy }) => !changedBy))(
  'the set $name of 66b04d0 verifies, and resumes with the same pixels',
  async (set) => {
    const { tiles, tile, read, path } = releasedSet(set)
    expect(await tiles('--verify')).toMatchObject({ code: 0 })
    const { data } = decode(read(tile))
    rmSync(path(tile))
    expect((await tiles()).stderr).toContain('Wrote 1 of the 5 tiles')
    expect(decode(read(tile)).data).toEqual(data)
  },
)
