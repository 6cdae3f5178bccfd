/** The GPUs that can be counted for, by Mesa's names, and what an instruction costs on each. */

/** A 32-bit integer multiply runs at a quarter of the rate. */
const INTEGER_MULTIPLY = /^v_(mul_lo_[ui]32|mul_hi_[ui]32|mad_[ui]64)/
/** RDNA3 runs these on both halves of a wave at once. */
const DUAL_ISSUE = /^v_((fma|fmac|fmaak|fmamk|mul|add|sub|subrev|max|min)_f32|(mov|cndmask)_b32)/

/** Roots and other transcendentals run beside the vector ALU, so they cost it only their issue. */
function rdna2Cycles(op) {
  if (!op.startsWith('v_')) return 0
  return INTEGER_MULTIPLY.test(op) ? 4 : 1
}

/** `cyclesOf` prices an instruction on the vector ALU. `leastMesa` is the oldest version known to suit. */
export const FAMILIES = {
  navi21: { architecture: 'RDNA2', leastMesa: 22, cyclesOf: rdna2Cycles },
  navi31: {
    architecture: 'RDNA3',
    leastMesa: 25,
    cyclesOf: (op) => (DUAL_ISSUE.test(op) ? 0.5 : rdna2Cycles(op)),
  },
}

/** The family that the targets and the recorded counts are for. */
export const USUAL_FAMILY = 'navi21'
