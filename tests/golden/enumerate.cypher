// witness: what-would-be-pruned-with-neither-end-of-the-repeat-pinned
MATCH p = (:L)-[:C*]->() RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = (:L)-[:C*]->()
//>         - C+ from labelled end to any end
//>         - enumerate trails for ends, paths
//>         - start one table from rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:L)
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer4.rows AS rlc_row3
//>     OPTIONAL MATCH (`rlc_node1`) WHERE id(`rlc_node1`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`rlc_node1`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     OPTIONAL MATCH (`rlc_node2`) WHERE id(`rlc_node2`) = rlc_row3[1]
//>     WITH * WHERE coalesce(`rlc_node2`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row3[2]) - 1) AS rlc_place6
//>         MATCH ()-[rlc_step7]->() WHERE id(rlc_step7) = rlc_row3[2][rlc_place6]
//>         RETURN rlc_step7 ORDER BY rlc_place6
//>       } AS rlc_steps8
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps8) = size(rlc_row3[2]), false), 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, (rlc_steps8) AS rlc_steps11
//>     OPTIONAL CALL (`rlc_node1`, `rlc_node2`, rlc_steps11) {
//>       MATCH rlc_path12 = (`rlc_node1`)-[rlc_steps11*0..]-(`rlc_node2`)
//>       RETURN rlc_path12 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path12, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_path12 AS `p`
//>     RETURN `p`
//>   }
//>   RETURN p

// witness: limit-before-the-distinct
MATCH (:N {key: $s})-[:A*]->(x) WITH x ORDER BY x.key LIMIT 3 RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         Limit 3
//>           Sort x.key
//>             Project x
//>               PathScan (:N {key: $s})-[:A*]->(x)
//>                 - A+ from pinned end to any end (seen)
//>                 - enumerate trails for ends, count
//>                 - shortest paths for each pair: 3
//>                 - rows that are seen: 3
//>                 - start at rlc_node1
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND range(1, rlc_row2[1]) AS rlc_copy9
//>     RETURN `x`
//>   }
//>   WITH x ORDER BY x.key LIMIT 3
//>   RETURN DISTINCT x.key

// witness: two-shortest
MATCH (b:N) MATCH p = SHORTEST 2 (:N {key: $s})-[:A|B]->+(b) RETURN b.key, length(p);
//> plan:
//>   Output returned
//>     Project b.key, p.length
//>       PathScan p = SHORTEST 2 (:N {key: $s})-[:A|B]->+(b)
//>         - ^(A|B)+ from bound end to pinned end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 2
//>         - start at pairs with b and rlc_node1; else at b
//> probe:
//>   MATCH (b:N)
//>   MATCH (`b`), (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`), elementId(`b`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   MATCH (b:N)
//>   CALL (`b`) {
//>     MATCH (`b`), (`rlc_node1`:N {key: $s})
//>     WITH *,
//>       coalesce($rlc_answer4.rows[elementId(`rlc_node1`)][elementId(`b`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = SHORTEST 2 (`rlc_node1`)-[:A|B]->+(`b`)
//>       RETURN [length(`p`), 1] AS rlc_row3
//>     }
//>     WITH *, {length: rlc_row3[0]} AS `p`
//>     UNWIND range(1, rlc_row3[1]) AS rlc_copy10
//>     RETURN `p`
//>   }
//>   RETURN b.key, (`p`.length) AS `length(p)`

// witness: all-shortest-that-match-in-several-ways
MATCH p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN x.key, length(p);
//> plan:
//>   Output returned
//>     Project x.key, p.length
//>       PathScan p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x)
//>         - A?/(A|B)+ from pinned end to any end (seen)
//>         - enumerate trails for ends, length, count
//>         - shortest lengths for each pair: 1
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
//>       MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:A*0..1]->()-[:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     UNWIND range(1, rlc_row2[2]) AS rlc_copy9
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key, (`p`.length) AS `length(p)`

// witness: every-path-or-a-row-for-each
MATCH p = (:N {key: $s})-[:A*]->(:L) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = (:N {key: $s})-[:A*]->(:L)
//>         - A+ from pinned end to labelled end
//>         - enumerate trails for ends, paths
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
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`rlc_node2`)
//>       MATCH (`rlc_node2`:L)
//>       RETURN [id(`rlc_node2`), [rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`rlc_node2`) WHERE id(`rlc_node2`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`rlc_node2`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row3[1]) - 1) AS rlc_place9
//>         MATCH ()-[rlc_step10]->() WHERE id(rlc_step10) = rlc_row3[1][rlc_place9]
//>         RETURN rlc_step10 ORDER BY rlc_place9
//>       } AS rlc_steps11
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps11) = size(rlc_row3[1]), false), 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, (rlc_steps11) AS rlc_steps14
//>     OPTIONAL CALL (`rlc_node1`, `rlc_node2`, rlc_steps14) {
//>       MATCH rlc_path15 = (`rlc_node1`)-[rlc_steps14*0..]-(`rlc_node2`)
//>       RETURN rlc_path15 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path15, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_path15 AS `p`
//>     RETURN `p`
//>   }
//>   RETURN p

// witness: two-parts-that-may-need-one-relationship
MATCH (x)-[:A*]->(t:N {key: $t}), (y)-[:A]->(t) RETURN DISTINCT x.key, y.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key, y.key
//>         PathScan (x)-[:A*]->(t:N {key: $t}), (y)-[:A]->(t)
//>           - ^A+ from pinned end to any end (seen)
//>           - enumerate trails for ends, paths
//>           - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`t`:N {key: $t}), (`t`)
//>   MATCH (`y`)-[`rlc_hop1`:A]->(`t`)
//>   MATCH (`y`)
//>   WITH [elementId(`t`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`t`:N {key: $t}), (`t`)
//>     MATCH (`y`)-[`rlc_hop1`:A]->(`t`)
//>     MATCH (`y`)
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`t`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`x`)-[:A*]->(`t`)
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
//>     WITH * SKIP 0 WHERE (none(rlc_each11 IN rlc_steps10 WHERE rlc_each11 IN [`rlc_hop1`]))
//>     RETURN `t`, `x`, `y`
//>   }
//>   RETURN DISTINCT x.key, y.key

// witness: length-of-a-pair
MATCH p = SHORTEST 1 (:N {key: $s})-[:A|B]->+(:N {key: $t}) RETURN length(p);
//> plan:
//>   Output returned
//>     Project p.length
//>       PathScan p = SHORTEST 1 (:N {key: $s})-[:A|B]->+(:N {key: $t})
//>         - (A|B)+ from pinned end to pinned end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
//>         - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node2`:N {key: $t})
//>   WITH [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node2`:N {key: $t})
//>     WITH *,
//>       coalesce(
//>         $rlc_answer4.rows[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer4.guard
//>       ) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = SHORTEST 1 (`rlc_node1`)-[:A|B]->+(`rlc_node2`)
//>       RETURN [length(`p`)] AS rlc_row3
//>     }
//>     WITH *, {length: rlc_row3[0]} AS `p`
//>     RETURN `p`
//>   }
//>   RETURN (`p`.length) AS `length(p)`

// witness: all-shortest-with-their-properties
MATCH p = ALL SHORTEST (:N {key: $s})-[:A|B]->+(x) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = ALL SHORTEST (:N {key: $s})-[:A|B]->+(x)
//>         - (A|B)+ from pinned end to any end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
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
//>       MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:A|B]->+(`x`)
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
//>     WITH *, (rlc_steps10) AS rlc_steps13
//>     OPTIONAL CALL (`rlc_node1`, `x`, rlc_steps13) {
//>       MATCH rlc_path14 = (`rlc_node1`)-[rlc_steps13*0..]-(`x`)
//>       RETURN rlc_path14 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path14, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_path14 AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN p

// witness: all-shortest-towards-the-pinned-end
MATCH p = ALL SHORTEST (x:L)-[:A|B]->+(:N {key: $t}) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = ALL SHORTEST (x:L)-[:A|B]->+(:N {key: $t})
//>         - ^(A|B)+ from pinned end to labelled end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $t})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $t})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = ALL SHORTEST (`x`)-[:A|B]->+(`rlc_node1`)
//>       MATCH (`x`:L)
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
//>     WITH *, (rlc_steps10) AS rlc_steps13
//>     OPTIONAL CALL (`x`, `rlc_node1`, rlc_steps13) {
//>       MATCH rlc_path14 = (`x`)-[rlc_steps13*0..]-(`rlc_node1`)
//>       RETURN rlc_path14 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path14, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_path14 AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN p

