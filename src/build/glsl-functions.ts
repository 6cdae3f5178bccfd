/** Turns the functions of a GLSL module into functions of the program. */
import type { AssignmentNode, AstNode, FunctionNode } from '@shaderfrog/glsl-parser/ast/index.js'
import { apply, argument, componentsOf, construct, named, zero } from '../compiler/build.ts'
import type { Expr, Fn } from '../compiler/program.ts'
import {
  OPERATORS,
  type Scope,
  selection,
  translate,
  typeOf,
  Unsupported,
} from './glsl-expressions.ts'
import { syntaxTreeOf } from './glsl-syntax.ts'

function assign({ left, operator, right }: AssignmentNode, scope: Scope): void {
  const target = left.type === 'postfix' ? left.expression : left
  const op = OPERATORS[operator.literal.slice(0, -1)]
  if (target.type !== 'identifier' || (!op && operator.literal !== '=')) {
    throw new Unsupported('this assignment', left)
  }
  let value = translate(right, scope)
  if (op) value = apply(op, translate(left, scope), value)
  if (left.type === 'postfix') {
    const components = componentsOf(translate(target, scope))
    const written = componentsOf(value)
    for (const [index, c] of selection(left.postfix).entries()) components[c] = written[index]
    // A vector that is still being filled in is not worth a variable.
    scope.variables.set(target.identifier, construct(...components))
  } else scope.variables.set(target.identifier, named(target.identifier, value))
}

/**
 * Applies a declaration or an assignment to `scope`, which maps each variable to its current
 * expression.
 */
function run(statement: AstNode, scope: Scope): void {
  if (statement.type === 'expression_statement' && statement.expression.type === 'assignment') {
    assign(statement.expression, scope)
    return
  }
  if (
    statement.type !== 'declaration_statement' ||
    statement.declaration.type !== 'declarator_list'
  ) {
    throw new Unsupported(`this ${statement.type.replaceAll('_', ' ')}`, statement)
  }
  const { specified_type: declared, declarations } = statement.declaration
  if (declared.qualifiers?.some((word) => word.type !== 'keyword' || word.token !== 'const')) {
    throw new Unsupported('a qualifier other than const', statement)
  }
  const type = typeOf(declared)
  for (const { identifier, initializer, quantifier } of declarations) {
    if (quantifier) throw new Unsupported('an array', statement)
    const value = initializer ? translate(initializer, scope) : zero(type)
    scope.variables.set(identifier.identifier, named(identifier.identifier, value))
  }
}

function translateFunction({ prototype, body }: FunctionNode, globals: Scope): Fn {
  const scope = { ...globals, variables: new Map(globals.variables) }
  const params = (prototype.parameters ?? []).map((param): Expr => {
    if (param.qualifier.length || param.quantifier) throw new Unsupported('this parameter', param)
    const value = argument(typeOf(param.specifier), param.identifier.identifier)
    scope.variables.set(param.identifier.identifier, value)
    return value
  })
  for (const statement of body.statements.slice(0, -1)) run(statement, scope)
  const last = body.statements.at(-1)
  if (last?.type !== 'return_statement') throw new Unsupported('ending without a return', body)
  return {
    name: prototype.header.name.identifier,
    params,
    result: translate(last.expression, scope),
  }
}

/**
 * Parses a module and returns its last function, which is the kernel. `source` must be free of
 * preprocessor lines.
 */
export function parseModule(source: string): Fn {
  const lines = source.split('\n')
  const functions: Fn[] = []
  const globals = { variables: new Map<string, Expr>(), functions }
  for (const item of syntaxTreeOf(source)) {
    if (item.type === 'function') {
      const above = lines[(item.location?.start.line ?? 0) - 2] ?? ''
      functions.push({
        ...translateFunction(item, globals),
        comment: /^\/\/ (.+)/.exec(above)?.[1],
      })
    } else run(item, globals)
  }
  return functions[functions.length - 1]
}
