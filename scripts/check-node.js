// The library runs on Node 20.3, but Vite, which builds it, needs a later one and fails without saying so.
const [major, minor] = process.versions.node.split('.').map(Number)
const isEnough = major === 20 ? minor >= 19 : major === 22 ? minor >= 12 : major > 22
if (!isEnough) {
  console.error(
    `Building noiseloom needs Node 20.19, or 22.12 or later, not ${process.versions.node}. Update Node, or install a packed file, which runs on 20.3.`,
  )
  process.exit(1)
}
