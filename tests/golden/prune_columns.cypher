// answer: passed-on-and-dropped
MATCH p = (s:N {key: $s})-[:A*]->(x) WITH s, x, p AS route, relationships(p)[0] AS opening RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         Project x
//>           PathScan p = (s:N {key: $s})-[:A*]->(x)
//>             - A+ from pinned end to any end (seen)
//>             - reach trails for ends
//>             - the ends of all starts together
//>             - start at s
//> probe:
//>   MATCH (`s`:N {key: $s})
//>   WITH [elementId(`s`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 250001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (`s`:N {key: $s})
//>   WITH collect(DISTINCT `s`) AS rlc_starts3
//>   UNWIND CASE
//>     WHEN size(rlc_starts3) = $rlc_answer1.count
//>       AND all(
//>         rlc_node4 IN rlc_starts3
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.guard) IS NOT NULL
//>       )
//>       THEN [rlc_id5 IN $rlc_answer1.targets | $rlc_answer1.prefix + toString(rlc_id5)]
//>     ELSE COLLECT { UNWIND rlc_starts3 AS `s` MATCH (`s`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>   END AS rlc_id6
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id6
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>   WITH `x`
//>   WITH null AS `s` , x, null AS route, null AS opening
//>   RETURN DISTINCT x.key

// witness: an-alias-that-may-raise-is-kept
MATCH p = (:N {key: $s})-[:A*1..3]->(x) WITH x, 1 / (nodes(p)[1].key + 1) AS unread RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         Project x, 1 / (p.nodes [1].key + 1) AS unread
//>           PathScan p = (:N {key: $s})-[:A*1..3]->(x)
//>             - A{1,3} from pinned end to any end (seen)
//>             - enumerate trails for ends, paths
//>             - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)-[:A*1..3]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2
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
//>     WITH *,
//>       {
//>         nodes: reduce(
//>           rlc_nodes13 = [`rlc_node1`],
//>             rlc_each14 IN (rlc_steps10)
//>               | rlc_nodes13 + [startNode(rlc_each14), endNode(rlc_each14)][
//>                 toInteger(startNode(rlc_each14) = last(rlc_nodes13))
//>               ]
//>         )
//>       } AS `p`
//>     RETURN `p`, `x`
//>   }
//>   WITH x, 1 / ( (`p`.nodes) [1].key + 1) AS unread
//>   RETURN DISTINCT x.key

// answer: a-path-hidden-beside-a-star
MATCH q = (s:N {key: $s}) MATCH p = SHORTEST 1 (s)-[:A]->+(x) WITH *, q AS p RETURN x.key, length(p);
//> plan:
//>   Output returned
//>     Project x.key, length(q)
//>       Project q AS p
//>         PathScan p = SHORTEST 1 (s)-[:A]->+(x)
//>           - A+ from bound end to any end (seen)
//>           - reach trails for ends, count
//>           - start at s
//> probe:
//>   MATCH q = (s:N {key: $s})
//>   MATCH (`s`)
//>   WITH [elementId(`s`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH q = (s:N {key: $s})
//>   CALL (`s`) {
//>     MATCH (`s`)
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`s`)-[:A]->+(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   WITH *, q AS p
//>   RETURN x.key, length(p)

// witness: a-group-variable-whose-name-a-condition-reuses
MATCH p = (:N {key: $s})((r)-[:A]->()){1,4}(x) WHERE reduce(n = 0, r IN relationships(p) | n + r.w) % 3 = 0 RETURN x.key;
//> plan:
//>   Output returned
//>     Project x.key
//>       PathScan p = (:N {key: $s})((r)-[:A]->()){1,4}(x)
//>         - where reduce(n = 0, r IN p.edges | n + r.w) % 3 = 0
//>         - A{1,4} from pinned end to any end (seen)
//>         - enumerate trails for ends, paths
//>         - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)((r)-[:A]->()){1,4}(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2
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
//>     WITH *, {edges: (rlc_steps10)} AS `p`
//>     WITH * SKIP 0 WHERE (reduce(n = 0, r IN (`p`.edges) | n + r.w) % 3 = 0)
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key

// answer: a-boolean-that-may-raise-is-kept
MATCH (:N {key: $s})-[:A*]->(x) WITH x, NOT x.flag AS unread, x.name AS name RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         Project x, NOT x.flag AS unread
//>           PathScan (:N {key: $s})-[:A*]->(x)
//>             - A+ from pinned end to any end (seen)
//>             - reach trails for ends
//>             - the ends of all starts together
//>             - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH collect(DISTINCT `rlc_node1`) AS rlc_starts4
//>   UNWIND CASE
//>     WHEN size(rlc_starts4) = $rlc_answer2.count
//>       AND all(
//>         rlc_node5 IN rlc_starts4
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.guard) IS NOT NULL
//>       )
//>       THEN [rlc_id6 IN $rlc_answer2.targets | $rlc_answer2.prefix + toString(rlc_id6)]
//>     ELSE COLLECT {
//>       UNWIND rlc_starts4 AS `rlc_node1`
//>       MATCH (`rlc_node1`)-[:A*]->(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH `x`
//>   WITH x, NOT x.flag AS unread, null AS name
//>   RETURN DISTINCT x.key
