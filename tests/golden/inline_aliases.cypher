// answer: the-end-of-a-named-list
MATCH p = (:N {key: $s})-[:A*]->() WITH nodes(p) AS chain WITH chain AS hops RETURN DISTINCT hops[-1].key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project p.last_node.key
//>         Project
//>           Project
//>             PathScan p = (:N {key: $s})-[:A*]->()
//>               - A+ from pinned end to any end (seen)
//>               - reach trails for ends
//>               - the ends of all starts together
//>               - start at rlc_node1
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
//>       MATCH (`rlc_node1`)-[:A*]->(`rlc_node2`)
//>       RETURN DISTINCT elementId(`rlc_node2`)
//>     }
//>   END AS rlc_id8
//>   OPTIONAL MATCH (`rlc_node2`) WHERE elementId(`rlc_node2`) = rlc_id8
//>   WITH * WHERE coalesce(`rlc_node2`, 1 / $rlc_answer3.strict) IS NOT NULL
//>   WITH `rlc_node2`
//>   WITH *, {last_node: `rlc_node2`} AS `p`
//>   WITH `p` AS chain
//>   WITH `chain` AS hops
//>   RETURN DISTINCT (`hops`.last_node) .key AS `hops[-1].key`

// answer: swapped-names
MATCH p = (s:N {key: $s})-[:A*]->(x) WITH s AS x, x AS p, p AS s RETURN DISTINCT x.key, p.key, length(s);
//> plan:
//>   Output returned
//>     Distinct
//>       Project s.key, x.key, p.length
//>         Project s AS x, x AS p
//>           PathScan p = (s:N {key: $s})-[:A*]->(x)
//>             - A+ from pinned end (seen) to any end (seen)
//>             - fold trails for ends, length
//>             - start at s
//> probe:
//>   MATCH (`s`:N {key: $s})
//>   WITH [elementId(`s`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`s`:N {key: $s})
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`s`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `p` = (`s`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row1
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, {length: rlc_row1[1]} AS `p`
//>     RETURN `p`, `s`, `x`
//>   }
//>   WITH s AS x, x AS p, `p` AS s
//>   RETURN DISTINCT x.key, p.key, (`s`.length) AS `length(s)`

// answer: out-of-a-subquery
MATCH (s:N {key: $s}) CALL (s) { MATCH p = (s)-[:A*]->() RETURN p AS route } RETURN length(route), count(*);
//> plan:
//>   Output returned
//>     Aggregate p.length, count(*)
//>       Yield
//>         Project
//>           PathScan p = (s)-[:A*]->()
//>             - A+ from bound end to any end
//>             - fold trails for ends, length, count
//>             - one row stands for many paths
//>             - start at s
//> probe:
//>   MATCH (s:N {key: $s})
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends4 }
//>   WITH rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   MATCH (s:N {key: $s})
//>   CALL (s) {
//>     CALL (`s`) {
//>       MATCH (`s`)
//>       WITH *, coalesce($rlc_answer3.rows[elementId(`s`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>       CALL (*) {
//>         UNWIND rlc_known5 AS rlc_row2
//>         RETURN rlc_row2
//>         UNION ALL
//>         WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>         MATCH `p` = (`s`)-[:A*]->(`rlc_node1`)
//>         MATCH (`rlc_node1`)
//>         RETURN [length(`p`), 1] AS rlc_row2
//>       }
//>       WITH *, {length: rlc_row2[0]} AS `p`
//>       WITH *, rlc_row2[1] AS `rlc_multiplicity9`
//>       RETURN `p`, `rlc_multiplicity9`
//>     }
//>     RETURN rlc_multiplicity9, `p` AS route
//>   }
//>   RETURN (`route`.length) AS `length(route)` ,
//>     [
//>       rlc_each10 IN [sum( rlc_multiplicity9 * 1)] | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))
//>     ][0] AS `count(*)`

// witness: a-name-with-two-meanings
MATCH (:N {key: $s})-[rs:A*1..3]->(x) WITH size(rs) AS n, [x.key] AS rs ORDER BY size(rs) RETURN rs, n;
//> plan:
//>   Output returned
//>     Project ([x.key]), rs.length
//>       Sort size(rs)
//>         Opaque WITH size(rs) AS n, [x.key] AS rs ORDER BY size(rs)
//>           Project rs.length AS n, [x.key] AS rs
//>             PathScan (:N {key: $s})-[rs:A*1..3]->(x)
//>               - A{1,3} from pinned end to any end (seen)
//>               - enumerate trails for ends, paths
//>               - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs:A*1..3]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each7 IN relationships(`rlc_path6`) | id(rlc_each7)]] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8
//>         MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8]
//>         RETURN rlc_step9 ORDER BY rlc_place8
//>       } AS rlc_steps10
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps10) = size(rlc_row2[1]), false), 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_steps10 AS `rs`
//>     RETURN `rs`, `x`
//>   }
//>   WITH size(rs) AS n, [x.key] AS rs ORDER BY size(rs)
//>   RETURN rs, n
