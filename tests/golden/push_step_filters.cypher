// answer: after-with
MATCH p = (:N {key: $s})-[:A|B*]->(x) WITH x, [r IN relationships(p) | r.w] AS ws WHERE all(w IN ws WHERE w > 1) RETURN count(DISTINCT x);
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x)
//>       Project x
//>         PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>           - steps all(w IN [r IN relationships(p) | r.w] WHERE w > 1)
//>           - (A|B)+ from pinned end to any end (seen), with step filters: 1
//>           - reach trails for ends
//>           - the number of ends of all starts together
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH collect(DISTINCT `rlc_node1`) AS rlc_starts5
//>   WITH CASE
//>     WHEN size(rlc_starts5) = $rlc_answer3.count
//>       AND all(
//>         rlc_node6 IN rlc_starts5
//>           WHERE coalesce($rlc_answer3.starts[elementId(`rlc_node6`)], 1 / $rlc_answer3.guard) IS NOT NULL
//>       )
//>       THEN $rlc_answer3.targets
//>     ELSE COUNT {
//>       UNWIND rlc_starts5 AS `rlc_node1`
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`), (`x`)
//>         WHERE (all(w IN [`r` IN relationships(`p`) | r.w] WHERE w > 1))
//>       RETURN DISTINCT `x`
//>     }
//>   END AS `x`
//>   WITH x, null AS ws WHERE true
//>   RETURN max(x) AS `count(DISTINCT x)`

// answer: all-but-the-start
MATCH p = (:N {key: $s})-[:A|B*1..10]-(x) WHERE NOT any(n IN nodes(p)[1..] WHERE n:M) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan p = (:N {key: $s})-[:A|B*1..10]-(x)
//>           - steps NOT any(n IN p.nodes[1..] WHERE n:M)
//>           - ((A|B)|^(A|B)){1,10} from pinned end to any end (seen), with step filters: 1
//>           - reach trails for ends
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) IS NULL
//>         THEN COLLECT {
//>           MATCH `p` = (`rlc_node1`)-[:A|B*1..10]-(`x`) WHERE (NOT any(n IN nodes(p)[1..] WHERE n:M))
//>           RETURN DISTINCT elementId(`x`)
//>         }
//>       ELSE [
//>         rlc_id5 IN $rlc_answer3.lists[coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard)]
//>           | $rlc_answer3.prefix + toString(rlc_id5)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id7 IN $rlc_answer3.doubts[coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard)]
//>             | $rlc_answer3.prefix + toString(rlc_id7)
//>         ] AS rlc_id6
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id6
//>         WITH * SKIP 0
//>           WHERE EXISTS {
//>             MATCH `p` = (`rlc_node1`)-[:A|B*1..10]-(`x`) WHERE (NOT any(n IN nodes(p)[1..] WHERE n:M))
//>           }
//>         RETURN rlc_id6
//>       }
//>     END AS rlc_id8
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id8
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: all-but-both-ends
MATCH p = (:N {key: $s})-[:A|B*0..]->(x) WHERE size([n IN nodes(p)[1..-1] WHERE n.flag]) = 0 RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       PathScan p = (:N {key: $s})-[:A|B*0..]->(x)
//>         - steps size([n IN p.nodes[1..-1] WHERE n.flag]) = 0
//>         - (A|B)* from pinned end to any end (seen), with step filters: 1
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A|B*0..]->(`x`) WHERE (size([n IN nodes(p)[1..-1] WHERE n.flag]) = 0)
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_row3[1] AS `rlc_multiplicity10`
//>     RETURN `x`, `rlc_multiplicity10`
//>   }
//>   RETURN x.key,
//>     [
//>       rlc_each11 IN [sum( rlc_multiplicity10 * 1)] | rlc_each11 * (1 / toInteger(rlc_each11 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: types-of-all-but-the-last-step
MATCH (:N {key: $s})-[rs*]->(x) WHERE NOT 'B' IN [r IN rs[..-1] | type(r)] RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[rs*]->(x)
//>           - steps NOT 'B' IN [r IN rs.edges[0..-1] | type(r)]
//>           - !()+ from pinned end to any end (seen), with step filters: 1
//>           - reach trails for ends
//>           - the ends of all starts together
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH collect(DISTINCT `rlc_node1`) AS rlc_starts5
//>   UNWIND CASE
//>     WHEN size(rlc_starts5) = $rlc_answer3.count
//>       AND all(
//>         rlc_node6 IN rlc_starts5
//>           WHERE coalesce($rlc_answer3.starts[elementId(`rlc_node6`)], 1 / $rlc_answer3.guard) IS NOT NULL
//>       )
//>       THEN [rlc_id7 IN $rlc_answer3.targets | $rlc_answer3.prefix + toString(rlc_id7)]
//>     ELSE COLLECT {
//>       UNWIND rlc_starts5 AS `rlc_node1`
//>       MATCH (`rlc_node1`)-[rs*]->(`x`) WHERE (NOT 'B' IN [r IN rs[..-1] | type(r)])
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id8
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id8
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN DISTINCT x.key

// answer: each-node-against-the-next
MATCH p = (:N {key: $s})-[*]-(x) WITH x, nodes(p) AS ns WHERE all(i IN range(0, size(ns) - 2) WHERE ns[i].key < ns[i + 1].key) RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       Project x
//>         PathScan p = (:N {key: $s})-[*]-(x)
//>           - steps all(i IN range(0, (length(p) + -1)) WHERE nodes(p)[i].key < nodes(p)[i + 1].key)
//>           - (!()|^!())+ from pinned end to any end (seen), with step filters: 1
//>           - fold trails for ends, count
//>           - one row stands for many paths
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends7 LIMIT 1000000
//>   WITH DISTINCT rlc_ends7 LIMIT 250001
//>   RETURN collect(rlc_ends7)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer6.rows[elementId(`rlc_node1`)], 1 / $rlc_answer6.guard) AS rlc_known8
//>     CALL (*) {
//>       UNWIND rlc_known8 AS rlc_row5
//>       RETURN rlc_row5
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known8 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[*]-(`x`)
//>         WHERE (all(i IN range(0, (length(`p`) + -1) ) WHERE nodes(`p`) [i] .key < nodes(`p`) [i + 1] .key ))
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row5
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row5[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer6.strict) IS NOT NULL
//>     WITH *, rlc_row5[1] AS `rlc_multiplicity12`
//>     RETURN `x`, `rlc_multiplicity12`
//>   }
//>   WITH rlc_multiplicity12, x, null AS ns WHERE true
//>   RETURN x.key,
//>     [
//>       rlc_each13 IN [sum( rlc_multiplicity12 * 1)] | rlc_each13 * (1 / toInteger(rlc_each13 IS :: INTEGER))
//>     ][0] AS `count(*)`