// witness: all-shortest-undirected
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH p = allShortestPaths((a)-[:A|C*]-(b)) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = allShortestPaths((a)-[:A|C*]-(b))
//>         - ((A|C)|^(A|C))+ from bound end to bound end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
//>         - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE a <> b
//>   MATCH (`a`), (`b`)
//>   WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE a <> b
//>   CALL (`a`, `b`) {
//>     MATCH (`a`), (`b`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `p` = allShortestPaths((`a`)-[:A|C*]-(`b`)) WHERE (`a` <> `b`)
//>       RETURN [[rlc_each6 IN relationships(`p`) | id(rlc_each6)]] AS rlc_row1
//>     }
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row1[0]) - 1) AS rlc_place7
//>         MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[0][rlc_place7]
//>         RETURN rlc_step8 ORDER BY rlc_place7
//>       } AS rlc_steps9
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps9) = size(rlc_row1[0]), false), 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, (rlc_steps9) AS rlc_steps12
//>     OPTIONAL CALL (`a`, `b`, rlc_steps12) {
//>       MATCH rlc_path13 = (`a`)-[rlc_steps12*0..]-(`b`)
//>       RETURN rlc_path13 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path13, 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, rlc_path13 AS `p`
//>     RETURN `p`
//>   }
//>   RETURN p

// witness: list-of-relationships
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH allShortestPaths((a)-[steps:A|B*]->(b)) RETURN steps;
//> plan:
//>   Output returned
//>     Project steps.edges
//>       PathScan allShortestPaths((a)-[steps:A|B*]->(b))
//>         - (A|B)+ from bound end to bound end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
//>         - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE a <> b
//>   MATCH (`a`), (`b`)
//>   WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE a <> b
//>   CALL (`a`, `b`) {
//>     MATCH (`a`), (`b`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `rlc_path5` = allShortestPaths((`a`)-[steps:A|B*]->(`b`)) WHERE (`a` <> `b`)
//>       RETURN [[rlc_each6 IN relationships(`rlc_path5`) | id(rlc_each6)]] AS rlc_row1
//>     }
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row1[0]) - 1) AS rlc_place7
//>         MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[0][rlc_place7]
//>         RETURN rlc_step8 ORDER BY rlc_place7
//>       } AS rlc_steps9
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps9) = size(rlc_row1[0]), false), 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, rlc_steps9 AS `steps`
//>     RETURN `steps`
//>   }
//>   RETURN steps

// witness: empty-path
MATCH p = ALL SHORTEST (:N {key: $s})-[:C]->*(x) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = ALL SHORTEST (:N {key: $s})-[:C]->*(x)
//>         - C* from pinned end to any end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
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
//>       MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:C]->*(`x`)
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
//>     WITH *, (rlc_steps10) AS rlc_steps13
//>     OPTIONAL CALL (`rlc_node1`, `x`, rlc_steps13) {
//>       MATCH rlc_path14 = (`rlc_node1`)-[rlc_steps13*0..]-(`x`)
//>       RETURN rlc_path14 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path14, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_path14 AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN p

// witness: trail-that-is-longer-than-the-walk
MATCH p = SHORTEST 1 (:N {key: $s})(()-[:A]->()-[:A]->())+(x) RETURN x.key, length(p);
//> plan:
//>   Output returned
//>     Project x.key, p.length
//>       PathScan p = SHORTEST 1 (:N {key: $s})(()-[:A]->()-[:A]->())+(x)
//>         - (A/A)+ from pinned end to any end (seen)
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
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
//>       MATCH `p` = SHORTEST 1 (`rlc_node1`)(()-[:A]->()-[:A]->())+(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key, (`p`.length) AS `length(p)`

// witness: least-length
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, min(length(p));
//> plan:
//>   Output returned
//>     Aggregate x.key, min(p.length)
//>       PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>         - (A|B)+ from pinned end to any end (seen)
//>         - enumerate trails for ends, length
//>         - shortest paths for each pair: 1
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
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key, min( (`p`.length) ) AS `min(length(p))`

// witness: nearest
MATCH p = (:N {key: $s})-[:A|B*]->(:M) RETURN length(p) AS hops ORDER BY hops LIMIT 1;
//> plan:
//>   Output returned
//>     Limit 1
//>       Sort p.length
//>         Project p.length AS hops
//>           PathScan p = (:N {key: $s})-[:A|B*]->(:M)
//>             - (A|B)+ from pinned end to labelled end
//>             - enumerate trails for ends, length
//>             - shortest paths for each pair: 1
//>             - rows that are seen: 1, shortest first
//>             - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`rlc_node2`)
//>       MATCH (`rlc_node2`:M)
//>       RETURN [length(`p`)] AS rlc_row3
//>     }
//>     WITH *, {length: rlc_row3[0]} AS `p`
//>     RETURN `p`
//>   }
//>   RETURN (`p`.length) AS hops ORDER BY hops LIMIT 1

// witness: optional
MATCH (a:N {key: $s}), (b:N) WHERE a <> b OPTIONAL MATCH p = shortestPath((a)-[:A*]->(b)) RETURN b.key, length(p);
//> plan:
//>   Output returned
//>     Project b.key, p.length
//>       PathScan p = shortestPath((a)-[:A*]->(b))
//>         - A+ from bound end to bound end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
//>         - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE a <> b
//>   MATCH (`a`), (`b`)
//>   WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE a <> b
//>   OPTIONAL CALL (`a`, `b`) {
//>     MATCH (`a`), (`b`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `p` = shortestPath((`a`)-[:A*]->(`b`)) WHERE (`a` <> `b`)
//>       RETURN [length(`p`)] AS rlc_row1
//>     }
//>     WITH *, {length: rlc_row1[0]} AS `p`
//>     RETURN `p`
//>   }
//>   RETURN b.key, (`p`.length) AS `length(p)`

// witness: function-that-allows-the-empty-path
MATCH (a:N {key: $s}), (b:N) MATCH p = shortestPath((a)-[:A*0..]->(b)) RETURN b.key, length(p);
//> plan:
//>   Output returned
//>     Project b.key, p.length
//>       PathScan p = shortestPath((a)-[:A*0..]->(b))
//>         - A* from bound end to bound end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
//>         - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N)
//>   MATCH (`a`), (`b`)
//>   WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   CALL (`a`, `b`) {
//>     MATCH (`a`), (`b`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `p` = shortestPath((`a`)-[:A*0..]->(`b`))
//>       RETURN [length(`p`)] AS rlc_row1
//>     }
//>     WITH *, {length: rlc_row1[0]} AS `p`
//>     RETURN `p`
//>   }
//>   RETURN b.key, (`p`.length) AS `length(p)`

// witness: ordered-by-the-least-length
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN x.key, min(length(p)) ORDER BY min(length(p)), x.key;
//> plan:
//>   Output returned
//>     Sort min(p.length), x.key
//>       Aggregate x.key, min(p.length)
//>         PathScan p = (:N {key: $s})-[:A*]->(x)
//>           - A+ from pinned end to any end (seen)
//>           - enumerate trails for ends, length
//>           - shortest paths for each pair: 1
//>           - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key, min( (`p`.length) ) AS `min(length(p))` ORDER BY min( (`p`.length) ), x.key

// witness: nearest-with-a-second-key
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, length(p) ORDER BY length(p), x.key LIMIT 1;
//> plan:
//>   Output returned
//>     Limit 1
//>       Sort p.length, x.key
//>         Project x.key, p.length
//>           PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>             - (A|B)+ from pinned end to any end (seen)
//>             - enumerate trails for ends, length
//>             - shortest paths for each pair: 1
//>             - rows that are seen: 1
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
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key, (`p`.length) AS `length(p)` ORDER BY (`p`.length) , x.key LIMIT 1

// witness: a-bound-that-is-a-parameter
MATCH p = (:N {key: $s})-[:A|B*]->(x) WHERE length(p) <= $t RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>           - applies p.length <= $t
//>           - (A|B)+ from pinned end to any end (seen)
//>           - enumerate trails for ends
//>           - length at most $t
//>           - shortest paths for each pair: 1
//>           - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`) WHERE (length(p) <= $t)
//>       MATCH (`x`)
//>       RETURN [id(`x`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key

