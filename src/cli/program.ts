/**
 * The `noiseloom` command: its flags, and how it ends. Each subcommand has a file here, which turns
 * text into a library call's options and its report into lines or JSON. Rules and defaults belong to
 * the library, so the command and a program get the same answers.
 */
import { constants } from 'node:os'
import { Command, CommanderError, Option } from 'commander'
import { NORMALS, SURFACES } from '../bake/files/options.ts'
import { IMPORTER_NAMES } from '../bake/importers/table.ts'
import { ENCODINGS } from '../bake/tiles/tile-set.ts'
import { InputError } from '../base/errors.ts'
import { ENGINES } from '../engines/choose.ts'
import { DRIVERS } from '../engines/gpu-common/drivers.ts'
import { TARGETS } from '../export/to-shader.ts'
import { FORMATS } from '../formats/encoders.ts'
import { TINTS } from '../formats/preview.ts'
import { useStore } from '../graph/simulations.ts'
import { ENCODINGS as INPUT_ENCODINGS } from '../nodes/images/elevations.ts'
import { packageVersion } from '../platform/package-file.ts'
import { diskCache } from '../platform/simulation-cache.ts'
import { bakeCommand } from './bake.ts'
import { CHECKED_ENGINES, checkCommand } from './check.ts'
import { convertCommand } from './convert.ts'
import { exportCommand } from './export.ts'
import {
  collectParam,
  collectPoint,
  normalised,
  parseBinding,
  parseBounds,
  parseDimensions,
  parseInputRange,
  parseInputSize,
  parseNames,
  parseNumber,
  parseOrigin,
  parseOutputs,
  parsePair,
  parseRange,
  parseRegion,
  parseShard,
  parseSize,
  parseTime,
  parseZoom,
} from './flag-values.ts'
import { nodesCommand } from './nodes.ts'
import { previewCommand } from './preview.ts'
import { sampleCommand } from './sample.ts'
import { note, showNotes } from './terminal.ts'
import { tilesCommand } from './tiles.ts'
import { heedWatcher, watching } from './watch.ts'

const GRAPH =
  "a graph file (ours, noisey's or Noise Modeler's), a heightmap, a JavaScript module, a preset, or - for standard input"
const WATCH = 'do it again whenever a file that it reads changes'
const FAILED = 1
const BAD_INPUT = 2

const program = new Command('noiseloom')
  .description('Compiles a graph of noise to a shader, and bakes heightmaps with it.')
  .version(packageVersion())
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride()

const choice = (flags: string, description: string, choices: readonly string[]): Option =>
  new Option(flags, description).choices(choices)

const withInput = (command: Command): Command =>
  command
    .addOption(
      choice('--input-encoding <name>', "how a heightmap's colours hold metres", INPUT_ENCODINGS),
    )
    .option('--input-size <N|WxH>', 'of a raw heightmap', parseInputSize)
    .option(
      '--input-range <lo,hi>',
      "the heights of a heightmap's black and white",
      parseInputRange,
    )

const graphCommand = (name: string, description: string, argument = '<graph>'): Command =>
  withInput(program.command(name).description(description).argument(argument, GRAPH))
    .option('--node <name>', "take this node, not the graph's output")
    .option(
      '--set <name=value>',
      'set a param; may be repeated; a seed may be any text',
      collectParam,
    )
    .option('--time <seconds>', 'the time (default: 0)', parseTime)

const withBrowser = (command: Command): Command =>
  command
    .addOption(new Option('--driver <name>', 'insist on this driver').choices(DRIVERS))
    .option('--browser <path>', 'the Chrome, Chromium or Edge to use (default: look for one)')

const bakingCommand = (name: string, description: string): Command =>
  withBrowser(graphCommand(name, description))
    .addOption(choice('--engine <name>', 'what computes the samples', ENGINES).default('auto'))
    .option(
      '--threads <n>',
      'how many threads compute and encode (default: one a core)',
      parseNumber('--threads'),
    )
    .option(
      '--bounds <x0,y0,x1,y1>',
      "the rectangle to bake (default: the graph's, or 0,0,4,4)",
      parseBounds,
    )
    .option(
      '--range <lo,hi|fit>',
      "black and white (default: the graph's guaranteed range)",
      parseRange,
    )
    .option('--scale <n>', 'the metres in a unit, across and up', parseNumber('--scale'))
    .addOption(choice('--surface <name>', 'read the field on this (default: plane)', SURFACES))
    .option('--radius <r>', 'of the sphere or cylinder (default: 1)', parseNumber('--radius'))
    .option('--json', 'print a report as JSON')

