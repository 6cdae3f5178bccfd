/** The pattern family: geometric fields, either regular or drawn from lists of shapes. */
export { blocks, rectangles } from './blocks.ts'
export { metaballs, nearest, polygon } from './figures.ts'
export { ifs } from './ifs.ts'
export { checkerboard, cylinders, spheres } from './patterns.ts'
export { regions } from './regions.ts'
export { superformula, supershape } from './superformula.ts'