// witness: a-bound-on-the-steps-in-a-test
MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN EXISTS { (s)-[r:A|B*]->(t) WHERE 3 > size(r) } AS near;
//> plan:
//>   Output tested
//>     PathScan (s)-[r:A|B*]->(t)
//>       - applies 3 > r.length
//>       - (A|B)+ from bound end to bound end
//>       - enumerate trails for ends
//>       - length at most 2
//>       - shortest paths for each pair: 1
//>       - start at pairs with s and t
//> probe:
//>   MATCH (s:N {key: $s}), (t:N {key: $t})
//>   CALL (*) { MATCH (`s`), (`t`) RETURN [elementId(`s`), elementId(`t`)] AS rlc_ends3 }
//>   WITH rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (s:N {key: $s}), (t:N {key: $t})
//>   RETURN EXISTS {
//>     MATCH (`s`), (`t`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `rlc_path5` = (`s`)-[r:A|B*]->(`t`) WHERE (3 > size(r))
//>       RETURN [] AS rlc_row1
//>     }
//>   } AS near

// witness: other-spellings-of-the-length
MATCH p = (:N {key: $s})-[r:A*]->(x) RETURN x.key, min(size(r)), min(size(nodes(p))), min(size(relationships(p)));
//> plan:
//>   Output returned
//>     Aggregate x.key, min(r.length), min(p.length+1), min(p.length)
//>       PathScan p = (:N {key: $s})-[r:A*]->(x)
//>         - A+ from pinned end to any end (seen)
//>         - enumerate trails for ends, length
//>         - shortest paths for each pair: 1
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
//>       MATCH `p` = (`rlc_node1`)-[r:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     WITH *, {length: rlc_row2[1]} AS `r`
//>     RETURN `p`, `r`, `x`
//>   }
//>   RETURN x.key, min( (`r`.length) ) AS `min(size(r))` , min( (`p`.length + 1) ) AS `min(size(nodes(p)))` ,
//>     min( (`p`.length) ) AS `min(size(relationships(p)))`

// witness: distinct-paths-that-match-in-several-ways
MATCH p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN DISTINCT p;
//> plan:
//>   Output returned
//>     Distinct
//>       Project p
//>         PathScan p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x)
//>           - A?/(A|B)+ from pinned end to any end
//>           - enumerate trails for ends, paths
//>           - shortest lengths for each pair: 1
//>           - start at rlc_node1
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
//>       MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:A*0..1]->()-[:A|B*]->(`x`)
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
//>     WITH *, (rlc_steps10) AS rlc_steps12
//>     OPTIONAL CALL (`rlc_node1`, `x`, rlc_steps12) {
//>       MATCH rlc_path13 = (`rlc_node1`)-[rlc_steps12*0..]-(`x`)
//>       RETURN rlc_path13 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path13, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_path13 AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN DISTINCT p

// witness: all-shortest-over-two-repeats
MATCH p = ALL SHORTEST (:N {key: $s})-[:A]->*()-[:B]->*(x) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = ALL SHORTEST (:N {key: $s})-[:A]->*()-[:B]->*(x)
//>         - A*/B* from pinned end to any end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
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
//>       MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:A]->*()-[:B]->*(`x`)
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
//>     WITH *, (rlc_steps10) AS rlc_steps12
//>     OPTIONAL CALL (`rlc_node1`, `x`, rlc_steps12) {
//>       MATCH rlc_path13 = (`rlc_node1`)-[rlc_steps12*0..]-(`x`)
//>       RETURN rlc_path13 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path13, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_path13 AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN p

// witness: ends-that-neo4j-may-filter-after-the-search
MATCH (p:N) WHERE p.key = $s MATCH (r:N {key: $s + 1}) WITH * WHERE NOT EXISTS { MATCH a = shortestPath((r)-[:A*]->(p)) WHERE p:L }
UNWIND [1, 2] AS y RETURN r.key, y;
//> plan:
//>   Output tested
//>     PathScan a = shortestPath((r)-[:A*]->(p))
//>       - where p:L
//>       - A+ from bound end to bound end
//>       - enumerate trails for ends
//>       - shortest paths for each pair: 1
//>       - start at pairs with p and r
//> probe:
//>   MATCH (p:N) WHERE p.key = $s
//>   MATCH (r:N {key: $s + 1})
//>   WITH * WHERE true
//>   CALL (*) { MATCH (`r`), (`p`) WHERE (p:L) RETURN [elementId(`r`), elementId(`p`)] AS rlc_ends3 }
//>   WITH rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (p:N) WHERE p.key = $s
//>   MATCH (r:N {key: $s + 1})
//>   WITH * WHERE true
//>   WITH * SKIP 0
//>     WHERE NOT EXISTS {
//>       MATCH (`r`), (`p`) WHERE (p:L)
//>       WITH *, coalesce($rlc_answer2.rows[elementId(`r`)][elementId(`p`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>       CALL (*) {
//>         UNWIND rlc_known4 AS rlc_row1
//>         RETURN rlc_row1
//>         UNION ALL
//>         WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>         MATCH `a` = shortestPath((`r`)-[:A*]->(`p`)) WHERE (`r` <> `p`)
//>         RETURN [] AS rlc_row1
//>       }
//>     }
//>   UNWIND [1, 2] AS y
//>   RETURN r.key, y

// witness: one-shortest-path-or-its-length
MATCH p = SHORTEST 1 (:N {key: $s})-[:A]->+(x) RETURN x.key, length(p);
//> plan:
//>   Output returned
//>     Project x.key, p.length
//>       PathScan p = SHORTEST 1 (:N {key: $s})-[:A]->+(x)
//>         - A+ from pinned end to any end (seen)
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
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
//>       MATCH `p` = SHORTEST 1 (`rlc_node1`)-[:A]->+(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key, (`p`.length) AS `length(p)`

// witness: all-shortest-paths
MATCH (s:N {key: $s}), (t:M) WHERE s <> t MATCH p = allShortestPaths((s)-[:A*]-(t)) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = allShortestPaths((s)-[:A*]-(t))
//>         - (A|^A)+ from bound end to bound end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
//>         - start at pairs with s and t
//> probe:
//>   MATCH (s:N {key: $s}), (t:M) WHERE s <> t
//>   MATCH (`s`), (`t`)
//>   WITH [elementId(`s`), elementId(`t`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (s:N {key: $s}), (t:M) WHERE s <> t
//>   CALL (`s`, `t`) {
//>     MATCH (`s`), (`t`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `p` = allShortestPaths((`s`)-[:A*]-(`t`)) WHERE (`s` <> `t`)
//>       RETURN [[rlc_each6 IN relationships(`p`) | id(rlc_each6)]] AS rlc_row1
//>     }
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row1[0]) - 1) AS rlc_place7
//>         MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[0][rlc_place7]
//>         RETURN rlc_step8 ORDER BY rlc_place7
//>       } AS rlc_steps9
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps9) = size(rlc_row1[0]), false), 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, (rlc_steps9) AS rlc_steps12
//>     OPTIONAL CALL (`s`, `t`, rlc_steps12) {
//>       MATCH rlc_path13 = (`s`)-[rlc_steps12*0..]-(`t`)
//>       RETURN rlc_path13 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path13, 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, rlc_path13 AS `p`
//>     RETURN `p`
//>   }
//>   RETURN p

// witness: the-least-length-or-any-one-path
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN x.key, min(length(p));
//> plan:
//>   Output returned
//>     Aggregate x.key, min(p.length)
//>       PathScan p = (:N {key: $s})-[:A*]->(x)
//>         - A+ from pinned end to any end (seen)
//>         - enumerate trails for ends, length
//>         - shortest paths for each pair: 1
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
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key, min( (`p`.length) ) AS `min(length(p))`

// witness: an-upper-bound-on-the-length
MATCH p = (:N {key: $s})-[:A*]->(x) WHERE length(p) <= $t RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan p = (:N {key: $s})-[:A*]->(x)
//>           - applies p.length <= $t
//>           - A+ from pinned end to any end (seen)
//>           - enumerate trails for ends
//>           - length at most $t
//>           - shortest paths for each pair: 1
//>           - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) WHERE (length(p) <= $t)
//>       MATCH (`x`)
//>       RETURN [id(`x`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key