bakingCommand('bake', 'bake a heightmap, a texture, a volume or a mesh')
  .requiredOption(
    '-o, --output <file>',
    'a .png, .r16, .f32, .tif, .exr, .npy or .glb, or - for standard output',
  )
  .option('--size <N|WxH|WxHxD>', "in samples (default: 1024, or a heightmap's own)", parseSize)
  .option(
    '--outputs <all|a,b>',
    "bake these of the graph's named outputs, a file for each",
    parseOutputs,
  )
  .option(
    '--lengths <a,b>',
    'the named outputs that --scale multiplies, besides height',
    parseNames,
  )
  .addOption(choice('--for <importer>', 'write the maps as this engine takes them', IMPORTER_NAMES))
  .option(
    '--tile-size <n>',
    'with --for, cut the world into terrains of this size',
    parseNumber('--tile-size'),
  )
  .option('--compress', 'compress a .tif or an .exr, without loss')
  .addOption(choice('--format <name>', "(default: the name's ending)", FORMATS))
  .option('--inclusive', 'put the last sample on the far edge, for grids of vertices')
  .option('--fade', 'fade out octaves that are finer than the samples')
  .option(
    '--depth <8|16>',
    'bits a channel in a PNG (default: 8 for colours, else 16)',
    parseNumber('--depth'),
  )
  .addOption(choice('--normals <green>', 'bake a normal map', NORMALS))
  .option(
    '--epsg <code>',
    'make a .tif a GeoTIFF, with the bounds as its coordinates',
    parseNumber('--epsg'),
  )
  .option(
    '--max-error <height>',
    'how far a .glb may be from any sample',
    parseNumber('--max-error'),
  )
  .option('--frames <count>', 'bake numbered frames', parseNumber('--frames'))
  .option('--fps <rate>', 'frames a second (default: 30)', parseNumber('--fps'))
  .option(
    '--z-bounds <z0,z1>',
    'of a volume (default: from 0, in cubic steps)',
    parsePair('--z-bounds', 'z0,z1, such as 0,4'),
  )
  .option('--preview <png>', 'also write a tinted, hill-shaded picture')
  .addOption(choice('--tint <name>', "the preview's colours", Object.keys(TINTS)))
  .option('--watch', WATCH)
  .action(watching(bakeCommand))

bakingCommand('tiles', 'bake a pyramid of tiles, go on with one, or pack its folder')
  .requiredOption('-o, --output <dir>', 'gets z/x/y.png and tiles.json; or a .pmtiles file')
  .option('--zoom <a-b>', 'the levels', parseZoom)
  .option('--tile-size <n>', 'in samples (default: 256)', parseNumber('--tile-size'))
  .addOption(choice('--encoding <name>', 'how heights are held (default: grey)', ENCODINGS))
  .option('--inclusive', 'give each tile the first row and column of its neighbours too')
  .option('--no-fade', 'keep octaves that are finer than the samples')
  .option('--region <x0,y0,x1,y1>', 'only the tiles that overlap this', parseRegion)
  .option('--base-url <url>', 'where the folder will be served, for the URLs in tiles.json')
  .option('--shard <i/n>', 'only this part, from 0 (default: from Slurm or Kubernetes)', parseShard)
  .option(
    '--shards <n>',
    'how many there are, where the scheduler gives only the index',
    parseNumber('--shards'),
  )
  .option('--verify', 'bake nothing, and list the tiles that are missing or damaged')
  .action(tilesCommand)

graphCommand('sample', 'print float64 reference values, one a line')
  .requiredOption('--at <x,y[,z]>', 'a point; more may follow', collectPoint)
  .action(sampleCommand)

graphCommand('export', 'print shader code')
  .addOption(
    new Option('--target <name>', 'the language or host').choices(TARGETS).default('glsl300'),
  )
  .option('--name <name>', "the function's name (default: field)")
  .option('--dimensions <2|3>', 'of the point that it takes (default: 2)', parseDimensions)
  .option('--uniforms', 'make params uniforms (default: fold them in, but for godot)')
  .option('--no-uniforms', 'fold params in')
  .option('--binding <arguments|group,binding>', 'how uniforms and textures reach it', parseBinding)
  .option('--textures', 'write its textures beside the file, as EXR')
  .option('--fade', 'fade out octaves finer than a sampleSize uniform')
  .option('--precise', 'take an offset from an origin, to stay exact far out')
  .option('--origin <x,y[,z]>', 'the origin whose uniforms --json lists', parseOrigin)
  .option('--bounds <x0,y0,x1,y1>', 'what shadertoy and regl show', parseBounds)
  .option('--range <lo,hi>', 'their black and white', parseRange)
  .option('--json', 'print the code and its uniforms as JSON')
  .option('-o, --output <file>', 'the file to write (default: standard output)')
  .option('--watch', WATCH)
  .action(watching(exportCommand))

withBrowser(graphCommand('check', "compare this machine's GPU with the reference", '[graph]'))
  .addOption(
    choice(
      '--engine <name>',
      'the engine to check (default: gpu, or with --json both)',
      CHECKED_ENGINES,
    ),
  )
  .option('--json', 'print the adapter, its limits, parity and rates as JSON')
  .action(checkCommand)

graphCommand('preview', 'draw a graph in the terminal')
  .option('--size <N|WxH>', 'in samples; a character is two high (default: to fit)', parseSize)
  .option('--bounds <x0,y0,x1,y1>', "the rectangle to show (default: the graph's)", parseBounds)
  .option('--plain', 'use characters alone (the default, unless the terminal has colour)')
  .option('--color', 'use colour in any case')
  .option('--watch', WATCH)
  .action(watching(previewCommand))

withInput(
  program
    .command('convert')
    .description('write any graph as a graph file')
    .argument('<file>', GRAPH),
)
  .option('-o, --output <file>', 'the graph file to write (default: standard output)')
  .option('--node <name>', "make this the file's output")
  .action(convertCommand)

program
  .command('nodes')
  .description('list the node types, or describe one')
  .argument('[name]')
  .action(nodesCommand)

// Exiting removes temporary files and the browser.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => {
    note(
      `${process.stderr.isTTY ? '\n' : ''}noiseloom: Stopped by ${signal}. No unfinished file was kept.`,
    )
    process.exit(128 + constants.signals[signal])
  })
}

heedWatcher()

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : FAILED),
)

try {
  useStore(diskCache(process.env, (reason) => showNotes([reason])))
  await program.parseAsync(normalised(process.argv))
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode && BAD_INPUT
  else {
    note(`noiseloom: ${(error as Error).message}`)
    process.exitCode = error instanceof InputError ? BAD_INPUT : FAILED
  }
}
