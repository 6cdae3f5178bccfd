/** Turns any text into an identifier that is safe in a shader, and unlike its neighbours. */

/** Keywords and reserved words of GLSL, the built-ins that we call, and macros of three.js. */
const RESERVED = new Set(
  `attribute const uniform varying layout centroid flat smooth break continue do for while switch
  case default if else in out inout float int uint void bool true false invariant discard return
  lowp mediump highp precision struct coherent volatile restrict readonly writeonly resource
  noperspective patch sample subroutine common partition active asm class union enum typedef
  template this packed goto inline noinline public static extern external interface long short
  double half fixed unsigned superp input output filter sizeof cast namespace using buffer shared
  precise defined main abs floor fract sqrt min max clamp mod mix step smoothstep dot length
  texture saturate`.split(/\s+/),
)
const RESERVED_FORMS =
  /^(gl_|webgl_|atomic_|[a-z]?(vec|mat|sampler|image|texture)(\d|Cube|Buffer|External)|texel|intBits|[A-Z\d]|$)/

export const isSafeName = (name: string): boolean =>
  /^[a-zA-Z](_?[a-zA-Z\d])*$/.test(name) &&
  name.length <= 64 &&
  !RESERVED.has(name) &&
  !/^(gl|webgl)(_|$)/i.test(name)

/** Camel case, from the letters and digits of `text`. Accents are dropped. */
export function identifierFrom(text: string): string {
  const words =
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[a-zA-Z\d]+(_[a-zA-Z\d]+)*/g) ?? []
  const cased = words.map(
    (word, place) => (place ? word[0].toUpperCase() : word[0].toLowerCase()) + word.slice(1),
  )
  return cased.join('').slice(0, 40).replace(/_$/, '')
}

export class Names {
  private readonly taken = new Set<string>()
  private readonly counts = new Map<string, number>()
  private readonly prefix: string

  /** No name handed out by `local` begins with `prefix`, and all those of `global` do. */
  constructor(prefix: string) {
    this.prefix = prefix
  }

  global(text: string): string {
    return this.unique(this.prefix + (identifierFrom(text) || 'value'))
  }

  local(text: string): string {
    const name = identifierFrom(text)
    const clashes = RESERVED.has(name) || RESERVED_FORMS.test(name) || name.startsWith(this.prefix)
    return this.unique(
      clashes ? identifierFrom(`the ${name || 'value'}`.replaceAll('_', ' ')) : name,
    )
  }

  private unique(wanted: string): string {
    let name = wanted
    while (this.taken.has(name)) {
      const count = (this.counts.get(wanted) ?? 1) + 1
      this.counts.set(wanted, count)
      name = `${wanted}_${count}`
    }
    this.taken.add(name)
    return name
  }
}