// witness: shortest-path-over-filtered-steps
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH p = allShortestPaths((a)-[:A|B*]-(b)) WHERE all(r IN relationships(p) WHERE r.w > 2) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = allShortestPaths((a)-[:A|B*]-(b))
//>         - steps all(r IN p.edges WHERE r.w > 2)
//>         - ((A|B)|^(A|B))+ from bound end to bound end, with step filters: 1
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
//>         - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE a <> b
//>   MATCH (`a`), (`b`)
//>   WITH [elementId(`a`), elementId(`b`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE a <> b
//>   CALL (`a`, `b`) {
//>     MATCH (`a`), (`b`)
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = allShortestPaths((`a`)-[:A|B*]-(`b`))
//>         WHERE (all(r IN relationships(p) WHERE r.w > 2)) AND (`a` <> `b`)
//>       RETURN [[rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row3[0]) - 1) AS rlc_place9
//>         MATCH ()-[rlc_step10]->() WHERE id(rlc_step10) = rlc_row3[0][rlc_place9]
//>         RETURN rlc_step10 ORDER BY rlc_place9
//>       } AS rlc_steps11
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps11) = size(rlc_row3[0]), false), 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, (rlc_steps11) AS rlc_steps14
//>     OPTIONAL CALL (`a`, `b`, rlc_steps14) {
//>       MATCH rlc_path15 = (`a`)-[rlc_steps14*0..]-(`b`)
//>       RETURN rlc_path15 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path15, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_path15 AS `p`
//>     RETURN `p`
//>   }
//>   RETURN p

