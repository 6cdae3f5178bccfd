import { beStrict } from '../support/strict-gl.js'

beStrict()

export { plainShader } from '../support/gl.js'
export { run } from './targets.page.js'
