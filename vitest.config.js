import { defineConfig } from 'vitest/config'
import { LongestFirst, slowestFiles } from './test/support/file-times.js'
import { resolveToSource } from './test/support/source.js'

const common = {
  // Loading and warming the library again for each file would take longer than many files' tests.
  isolate: false,
  testTimeout: 120_000,
  hookTimeout: 120_000,
}

export default defineConfig({
  test: {
    maxWorkers: 2,
    // The report has a line for each file, and none for a test that passes.
    slowTestThreshold: Number.POSITIVE_INFINITY,
    ...(process.env.CI && { reporters: ['default', slowestFiles] }),
    sequence: { sequencer: LongestFirst },
    projects: [
      {
        extends: './vite.config.ts',
        plugins: [resolveToSource],
        test: {
          ...common,
          name: 'unit',
          provide: { runsOnSource: true },
          include: ['test/unit/**/*.test.js'],
        },
      },
      {
        test: {
          ...common,
          name: 'built',
          include: ['test/**/*.test.js'],
          exclude: ['test/unit/**'],
          globalSetup: './test/support/fresh-dist.js',
          // These run the built package as it is.
          server: { deps: { external: [/\/dist\//] } },
        },
      },
    ],
  },
})
