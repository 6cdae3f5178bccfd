/** The fractal family: sums of octaves, all built on the loop in `shared/octaves.ts`. */
export { fbm } from './fbm.ts'
export { billow, eroded, hybrid, pingPong, ridged } from './multifractals.ts'
