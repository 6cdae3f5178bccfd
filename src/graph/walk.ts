/** Lists the nodes of a graph. */
import { isNode, type Node } from './field.ts'

export const inputsOf = (node: Node): Node[] => Object.values(node.args).filter(isNode)

/** Returns every node of a graph once, each after its inputs. */
export function nodesOf(output: Node, found = new Set<Node>()): Set<Node> {
  if (found.has(output)) return found
  for (const input of inputsOf(output)) nodesOf(input, found)
  return found.add(output)
}

/**
 * Returns every node of a graph, output first, with composite nodes expanded. Links for which
 * `follows` returns false are skipped.
 */
export function ungroupedNodesOf(
  output: Node,
  follows = (_node: Node, _key: string): boolean => true,
): Set<Node> {
  const found = new Set<Node>()
  function add(value: unknown): void {
    if (!isNode(value)) return
    if (value.type.expand) add(value.type.expand(value.args))
    else found.add(value)
  }
  add(output)
  // Iterating over a Set also visits what is added meanwhile, so this is a breadth-first search.
  for (const node of found)
    for (const key of Object.keys(node.args)) if (follows(node, key)) add(node.args[key])
  return found
}
