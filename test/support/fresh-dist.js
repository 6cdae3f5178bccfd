/** Vitest's global setup for the tests that run `dist/`. It stops them from passing on old code. */
import { problemWithDist } from '../../scripts/dist-stamp.js'

export default function setup(project) {
  function refuseStaleDist() {
    const problem = problemWithDist(project.config.root)
    if (problem)
      throw new Error(
        `${problem} Run "npm run build", or "npm test -- <file>", which builds when it must. Only the tests in test/unit need no build.`,
      )
  }
  refuseStaleDist()
  project.onTestsRerun((files) => {
    if (files.some((file) => file.project === project)) refuseStaleDist()
  })
}
