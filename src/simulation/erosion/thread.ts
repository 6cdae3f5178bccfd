/**
 * The entry point of an erosion thread. The build bundles this file and its imports into one
 * script.
 */
import { createStepper } from '../stepper.ts'
import { erode } from './index.ts'

export const createRunner = (): ReturnType<typeof createStepper> => createStepper(erode)
