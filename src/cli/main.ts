#!/usr/bin/env node
/** The `noiseloom` command: its flags, and how it ends. */
import { readFileSync } from 'node:fs'
import { constants } from 'node:os'
import { Command, CommanderError, Option } from 'commander'
import { TARGETS } from '../api/to-shader.ts'
import { InputError } from '../compiler/errors.ts'
import { TINTS } from '../formats/preview.ts'
import { DRIVERS } from '../node/browser/drivers.ts'
import { ENGINES } from '../node/engines/choose.ts'
import { packageFile } from '../node/package-file.ts'
import { bakeCommand } from './bake.ts'
import { checkCommand } from './check.ts'
import { convertCommand } from './convert.ts'
import { exportCommand } from './export.ts'
import { nodesCommand } from './nodes.ts'
import { previewCommand } from './preview.ts'
import { sampleCommand } from './sample.ts'
import { note } from './terminal.ts'
import {
  collectParam,
  collectPoint,
  parseBounds,
  parseDimensions,
  parseOrigin,
  parseRange,
  parseSize,
  parseTime,
  withFlagPerPoint,
} from './values.ts'

const GRAPH = 'a graph file, one of noisey or Noise Modeler, a JavaScript module, or a preset'
const FAILED = 1
const BAD_INPUT = 2

const program = new Command('noiseloom')
  .description('Compiles a graph of noise to a shader, and bakes heightmaps with it.')
  .version(JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version)
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride()

const graphCommand = (name: string, description: string, argument = '<graph>'): Command =>
  program
    .command(name)
    .description(description)
    .argument(argument, GRAPH)
    .option('--node <name>', "take this node, not the graph's output")
    .option('--set <name=value>', 'set a param; may be repeated', collectParam)
    .option('--time <seconds>', 'the time (default: 0)', parseTime)

const withBrowser = (command: Command): Command =>
  command
    .addOption(new Option('--driver <name>', 'insist on this GL driver').choices(DRIVERS))
    .option('--browser <path>', 'the Chrome, Chromium or Edge to use (default: look for one)')

withBrowser(graphCommand('bake', 'bake a heightmap'))
  .requiredOption('-o, --output <file>', 'a .png or .f32 (little-endian float32)')
  .option('--size <N|WxH>', 'in samples (default: 1024)', parseSize)
  .option(
    '--bounds <x0,y0,x1,y1>',
    "the rectangle to bake (default: the graph's, or 0,0,4,4)",
    parseBounds,
  )
  .option('--inclusive', 'put the last sample on the far edge, for grids of vertices')
  .option(
    '--range <lo,hi|fit>',
    "a PNG's black and white (default: the graph's guaranteed range)",
    parseRange,
  )
  .option('--fade', 'fade out octaves that are finer than the samples')
  .option('--depth <8|16>', 'bits a channel in a PNG (default: 8 for colours, else 16)', Number)
  .option('--preview <png>', 'also write a tinted, hill-shaded picture')
  .addOption(new Option('--tint <name>', "the preview's colours").choices(Object.keys(TINTS)))
  .addOption(
    new Option('--engine <name>', 'what computes the samples').choices(ENGINES).default('auto'),
  )
  .option('--json', 'print a report as JSON')
  .action(bakeCommand)

graphCommand('sample', 'print float64 reference values, one a line')
  .requiredOption('--at <x,y[,z]>', 'a point; more may follow', collectPoint)
  .action(sampleCommand)

graphCommand('export', 'print shader code')
  .addOption(
    new Option('--target <name>', 'the language or host').choices(TARGETS).default('glsl300'),
  )
  .option('--name <name>', "the function's name (default: field)")
  .option('--dimensions <2|3>', 'of the point that it takes (default: 2)', parseDimensions)
  .option('--uniforms', 'make params uniforms (default: fold them in)')
  .option('--fade', 'fade out octaves finer than a sampleSize uniform')
  .option('--precise', 'take an offset from an origin, to stay exact far out')
  .option('--origin <x,y[,z]>', 'the origin whose uniforms --json lists', parseOrigin)
  .option('--bounds <x0,y0,x1,y1>', 'what shadertoy and regl show', parseBounds)
  .option('--range <lo,hi>', 'their black and white', parseRange)
  .option('--json', 'print the code and its uniforms as JSON')
  .action(exportCommand)

withBrowser(
  graphCommand('check', "compare this machine's GPU with the reference", '[graph]'),
).action(checkCommand)

graphCommand('preview', 'draw a graph in the terminal')
  .option('--size <N|WxH>', 'in samples; a character is two high (default: to fit)', parseSize)
  .option('--bounds <x0,y0,x1,y1>', "the rectangle to show (default: the graph's)", parseBounds)
  .option('--plain', 'use characters alone (the default, unless the terminal has colour)')
  .option('--color', 'use colour in any case')
  .action(previewCommand)

program
  .command('convert')
  .description('write any graph as a graph file')
  .argument('<file>', GRAPH)
  .requiredOption('-o, --output <file>', 'the graph file to write')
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

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? 0 : FAILED),
)

try {
  await program.parseAsync(withFlagPerPoint(process.argv))
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode && BAD_INPUT
  else {
    note(`noiseloom: ${(error as Error).message}`)
    process.exitCode = error instanceof InputError ? BAD_INPUT : FAILED
  }
}
