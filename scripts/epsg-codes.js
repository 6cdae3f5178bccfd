/**
 * Writes `src/geo/epsg-codes.ts` from PROJ's copy of the EPSG dataset. Needs the `sqlite3` command.
 *
 *     node scripts/epsg-codes.js /usr/share/proj/proj.db
 */
import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'

const [database] = process.argv.slice(2)
if (!database) throw new Error('Give the path of proj.db.')

const query = (sql) =>
  execFileSync('sqlite3', ['-readonly', database, sql], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((row) => row.split('|'))
const numbers = (sql) => query(sql).map((row) => row.map(Number))
const fact = (key) => query(`select value from metadata where key = '${key}'`)[0][0]

/**
 * Returns the first code of each run of consecutive codes, and how many follow it. GeoTIFF's codes
 * end at 32766.
 */
function runsOf(types, condition = 'true') {
  const runs = []
  const codes = numbers(`select code from crs_view
    where auth_name = 'EPSG' and type in (${types}) and ${condition} and code + 0 < 32767 order by code + 0`)
  for (const [code] of codes) {
    const last = runs.at(-1)
    if (last && last[0] + last[1] + 1 === code) last[1]++
    else runs.push([code, 0])
  }
  return runs
}

const inUnit = (unit) => `code in (
  select crs.code from (
    select code, coordinate_system_code from projected_crs where auth_name = 'EPSG'
    union select code, coordinate_system_code from vertical_crs where auth_name = 'EPSG') crs
  join axis on axis.coordinate_system_code = crs.coordinate_system_code and axis.coordinate_system_auth_name = 'EPSG'
  where uom_code = ${unit})`

const compound = numbers(`select code, horiz_crs_code, vertical_crs_code from compound_crs
  where auth_name = 'EPSG' order by code + 0`)

// Several 2D systems may share a 3D system's datum. Prefer the one with the same name, and then the
// lowest code that is not deprecated.
const geographic3D = numbers(`select solid, flat from (
    select a.code as solid, b.code as flat, row_number() over (
      partition by a.code order by b.name != a.name, b.deprecated, b.code + 0) as preference
    from geodetic_crs a join geodetic_crs b using (auth_name, datum_auth_name, datum_code)
    where auth_name = 'EPSG' and a.type = 'geographic 3D' and b.type = 'geographic 2D')
  where preference = 1 order by solid + 0`)

/**
 * Writes a table as a constant, in the form that `rowsOf` in `src/geo/epsg.ts` reads: base 36, with
 * each row's code as the difference from the previous row's.
 */
function constant(name, comment, rows) {
  const text = rows
    .map(([code, ...rest], place) =>
      [code - (rows[place - 1]?.[0] ?? 0), ...rest]
        .map((value) => value.toString(36))
        .join(':')
        .replace(/:0$/, ''),
    )
    .join(' ')
  return `/** ${comment} */\nexport const ${name} = \`\n${text.replace(/(.{1,100})(?: |$)/g, '$1\n')}\`\n`
}

const parts = [
  `/**
 * Facts from the EPSG Geodetic Parameter Dataset ${fact('EPSG.VERSION')} (${fact('EPSG.DATE')}), which IOGP owns and publishes at
 * epsg.org, as held in PROJ ${fact('PROJ.VERSION')}. Written by \`scripts/epsg-codes.js\`; run that to change it.
 */
`,
  constant(
    'GEOGRAPHIC',
    'Runs of 2D systems: a code, and how many follow it.',
    runsOf("'geographic 2D'"),
  ),
  constant('PROJECTED', 'Runs, likewise.', runsOf("'projected'")),
  constant('OTHER', 'Runs of geocentric and vertical systems.', runsOf("'geocentric', 'vertical'")),
  constant(
    'IN_FEET',
    'Runs of projected and vertical systems in feet.',
    runsOf("'projected', 'vertical'", inUnit(9002)),
  ),
  constant(
    'IN_SURVEY_FEET',
    'The same, in US survey feet.',
    runsOf("'projected', 'vertical'", inUnit(9003)),
  ),
  constant(
    'GEOGRAPHIC_3D',
    'A code, and how far from it that of its 2D system is.',
    geographic3D.map(([code, flat]) => [code, flat - code]),
  ),
  constant('COMPOUND', 'A code, and those of its horizontal and vertical systems.', compound),
]
writeFileSync(new URL('../src/geo/epsg-codes.ts', import.meta.url), parts.join('\n'))
