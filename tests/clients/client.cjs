// node client.cjs MODULE URI PASSWORD STATEMENT
const [module_, uri, password, statement] = process.argv.slice(2)
if (module_.includes('browser')) {
  globalThis.WebSocket = require('ws')
  globalThis.window = globalThis.self = globalThis
}
const neo4j = require(module_)

async function main () {
  const driver = neo4j.driver(uri, neo4j.auth.basic('neo4j', password))
  try {
    const session = driver.session()
    const first = await session.run(statement, { s: neo4j.int(0), t: neo4j.int(4) })
    await session.close()
    const second = await driver.executeQuery(statement, { s: neo4j.int(0), t: neo4j.int(5) })
    console.log(first.records[0].get(0), second.records[0].get(0))
  } catch (error) {
    console.log(error.code)
  } finally {
    await driver.close()
  }
}
main()
