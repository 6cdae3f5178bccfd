#!/usr/bin/env node
/**
 * The command is also built as one file, which loads several times as fast. A graph that is a
 * module imports the library itself, so it needs the command that shares the library's files.
 */
const takesModule = process.argv.slice(2).some((word) => /\.[cm]?[jt]s$/i.test(word))
const program = takesModule ? './program.js' : './bundle.js'
await import(/* @vite-ignore */ program)

export {}
