// witness: distances-between-sets-as-a-sum
MATCH (x:M), (y:L) WHERE x.key <> $s AND x <> y RETURN sum(length(shortestPath((x)-[:A*]->(y))));
//> plan:
//>   Output shown
//>     Project rlc_path1.length AS value
//>       PathScan shortestPath((x)-[:A*]->(y))
//>         - A+ from bound end to bound end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
//>         - start at pairs with x and y
//> probe:
//>   MATCH (`x`), (`x`:M) WHERE (x.key <> $s)
//>   WITH [elementId(`x`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer3.rows AS rlc_row2
//>     WITH *, {length: rlc_row2[0]} AS `rlc_path1`
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity6`
//>     RETURN `rlc_path1`, `rlc_multiplicity6`
//>   }
//>   RETURN [
//>     rlc_each7 IN [
//>       [
//>         sum(
//>           [
//>             rlc_each7 IN [[ (`rlc_path1`.length) , rlc_multiplicity6 * 1, '']]
//>               | CASE
//>                 WHEN rlc_each7[0] IS :: INTEGER
//>                   THEN rlc_each7[0] / 4294967296 * coalesce(
//>                     CASE
//>                       WHEN NOT -9223372036854775807 / rlc_each7[
//>                         1
//>                       ] <= rlc_each7[0] / 4294967296 <= 9223372036854775807 / rlc_each7[1]
//>                         THEN toFloat(rlc_each7[1])
//>                     END,
//>                       rlc_each7[1]
//>                   )
//>                 ELSE 0.0
//>               END
//>           ][0]
//>         ),
//>           sum(
//>             [
//>               rlc_each7 IN [[ (`rlc_path1`.length) , rlc_multiplicity6 * 1, '']]
//>                 | CASE
//>                   WHEN rlc_each7[0] IS :: INTEGER
//>                     THEN rlc_each7[0] % 4294967296 * coalesce(
//>                       CASE
//>                         WHEN NOT -9223372036854775807 / rlc_each7[
//>                           1
//>                         ] <= rlc_each7[0] % 4294967296 <= 9223372036854775807 / rlc_each7[1]
//>                           THEN toFloat(rlc_each7[1])
//>                       END,
//>                         rlc_each7[1]
//>                     )
//>                   ELSE 0.0
//>                 END
//>             ][0]
//>           ),
//>           sum(
//>             [
//>               rlc_each7 IN [[ (`rlc_path1`.length) , rlc_multiplicity6 * 1, '']]
//>                 | rlc_each7[0] * coalesce(
//>                   CASE
//>                     WHEN NOT -9223372036854775807 / rlc_each7[
//>                       1
//>                     ] <= rlc_each7[0] <= 9223372036854775807 / rlc_each7[1]
//>                       THEN toFloat(rlc_each7[1])
//>                   END,
//>                     rlc_each7[1]
//>                 )
//>             ][0]
//>           ),
//>           ''
//>       ]
//>     ]
//>       | coalesce(
//>         CASE
//>           WHEN rlc_each7[..2] IS :: LIST<INTEGER>
//>             THEN CASE
//>               WHEN -2147483648 - (
//>                 rlc_each7[1] / 4294967296 - toInteger(rlc_each7[1] % 4294967296 < 0)
//>               ) <= rlc_each7[0] < 2147483648 - (
//>                 rlc_each7[1] / 4294967296 - toInteger(rlc_each7[1] % 4294967296 < 0)
//>               )
//>                 THEN (
//>                   rlc_each7[0] + (rlc_each7[1] / 4294967296 - toInteger(rlc_each7[1] % 4294967296 < 0))
//>                 ) * 4294967296 + (rlc_each7[1] % 4294967296 + 4294967296) % 4294967296
//>             END
//>         END,
//>           rlc_each7[2]
//>       )
//>   ][0] AS `sum(length(shortestPath((x)-[:A*]->(y))))`

// witness: distances-between-sets-that-are-not-null
MATCH (x:M), (y:L) WHERE x.key <> $s AND x <> y WITH x, length(shortestPath((x)-[:A*]->(y))) AS d WHERE d > 1 RETURN x.key, d;
//> plan:
//>   Output shown
//>     Project rlc_path1.length AS value
//>       PathScan shortestPath((x)-[:A*]->(y))
//>         - A+ from bound end to bound end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
//>         - start at pairs with x and y
//> probe:
//>   MATCH (`x`), (`x`:M) WHERE (x.key <> $s)
//>   WITH [elementId(`x`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer3.rows AS rlc_row2
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `rlc_path1`
//>     UNWIND range(1, rlc_row2[2]) AS rlc_copy6
//>     RETURN `rlc_path1`, `x`
//>   }
//>   WITH x, (`rlc_path1`.length) AS d WHERE d > 1
//>   RETURN x.key, d