// witness: a-test-of-all-steps-inside-the-selector
MATCH ALL SHORTEST (p = (a:N {key: $s})-[:A|B]->+(b) WHERE all(r IN relationships(p) WHERE r.w > 1)) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan ALL SHORTEST (p = (a:N {key: $s})-[:A|B]->+(b) WHERE all(r IN relationships(p...
//>         - steps all(r IN p.edges WHERE r.w > 1)
//>         - (A|B)+ from pinned end to any end, with step filters: 1
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
//>         - start at a
//> probe:
//>   MATCH (`a`:N {key: $s})
//>   WITH [elementId(`a`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`a`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH ALL SHORTEST (`p` = (`a`)-[:A|B]->+(`b`) WHERE (all(r IN relationships(p) WHERE r.w > 1)))
//>       MATCH (`b`)
//>       RETURN [id(`b`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`b`) WHERE id(`b`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`b`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8
//>         MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8]
//>         RETURN rlc_step9 ORDER BY rlc_place8
//>       } AS rlc_steps10
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps10) = size(rlc_row2[1]), false), 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, (rlc_steps10) AS rlc_steps13
//>     OPTIONAL CALL (`a`, `b`, rlc_steps13) {
//>       MATCH rlc_path14 = (`a`)-[rlc_steps13*0..]-(`b`)
//>       RETURN rlc_path14 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path14, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_path14 AS `p`
//>     RETURN `a`, `b`, `p`
//>   }
//>   RETURN p

// witness: the-shortest-between-two-sets
MATCH p = shortestPath((x:L)-[:A|B*]->(y:N)) WHERE y.key IN $keys AND x <> y RETURN length(p), count(*);
//> plan:
//>   Output returned
//>     Aggregate p.length, count(*)
//>       PathScan p = shortestPath((x:L)-[:A|B*]->(y:N))
//>         - where y.key IN $keys
//>         - where x <> y
//>         - ^(A|B)+ from listed end to labelled end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
//>         - one row stands for many paths
//>         - start one table from y; else one table from x; else one table from y
//> probe:
//>   MATCH (`y`:N) WHERE (y.key IN $keys)
//>   WITH [elementId(`y`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer2.rows AS rlc_row1
//>     WITH *, {length: rlc_row1[0]} AS `p`
//>     WITH *, rlc_row1[1] AS `rlc_multiplicity5`
//>     RETURN `p`, `rlc_multiplicity5`
//>   }
//>   RETURN (`p`.length) AS `length(p)` ,
//>     [
//>       rlc_each6 IN [sum( rlc_multiplicity5 * 1)] | rlc_each6 * (1 / toInteger(rlc_each6 IS :: INTEGER))
//>     ][0] AS `count(*)`

// witness: sets-from-a-match-of-their-own
MATCH (x:N), (y:N) WHERE x.key IN $keys AND y.key > $t AND x <> y MATCH p = shortestPath((x)-[*]-(y)) RETURN y.key, sum(length(p));
//> plan:
//>   Output returned
//>     Aggregate y.key, sum(p.length)
//>       PathScan p = shortestPath((x)-[*]-(y))
//>         - (!()|^!())+ from bound end to bound end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
//>         - one row stands for many paths
//>         - start at pairs with x and y
//> probe:
//>   MATCH (`x`), (`x`:N) WHERE (x.key IN $keys)
//>   WITH [elementId(`x`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer3.rows AS rlc_row1
//>     OPTIONAL MATCH (`y`) WHERE id(`y`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`y`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row1[1]} AS `p`
//>     WITH *, rlc_row1[2] AS `rlc_multiplicity6`
//>     RETURN `p`, `y`, `rlc_multiplicity6`
//>   }
//>   RETURN y.key,
//>     [
//>       rlc_each7 IN [
//>         [
//>           sum(
//>             [
//>               rlc_each7 IN [[ (`p`.length) , rlc_multiplicity6 * 1, '']]
//>                 | CASE
//>                   WHEN rlc_each7[0] IS :: INTEGER
//>                     THEN rlc_each7[0] / 4294967296 * coalesce(
//>                       CASE
//>                         WHEN NOT -9223372036854775807 / rlc_each7[
//>                           1
//>                         ] <= rlc_each7[0] / 4294967296 <= 9223372036854775807 / rlc_each7[1]
//>                           THEN toFloat(rlc_each7[1])
//>                       END,
//>                         rlc_each7[1]
//>                     )
//>                   ELSE 0.0
//>                 END
//>             ][0]
//>           ),
//>             sum(
//>               [
//>                 rlc_each7 IN [[ (`p`.length) , rlc_multiplicity6 * 1, '']]
//>                   | CASE
//>                     WHEN rlc_each7[0] IS :: INTEGER
//>                       THEN rlc_each7[0] % 4294967296 * coalesce(
//>                         CASE
//>                           WHEN NOT -9223372036854775807 / rlc_each7[
//>                             1
//>                           ] <= rlc_each7[0] % 4294967296 <= 9223372036854775807 / rlc_each7[1]
//>                             THEN toFloat(rlc_each7[1])
//>                         END,
//>                           rlc_each7[1]
//>                       )
//>                     ELSE 0.0
//>                   END
//>               ][0]
//>             ),
//>             sum(
//>               [
//>                 rlc_each7 IN [[ (`p`.length) , rlc_multiplicity6 * 1, '']]
//>                   | rlc_each7[0] * coalesce(
//>                     CASE
//>                       WHEN NOT -9223372036854775807 / rlc_each7[
//>                         1
//>                       ] <= rlc_each7[0] <= 9223372036854775807 / rlc_each7[1]
//>                         THEN toFloat(rlc_each7[1])
//>                     END,
//>                       rlc_each7[1]
//>                   )
//>               ][0]
//>             ),
//>             ''
//>         ]
//>       ]
//>         | coalesce(
//>           CASE
//>             WHEN rlc_each7[..2] IS :: LIST<INTEGER>
//>               THEN CASE
//>                 WHEN -2147483648 - (
//>                   rlc_each7[1] / 4294967296 - toInteger(rlc_each7[1] % 4294967296 < 0)
//>                 ) <= rlc_each7[0] < 2147483648 - (
//>                   rlc_each7[1] / 4294967296 - toInteger(rlc_each7[1] % 4294967296 < 0)
//>                 )
//>                   THEN (
//>                     rlc_each7[0] + (rlc_each7[1] / 4294967296 - toInteger(rlc_each7[1] % 4294967296 < 0))
//>                   ) * 4294967296 + (rlc_each7[1] % 4294967296 + 4294967296) % 4294967296
//>               END
//>           END,
//>             rlc_each7[2]
//>         )
//>     ][0] AS `sum(length(p))`

// witness: the-shortest-few
MATCH p = SHORTEST 3 (:N {key: $s})(()-[:A]->()-[:A|B]->()){1,4}(x {flag: false}) RETURN x.key, length(p);
//> plan:
//>   Output returned
//>     Project x.key, p.length
//>       PathScan p = SHORTEST 3 (:N {key: $s})(()-[:A]->()-[:A|B]->()){1,4}(x {flag: false})
//>         - (A/(A|B)){1,4} from pinned end to tested end (seen)
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 3
//>         - start at rlc_node1; else at x
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = SHORTEST 3 (`rlc_node1`)(()-[:A]->()-[:A|B]->()){1,4}(`x`)
//>       MATCH (`x` {flag: false})
//>       RETURN [id(`x`), length(`p`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     UNWIND range(1, rlc_row2[2]) AS rlc_copy10
//>     RETURN `p`, `x`
//>   }
//>   RETURN x.key, (`p`.length) AS `length(p)`

// witness: two-groups
MATCH p = SHORTEST 2 GROUPS (:N {key: $s})-[:A|B]->+(x) RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = SHORTEST 2 GROUPS (:N {key: $s})-[:A|B]->+(x)
//>         - (A|B)+ from pinned end to any end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 2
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
//>       MATCH `p` = SHORTEST 2 GROUPS (`rlc_node1`)-[:A|B]->+(`x`)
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
//>     WITH *, (rlc_steps10) AS rlc_steps13
//>     OPTIONAL CALL (`rlc_node1`, `x`, rlc_steps13) {
//>       MATCH rlc_path14 = (`rlc_node1`)-[rlc_steps13*0..]-(`x`)
//>       RETURN rlc_path14 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path14, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_path14 AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN p

// witness: all-shortest-counted
MATCH p = ALL SHORTEST (x:N WHERE x.key IN $keys)-[:A|B]->+(y) RETURN x.key, count(p);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(p)
//>       PathScan p = ALL SHORTEST (x:N WHERE x.key IN $keys)-[:A|B]->+(y)
//>         - where x.key IN $keys
//>         - (A|B)+ from listed end (seen) to any end
//>         - enumerate trails for ends, count
//>         - shortest lengths for each pair: 1
//>         - one row stands for many paths
//>         - start one table from x
//> probe:
//>   MATCH (`x`:N) WHERE (x.key IN $keys)
//>   WITH [elementId(`x`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer2.rows AS rlc_row1
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, {} AS `p`
//>     WITH *, rlc_row1[1] AS `rlc_multiplicity5`
//>     RETURN `p`, `x`, `rlc_multiplicity5`
//>   }
//>   RETURN x.key,
//>     [
//>       rlc_each6 IN [sum(CASE WHEN (p) IS NOT NULL THEN rlc_multiplicity5 * 1 END)]
//>         | rlc_each6 * (1 / toInteger(rlc_each6 IS :: INTEGER))
//>     ][0] AS `count(p)`

// witness: a-shortest-path-as-an-expression
MATCH (s:N {key: $s}), (t:N) WHERE s <> t RETURN t.key, length(shortestPath((s)-[:A|B*]->(t)));
//> plan:
//>   Output shown
//>     Project rlc_path1.length AS value
//>       PathScan shortestPath((s)-[:A|B*]->(t))
//>         - (A|B)+ from bound end to bound end
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 1
//>         - start at pairs with s and t
//> probe:
//>   MATCH (s:N {key: $s}), (t:N) WHERE s <> t
//>   CALL (*) { MATCH (`s`), (`t`) RETURN [elementId(`s`), elementId(`t`)] AS rlc_ends4 }
//>   WITH rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   MATCH (s:N {key: $s}), (t:N) WHERE s <> t
//>   RETURN t.key,
//>     CASE
//>       WHEN `s` IS NOT NULL AND `t` IS NOT NULL
//>         THEN COLLECT {
//>           CALL (`s`, `t`) {
//>             MATCH (`s`), (`t`)
//>             WITH *,
//>               coalesce($rlc_answer3.rows[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>             CALL (*) {
//>               UNWIND rlc_known5 AS rlc_row2
//>               RETURN rlc_row2
//>               UNION ALL
//>               WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>               MATCH `rlc_path1` = shortestPath((`s`)-[:A|B*]->(`t`)) WHERE (`s` <> `t`)
//>               RETURN [length(`rlc_path1`)] AS rlc_row2
//>             }
//>             WITH *, {length: rlc_row2[0]} AS `rlc_path1`
//>             RETURN `rlc_path1`
//>           }
//>           RETURN (`rlc_path1`.length)
//>         }[0]
//>     END AS `length(shortestPath((s)-[:A|B*]->(t)))`

// witness: all-shortest-paths-as-an-expression
OPTIONAL MATCH (s:L {key: $s}) MATCH (t:N {key: $t}) RETURN size(allShortestPaths((s)-[*0..]->(t))) AS ways;
//> plan:
//>   Output shown
//>     Project rlc_path1 AS value
//>       PathScan allShortestPaths((s)-[*0..]->(t))
//>         - !()* from bound end to bound end
//>         - enumerate trails for ends, paths
//>         - shortest lengths for each pair: 1
//>         - start at pairs with s and t
//> probe:
//>   OPTIONAL MATCH (s:L {key: $s})
//>   MATCH (t:N {key: $t})
//>   CALL (*) { MATCH (`s`), (`t`) RETURN [elementId(`s`), elementId(`t`)] AS rlc_ends4 }
//>   WITH rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   OPTIONAL MATCH (s:L {key: $s})
//>   MATCH (t:N {key: $t})
//>   RETURN size(
//>     CASE
//>       WHEN `s` IS NOT NULL AND `t` IS NOT NULL
//>         THEN COLLECT {
//>           CALL (`s`, `t`) {
//>             MATCH (`s`), (`t`)
//>             WITH *,
//>               coalesce($rlc_answer3.rows[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>             CALL (*) {
//>               UNWIND rlc_known5 AS rlc_row2
//>               RETURN rlc_row2
//>               UNION ALL
//>               WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>               MATCH `rlc_path1` = allShortestPaths((`s`)-[*0..]->(`t`))
//>               RETURN [[rlc_each7 IN relationships(`rlc_path1`) | id(rlc_each7)]] AS rlc_row2
//>             }
//>             WITH *,
//>               COLLECT {
//>                 UNWIND range(0, size(rlc_row2[0]) - 1) AS rlc_place8
//>                 MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[0][rlc_place8]
//>                 RETURN rlc_step9 ORDER BY rlc_place8
//>               } AS rlc_steps10
//>             WITH *
//>               WHERE coalesce(
//>                 nullIf(size(rlc_steps10) = size(rlc_row2[0]), false), 1 / $rlc_answer3.strict
//>               ) IS NOT NULL
//>             WITH *, (rlc_steps10) AS rlc_steps13
//>             OPTIONAL CALL (`s`, `t`, rlc_steps13) {
//>               MATCH rlc_path14 = (`s`)-[rlc_steps13*0..]-(`t`)
//>               RETURN rlc_path14 LIMIT 1
//>             }
//>             WITH * WHERE coalesce(rlc_path14, 1 / $rlc_answer3.strict) IS NOT NULL
//>             WITH *, rlc_path14 AS `rlc_path1`
//>             RETURN `rlc_path1`
//>           }
//>           RETURN rlc_path1
//>         }
//>     END
//>   ) AS ways

// witness: the-shortest-by-sorting
MATCH p = (:N {key: $s})-[:A|B*]->(:N {key: $t}) RETURN length(p) AS hops ORDER BY hops LIMIT 5;
//> plan:
//>   Output returned
//>     Limit 5
//>       Sort p.length
//>         Project p.length AS hops
//>           PathScan p = (:N {key: $s})-[:A|B*]->(:N {key: $t})
//>             - (A|B)+ from pinned end to pinned end
//>             - enumerate trails for ends, length, count
//>             - shortest paths for each pair: 5
//>             - rows that are seen: 5, shortest first
//>             - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node2`:N {key: $t})
//>   WITH [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node2`:N {key: $t})
//>     WITH *,
//>       coalesce(
//>         $rlc_answer4.rows[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer4.guard
//>       ) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`rlc_node2`)
//>       RETURN [length(`p`), 1] AS rlc_row3
//>     }
//>     WITH *, {length: rlc_row3[0]} AS `p`
//>     UNWIND range(1, rlc_row3[1]) AS rlc_copy10
//>     RETURN `p`
//>   }
//>   RETURN (`p`.length) AS hops ORDER BY hops LIMIT 5

// witness: the-longest-path
MATCH p = (:N {key: $s})-[:A|B*]->() WITH p, nodes(p) AS passed ORDER BY length(p) DESC LIMIT 2 RETURN size([n IN passed WHERE n:N]);
//> plan:
//>   Output returned
//>     Project size([n IN p.nodes WHERE n:N])
//>       Limit 2
//>         Sort p.length DESC
//>           Project p.nodes AS passed
//>             PathScan p = (:N {key: $s})-[:A|B*]->()
//>               - (A|B)+ from pinned end to any end
//>               - enumerate trails for ends, paths
//>               - rows that are seen: 2, longest first
//>               - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`rlc_node2`)
//>       MATCH (`rlc_node2`)
//>       RETURN [id(`rlc_node2`), [rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`rlc_node2`) WHERE id(`rlc_node2`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`rlc_node2`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row3[1]) - 1) AS rlc_place9
//>         MATCH ()-[rlc_step10]->() WHERE id(rlc_step10) = rlc_row3[1][rlc_place9]
//>         RETURN rlc_step10 ORDER BY rlc_place9
//>       } AS rlc_steps11
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps11) = size(rlc_row3[1]), false), 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *,
//>       {
//>         length: size((rlc_steps11)),
//>           nodes: reduce(
//>             rlc_nodes14 = [`rlc_node1`],
//>               rlc_each15 IN (rlc_steps11)
//>                 | rlc_nodes14 + [startNode(rlc_each15), endNode(rlc_each15)][
//>                   toInteger(startNode(rlc_each15) = last(rlc_nodes14))
//>                 ]
//>           )
//>       } AS `p`
//>     RETURN `p`
//>   }
//>   WITH p, (`p`.nodes) AS passed ORDER BY (`p`.length) DESC LIMIT 2
//>   RETURN size([n IN passed WHERE n:N])

