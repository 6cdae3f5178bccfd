export { fbm } from './fbm.ts'
export { billow, eroded, hybrid, pingPong, ridged } from './multifractals.ts'
