/** Erosion as a thread does it. The build makes this file, with all that it imports, into one script. */
import { createStepper } from '../stepper.ts'
import { erode } from './index.ts'

export const createRunner = (): ReturnType<typeof createStepper> => createStepper(erode)