// witness: some-paths-from-a-rare-end
MATCH p = (t:L)<-[:A*]-(s:N) WHERE t.name =~ 'n[02468]' AND s.key <> $s WITH p, nodes(p) AS passed LIMIT 4 RETURN count(passed);
//> plan:
//>   Output returned
//>     Aggregate count(p.nodes)
//>       Limit 4
//>         Project
//>           PathScan p = (t:L)<-[:A*]-(s:N)
//>             - where t.name =~ 'n[02468]'
//>             - where s.key <> $s
//>             - ^A+ from selected end to tested end
//>             - enumerate trails for ends, count
//>             - shortest paths for each pair: 4
//>             - rows that are seen: 4, any first
//>             - start one table from t; else one table from s; else one table from t
//> probe:
//>   MATCH (`t`:L) WHERE (t.name =~ 'n[02468]')
//>   WITH [elementId(`t`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer3.rows AS rlc_row1
//>     WITH *, {} AS `p`
//>     UNWIND range(1, rlc_row1[0]) AS rlc_copy6
//>     RETURN `p`
//>   }
//>   WITH null AS `p` , `p` AS passed LIMIT 4
//>   RETURN count(passed)

// witness: rings
MATCH p = (x:N)-[:A|B*2..]->(x) WHERE x.key <> $s RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = (x:N)-[:A|B*2..]->(x)
//>         - where x.key <> $s
//>         - (A|B){2,} from tested end to tested end
//>         - enumerate trails for ends, paths
//>         - start one table from x
//> probe:
//>   MATCH (`x`:N), (`x`) WHERE (x.key <> $s)
//>   WITH [elementId(`x`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer2.rows AS rlc_row1
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row1[1]) - 1) AS rlc_place4
//>         MATCH ()-[rlc_step5]->() WHERE id(rlc_step5) = rlc_row1[1][rlc_place4]
//>         RETURN rlc_step5 ORDER BY rlc_place4
//>       } AS rlc_steps6
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps6) = size(rlc_row1[1]), false), 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, (rlc_steps6) AS rlc_steps9
//>     OPTIONAL CALL (`x`, rlc_steps9) { MATCH rlc_path10 = (`x`)-[rlc_steps9*0..]-(`x`) RETURN rlc_path10 LIMIT 1 }
//>     WITH * WHERE coalesce(rlc_path10, 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, rlc_path10 AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN p

// witness: a-filter-on-the-whole-path
MATCH (:N {key: $s})-[rs:A|B*]->(x) WHERE all(i IN range(1, size(rs) - 1) WHERE rs[i - 1].w < rs[i].w) RETURN x.key, rs;
//> plan:
//>   Output returned
//>     Project x.key, rs.edges
//>       PathScan (:N {key: $s})-[rs:A|B*]->(x)
//>         - steps all(i IN range(1, rs.length-1) WHERE rs.edges [i - 1].w < rs.edges [i].w)
//>         - (A|B)+ from pinned end to any end (seen), with step filters: 1
//>         - enumerate trails for ends, paths
//>         - comparisons between steps: 1
//>         - start at rlc_node1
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
//>       MATCH `rlc_path9` = (`rlc_node1`)-[rs:A|B*]->(`x`)
//>         WHERE (all(i IN range(1, size(rs) - 1) WHERE rs[i - 1].w < rs[i].w))
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each10 IN relationships(`rlc_path9`) | id(rlc_each10)]] AS rlc_row5
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row5[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer6.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row5[1]) - 1) AS rlc_place11
//>         MATCH ()-[rlc_step12]->() WHERE id(rlc_step12) = rlc_row5[1][rlc_place11]
//>         RETURN rlc_step12 ORDER BY rlc_place11
//>       } AS rlc_steps13
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps13) = size(rlc_row5[1]), false), 1 / $rlc_answer6.strict) IS NOT NULL
//>     WITH *, rlc_steps13 AS `rs`
//>     RETURN `rs`, `x`
//>   }
//>   RETURN x.key, rs

// witness: the-variables-of-a-group
MATCH (:N {key: $s})-[:A|B|C]->()((a)-[r:A]->(b)-[q:A|B]-())*(x) RETURN a, r, b, q;
//> plan:
//>   Output returned
//>     Project a, r, b, q
//>       PathScan (:N {key: $s})-[:A|B|C]->()((a)-[r:A]->(b)-[q:A|B]-())*(x)
//>         - (A|B|C)/(A/((A|B)|^(A|B)))* from pinned end to any end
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A|B|C]->()((a)-[r:A]->(b)-[q:A|B]-())*(`x`)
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
//>     WITH *,
//>       [
//>         rlc_each11 IN [
//>           reduce(
//>             rlc_nodes14 = [`rlc_node1`],
//>               rlc_each15 IN rlc_steps10
//>                 | rlc_nodes14 + [startNode(rlc_each15), endNode(rlc_each15)][
//>                   toInteger(startNode(rlc_each15) = last(rlc_nodes14))
//>                 ]
//>           )
//>         ]
//>           | [rlc_place13 IN range(0, (size(rlc_steps10) - 0 - (1)) / 2 - 1) | rlc_each11[1 + 2 * rlc_place13 + 0]]
//>       ][0] AS `a`
//>     WITH *,
//>       [
//>         rlc_each11 IN [
//>           reduce(
//>             rlc_nodes16 = [`rlc_node1`],
//>               rlc_each17 IN rlc_steps10
//>                 | rlc_nodes16 + [startNode(rlc_each17), endNode(rlc_each17)][
//>                   toInteger(startNode(rlc_each17) = last(rlc_nodes16))
//>                 ]
//>           )
//>         ]
//>           | [rlc_place13 IN range(0, (size(rlc_steps10) - 0 - (1)) / 2 - 1) | rlc_each11[1 + 2 * rlc_place13 + 1]]
//>       ][0] AS `b`
//>     WITH *,
//>       [
//>         rlc_each11 IN [rlc_steps10]
//>           | [rlc_place13 IN range(0, (size(rlc_steps10) - 0 - (1)) / 2 - 1) | rlc_each11[1 + 2 * rlc_place13 + 1]]
//>       ][0] AS `q`
//>     WITH *,
//>       [
//>         rlc_each11 IN [rlc_steps10]
//>           | [rlc_place13 IN range(0, (size(rlc_steps10) - 0 - (1)) / 2 - 1) | rlc_each11[1 + 2 * rlc_place13 + 0]]
//>       ][0] AS `r`
//>     RETURN `a`, `b`, `q`, `r`, `x`
//>   }
//>   RETURN a, r, b, q

