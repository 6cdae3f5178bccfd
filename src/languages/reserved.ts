/** Words that may not name a variable. */

/**
 * GLSL's reserved words, with the built-ins that we call and the macros of three.js. The other
 * languages share many.
 */
const GLSL =
  /^(attribute|const|uniform|varying|layout|centroid|flat|smooth|break|continue|do|for|while|switch|case|default|if|else|in|out|inout|float|u?int|void|bool|true|false|invariant|discard|return|(low|medium|high|super)p|precis(e|ion)|struct|coherent|volatile|restrict|(read|write)only|resource|noperspective|patch|sample|subroutine|common|partition|active|asm|class|union|enum|typedef|template|this|packed|goto|(no)?inline|public|static|extern(al)?|interface|long|short|double|half|fixed|(un)?signed|(in|out)put|filter|sizeof|cast|namespace|using|buffer|shared|defined|main|abs|floor|fract|sqrt|pow|log|min|max|clamp|mod|mix|(smooth)?step|dot|length|texture|saturate)$|^(gl_|webgl_|atomic_|[a-z]?(vec|mat|sampler|image|texture)(\d|Cube|Buffer|External|Load)|texel|intBits|[A-Z\d]|$)/

/** The further words that WGSL and HLSL reserve. */
const OTHERS =
  /^(abstract|alias|align(as|of)|array|as|async|auto|await|become|[ct]buffer|catch|char|compile|concept|const(eval|expr|init)|continuing|crate|debugger|decltype|delete|demote|diagnostic|dword|enable|explicit|export|extends|fallthrough|final(ly)?|fn|frac|friend|from|fxgroup|[gs]et|groupshared|impl|implements|import|instanceof|lerp|let|line(ar|adj)?|loop|macro|match|matrix|meta|module|move|mut(able)?|new|nil|noexcept|nointerpolation|non?coherent|null(ptr)?|of|operator|override|package|packoffset|pass|(pixel|vertex)(fragment|shader)|point|premerge|priv(ate)?|protected|pub|ref|regardless|register|requires?|sampler|select|self|[su]norm|stateblock|std|string|super|target|technique\d*|throw|trait|triangle(adj)?|try|type(id|name|of)?|unless|unsafe|unsized|use|var|vector|virtual|wgsl|where|with|yield|[fiu]\d+|(bool|u?int|half|float|double|fixed|real|min\d+[a-z]+)[\dx]*|\w+_(assert|cast|fragment|helper|local|major|rules|state)|(co|non|texture|sampler)_\w+)$/

export const isReservedInGlsl = (name: string): boolean => GLSL.test(name)
export const isReservedAnywhere = (name: string): boolean => GLSL.test(name) || OTHERS.test(name)
