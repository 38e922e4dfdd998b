// node leader_change.cjs URI PASSWORD STATEMENT: for each line of input it writes, then reads, and prints the answer.
const [uri, password, statement] = process.argv.slice(2)
const neo4j = require('neo4j-driver')

async function main () {
  const driver = neo4j.driver(uri, neo4j.auth.basic('neo4j', password))
  for await (const line of require('readline').createInterface({ input: process.stdin })) {
    await driver.executeQuery('CREATE (:Written {line: $line})', { line }, { database: 'neo4j' })
    const ends = { s: neo4j.int(0), t: neo4j.int(4) }
    const { records } = await driver.executeQuery(statement, ends, { database: 'neo4j', routing: neo4j.routing.READ })
    console.log(records[0].get(0))
  }
  await driver.close()
}
main()