// witness: a-path-through-a-node-that-is-read
MATCH p = (:N {key: $s})-[:A*]->(m:L)-[h:A|B]->()-[:A*0..]->(x) RETURN m.key, h, p;
//> plan:
//>   Output returned
//>     Project m.key, h, p
//>       PathScan p = (:N {key: $s})-[:A*]->(m:L)-[h:A|B]->()-[:A*0..]->(x)
//>         - A* from any end to any end
//>         - A+ from pinned end to labelled end (seen)
//>         - enumerate trails for ends, paths
//>         - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends6 LIMIT 1000000
//>   WITH DISTINCT rlc_ends6 LIMIT 20001
//>   RETURN collect(rlc_ends6)
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   UNWIND CASE
//>     WHEN coalesce($rlc_answer5.of[elementId(`rlc_node1`)], 1 / $rlc_answer5.guard) IS NULL
//>       THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) }
//>     ELSE [
//>       rlc_id7 IN $rlc_answer5.lists[coalesce($rlc_answer5.of[elementId(`rlc_node1`)], 1 / $rlc_answer5.guard)]
//>         | $rlc_answer5.prefix + toString(rlc_id7)
//>     ]
//>   END AS rlc_id8
//>   OPTIONAL MATCH (`m`) WHERE elementId(`m`) = rlc_id8
//>   WITH * WHERE coalesce(`m`, 1 / $rlc_answer5.strict) IS NOT NULL
//>   MATCH (`m`:L)
//>   MATCH (`m`)-[`h`:A|B]->(`rlc_node2`)
//>   MATCH (`rlc_node2`)
//>   WITH [elementId(`rlc_node2`)] AS rlc_ends10 LIMIT 1000000
//>   WITH DISTINCT rlc_ends10 LIMIT 250001
//>   RETURN collect(rlc_ends10)
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   UNWIND CASE
//>     WHEN coalesce($rlc_answer5.of[elementId(`rlc_node1`)], 1 / $rlc_answer5.guard) IS NULL
//>       THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) }
//>     ELSE [
//>       rlc_id7 IN $rlc_answer5.lists[coalesce($rlc_answer5.of[elementId(`rlc_node1`)], 1 / $rlc_answer5.guard)]
//>         | $rlc_answer5.prefix + toString(rlc_id7)
//>     ]
//>   END AS rlc_id8
//>   OPTIONAL MATCH (`m`) WHERE elementId(`m`) = rlc_id8
//>   WITH * WHERE coalesce(`m`, 1 / $rlc_answer5.strict) IS NOT NULL
//>   MATCH (`m`:L)
//>   MATCH (`m`)-[`h`:A|B]->(`rlc_node2`)
//>   MATCH (`rlc_node2`)
//>   WITH *, coalesce($rlc_answer9.rows[elementId(`rlc_node2`)], 1 / $rlc_answer9.guard) AS rlc_known11
//>   CALL (*) {
//>     UNWIND rlc_known11 AS rlc_row4
//>     RETURN rlc_row4
//>     UNION ALL
//>     WITH * SKIP 0 WHERE rlc_known11 IS NULL
//>     MATCH `p` = (`rlc_node2`)-[:A*0..]->(`x`)
//>     MATCH (`x`)
//>     RETURN [id(`x`), [rlc_each13 IN relationships(`p`) | id(rlc_each13)]] AS rlc_row4
//>   }
//>   OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row4[0]
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer9.strict) IS NOT NULL
//>   WITH [elementId(`rlc_node1`), elementId(`m`)] AS rlc_ends15 LIMIT 1000000
//>   WITH DISTINCT rlc_ends15 LIMIT 250001
//>   RETURN collect(rlc_ends15)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer5.of[elementId(`rlc_node1`)], 1 / $rlc_answer5.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) }
//>       ELSE [
//>         rlc_id7 IN $rlc_answer5.lists[coalesce($rlc_answer5.of[elementId(`rlc_node1`)], 1 / $rlc_answer5.guard)]
//>           | $rlc_answer5.prefix + toString(rlc_id7)
//>       ]
//>     END AS rlc_id8
//>     OPTIONAL MATCH (`m`) WHERE elementId(`m`) = rlc_id8
//>     WITH * WHERE coalesce(`m`, 1 / $rlc_answer5.strict) IS NOT NULL
//>     MATCH (`m`:L)
//>     MATCH (`m`)-[`h`:A|B]->(`rlc_node2`)
//>     MATCH (`rlc_node2`)
//>     WITH *, coalesce($rlc_answer9.rows[elementId(`rlc_node2`)], 1 / $rlc_answer9.guard) AS rlc_known11
//>     CALL (*) {
//>       UNWIND rlc_known11 AS rlc_row4
//>       RETURN rlc_row4
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known11 IS NULL
//>       MATCH `p` = (`rlc_node2`)-[:A*0..]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each13 IN relationships(`p`) | id(rlc_each13)]] AS rlc_row4
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row4[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer9.strict) IS NOT NULL
//>     WITH *,
//>       coalesce($rlc_answer14.rows[elementId(`rlc_node1`)][elementId(`m`)], 1 / $rlc_answer14.guard) AS rlc_known16
//>     CALL (*) {
//>       UNWIND rlc_known16 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known16 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`m`)
//>       RETURN [[rlc_each18 IN relationships(`p`) | id(rlc_each18)]] AS rlc_row3
//>     }
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row3[0]) - 1) AS rlc_place19
//>         MATCH ()-[rlc_step20]->() WHERE id(rlc_step20) = rlc_row3[0][rlc_place19]
//>         RETURN rlc_step20 ORDER BY rlc_place19
//>       } AS rlc_steps21
//>     WITH *
//>       WHERE coalesce(nullIf(size(rlc_steps21) = size(rlc_row3[0]), false), 1 / $rlc_answer14.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row4[1]) - 1) AS rlc_place22
//>         MATCH ()-[rlc_step23]->() WHERE id(rlc_step23) = rlc_row4[1][rlc_place22]
//>         RETURN rlc_step23 ORDER BY rlc_place22
//>       } AS rlc_steps24
//>     WITH *
//>       WHERE coalesce(nullIf(size(rlc_steps24) = size(rlc_row4[1]), false), 1 / $rlc_answer14.strict) IS NOT NULL
//>     WITH * SKIP 0
//>       WHERE (none(rlc_each25 IN rlc_steps21 WHERE rlc_each25 IN rlc_steps24))
//>         AND (none(rlc_each25 IN rlc_steps21 WHERE rlc_each25 IN [`h`]))
//>         AND (none(rlc_each25 IN rlc_steps24 WHERE rlc_each25 IN [`h`]))
//>     WITH *, (rlc_steps21 + [`h`] + rlc_steps24) AS rlc_steps28
//>     OPTIONAL CALL (`rlc_node1`, `x`, rlc_steps28) {
//>       MATCH rlc_path29 = (`rlc_node1`)-[rlc_steps28*0..]-(`x`)
//>       RETURN rlc_path29 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path29, 1 / $rlc_answer14.strict) IS NOT NULL
//>     WITH *, rlc_path29 AS `p`
//>     RETURN `h`, `m`, `p`, `x`
//>   }
//>   RETURN m.key, h, p

// witness: an-end-that-is-tested-through-the-path-before-a-limit
MATCH p = (:N {key: $s})-[:A|B*]->(x) WHERE last(nodes(p)).key = $t RETURN x.key LIMIT 2;
//> plan:
//>   Output returned
//>     Limit 2
//>       Project x.key
//>         PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>           - where x.key = $t
//>           - (A|B)+ from pinned end to pinned end (seen)
//>           - enumerate trails for ends, count
//>           - shortest paths for each pair: 2
//>           - rows that are seen: 2, any first
//>           - any rows will do, up to 2
//>           - start at pairs with rlc_node1 and x; else at rlc_node1; else at x
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`x`) WHERE ( `x` .key = $t)
//>   WITH [elementId(`rlc_node1`), elementId(`x`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`x`) WHERE ( `x` .key = $t)
//>     WITH *,
//>       coalesce($rlc_answer3.rows[elementId(`rlc_node1`)][elementId(`x`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`)
//>       RETURN [1] AS rlc_row2
//>     }
//>     UNWIND range(1, rlc_row2[0]) AS rlc_copy9
//>     RETURN `x`
//>   }
//>   RETURN x.key LIMIT 2

// witness: a-path-with-two-names
MATCH p = SHORTEST 2 (q = (:N {key: $s})-[:A|B]->+(x) WHERE length(q) <= 3) RETURN x.key, length(p);
//> plan:
//>   Output returned
//>     Project x.key, p.length
//>       PathScan p = SHORTEST 2 (q = (:N {key: $s})-[:A|B]->+(x) WHERE length(q) <= 3)
//>         - where q.length <= 3
//>         - (A|B)+ from pinned end to any end (seen)
//>         - enumerate trails for ends, length, count
//>         - shortest paths for each pair: 2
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
//>       MATCH `p` = SHORTEST 2 (`rlc_node1`)-[:A|B]->+(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     WITH *, {length: rlc_row2[1]} AS `q`
//>     WITH * SKIP 0 WHERE ( (`q`.length) <= 3)
//>     UNWIND range(1, rlc_row2[2]) AS rlc_copy9
//>     RETURN `p`, `q`, `x`
//>   }
//>   RETURN x.key, (`p`.length) AS `length(p)`

// witness: the-longest-with-a-test-on-either-end
MATCH p = (x)-[:A*]->(y) WHERE x.key = $s OR y.key = $t WITH p, nodes(p) AS passed ORDER BY length(p) DESC LIMIT 3 RETURN sum(size([n IN passed WHERE n:N]));
//> plan:
//>   Output returned
//>     Aggregate sum(size([n IN p.nodes WHERE n:N]))
//>       Limit 3
//>         Sort p.length DESC
//>           Project p.nodes AS passed
//>             PathScan p = (x)-[:A*]->(y)
//>               - where x.key = $s OR y.key = $t
//>               - A+ from any end to any end
//>               - enumerate trails for ends, paths
//>               - rows that are seen: 3, longest first
//>               - start one table from x and y; else one table from x
//> probe:
//>   MATCH (`x`) WHERE (x.key = $s)
//>   WITH [elementId(`x`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> probe:
//>   MATCH (`y`) WHERE (y.key = $t)
//>   WITH [elementId(`y`)] AS rlc_ends6 LIMIT 1000000
//>   WITH DISTINCT rlc_ends6 LIMIT 20001
//>   RETURN collect(rlc_ends6)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer2.rows + $rlc_answer5.rows AS rlc_row1
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer5.strict) IS NOT NULL
//>     OPTIONAL MATCH (`y`) WHERE id(`y`) = rlc_row1[1]
//>     WITH * WHERE coalesce(`y`, 1 / $rlc_answer5.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row1[2]) - 1) AS rlc_place7
//>         MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[2][rlc_place7]
//>         RETURN rlc_step8 ORDER BY rlc_place7
//>       } AS rlc_steps9
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps9) = size(rlc_row1[2]), false), 1 / $rlc_answer5.strict) IS NOT NULL
//>     WITH *,
//>       {
//>         length: size((rlc_steps9)),
//>           nodes: reduce(
//>             rlc_nodes12 = [`x`],
//>               rlc_each13 IN (rlc_steps9)
//>                 | rlc_nodes12 + [startNode(rlc_each13), endNode(rlc_each13)][
//>                   toInteger(startNode(rlc_each13) = last(rlc_nodes12))
//>                 ]
//>           )
//>       } AS `p`
//>     RETURN `p`, `x`, `y`
//>   }
//>   WITH p, (`p`.nodes) AS passed ORDER BY (`p`.length) DESC LIMIT 3
//>   RETURN sum(size([n IN passed WHERE n:N]))

// witness: the-end-of-a-list-at-a-bound-node
MATCH (m:N {key: $t}) MATCH (:N {key: $s})-[rs:A|B*1..3]->(m)-[:A|B*1..3]->(x) RETURN DISTINCT endNode(last(rs)).key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project rs.last_node.key, x.key
//>         PathScan (:N {key: $s})-[rs:A|B*1..3]->(m)-[:A|B*1..3]->(x)
//>           - (A|B){1,3} from bound end to any end (seen)
//>           - ^(A|B){1,3} from bound end to pinned end
//>           - enumerate trails for ends, paths
//>           - start at pairs with rlc_node1; else at the narrowest node; else at the right
//> probe:
//>   MATCH (m:N {key: $t})
//>   MATCH (`m`), (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`m`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> probe:
//>   MATCH (m:N {key: $t})
//>   MATCH (`m`), (`rlc_node1`:N {key: $s})
//>   WITH *, coalesce($rlc_answer4.rows[elementId(`m`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>   CALL (*) {
//>     UNWIND rlc_known6 AS rlc_row3
//>     RETURN rlc_row3
//>     UNION ALL
//>     WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>     MATCH `rlc_path7` = (`m`)-[:A|B*1..3]->(`x`)
//>     MATCH (`x`)
//>     RETURN [id(`x`), [rlc_each8 IN relationships(`rlc_path7`) | id(rlc_each8)]] AS rlc_row3
//>   }
//>   OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row3[0]
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>   WITH [elementId(`rlc_node1`), elementId(`m`)] AS rlc_ends10 LIMIT 1000000
//>   WITH DISTINCT rlc_ends10 LIMIT 250001
//>   RETURN collect(rlc_ends10)
//> rewritten:
//>   MATCH (m:N {key: $t})
//>   CALL (`m`) {
//>     MATCH (`m`), (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`m`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `rlc_path7` = (`m`)-[:A|B*1..3]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each8 IN relationships(`rlc_path7`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *,
//>       coalesce($rlc_answer9.rows[elementId(`rlc_node1`)][elementId(`m`)], 1 / $rlc_answer9.guard) AS rlc_known11
//>     CALL (*) {
//>       UNWIND rlc_known11 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known11 IS NULL
//>       MATCH `rlc_path12` = (`rlc_node1`)-[rs:A|B*1..3]->(`m`)
//>       RETURN [[rlc_each13 IN relationships(`rlc_path12`) | id(rlc_each13)]] AS rlc_row2
//>     }
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row2[0]) - 1) AS rlc_place14
//>         MATCH ()-[rlc_step15]->() WHERE id(rlc_step15) = rlc_row2[0][rlc_place14]
//>         RETURN rlc_step15 ORDER BY rlc_place14
//>       } AS rlc_steps16
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps16) = size(rlc_row2[0]), false), 1 / $rlc_answer9.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row3[1]) - 1) AS rlc_place17
//>         MATCH ()-[rlc_step18]->() WHERE id(rlc_step18) = rlc_row3[1][rlc_place17]
//>         RETURN rlc_step18 ORDER BY rlc_place17
//>       } AS rlc_steps19
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps19) = size(rlc_row3[1]), false), 1 / $rlc_answer9.strict) IS NOT NULL
//>     WITH * SKIP 0 WHERE (none(rlc_each20 IN rlc_steps16 WHERE rlc_each20 IN rlc_steps19))
//>     WITH *, rlc_steps16 AS `rs`
//>     RETURN `rs`, `x`
//>   }
//>   RETURN DISTINCT endNode(last(rs)).key, x.key

// witness: a-step-filter-that-reads-an-earlier-list
MATCH (:N {key: $s})-[rs:A*]->(x) MATCH q = (x)-[:A|B*1..2]->(y) WHERE all(r IN relationships(q) WHERE r.w <= 3 * size(rs[1..])) RETURN DISTINCT x.key, y.key, rs[1].w;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key, y.key, rs.edges [1].w
//>         Opaque MATCH q = (x)-[:A|B*1..2]->(y) WHERE all(r IN relationships(q) WHERE r.w <= 3...
//>           PathScan (:N {key: $s})-[rs:A*]->(x)
//>             - A+ from pinned end to any end (seen)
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs:A*]->(`x`)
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
//>   MATCH q = (x)-[:A|B*1..2]->(y) WHERE all(r IN relationships(q) WHERE r.w <= 3 * size(rs[1..]))
//>   RETURN DISTINCT x.key, y.key, rs[1].w
