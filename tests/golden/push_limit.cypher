// witness: outside-a-subquery
CALL () { MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN p } WITH length(p) AS hops ORDER BY hops LIMIT 3 RETURN hops;
//> plan:
//>   Output returned
//>     Project p.length
//>       Limit 3
//>         Sort p.length
//>           Project p.length AS hops
//>             Yield
//>               Project
//>                 PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>                   - (A|B)+ from pinned end to any end
//>                   - enumerate trails for ends, length, count
//>                   - shortest paths for each pair: 3
//>                   - rows that are seen: 3, shortest first
//>                   - start at rlc_node1
//> probe:
//>   CALL () { MATCH (`rlc_node1`:N {key: $s}) RETURN [elementId(`rlc_node1`)] AS rlc_ends4 }
//>   WITH rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     CALL () {
//>       MATCH (`rlc_node1`:N {key: $s})
//>       WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>       CALL (*) {
//>         UNWIND rlc_known5 AS rlc_row2
//>         RETURN rlc_row2
//>         UNION ALL
//>         WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>         MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`)
//>         MATCH (`x`)
//>         RETURN [length(`p`), 1] AS rlc_row2
//>       }
//>       WITH *, {length: rlc_row2[0]} AS `p`
//>       UNWIND range(1, rlc_row2[1]) AS rlc_copy9
//>       RETURN `p`
//>     }
//>     RETURN p
//>   }
//>   WITH (`p`.length) AS hops ORDER BY hops LIMIT 3
//>   RETURN hops

// witness: the-cheapest-route
MATCH p = (:N {key: $s})-[:A|B*]->(:N {key: $t}) WITH p, reduce(c = 0.0, l IN relationships(p) | c + l.w) AS cost ORDER BY cost, length(p) LIMIT 2 RETURN cost, length(p);
//> plan:
//>   Output returned
//>     Project (reduce(c = 0.0, l IN p.edges | c + l.w)), p.length
//>       Limit 2
//>         Sort (reduce(c = 0.0, l IN p.edges | c + l.w)), p.length
//>           Project reduce(c = 0.0, l IN p.edges | c + l.w) AS cost
//>             PathScan p = (:N {key: $s})-[:A|B*]->(:N {key: $t})
//>               - (A|B)+ from pinned end to pinned end
//>               - enumerate trails for ends, paths
//>               - fold by plus
//>               - rows that are seen: 2, least first
//>               - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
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
//>       RETURN [[rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row3[0]) - 1) AS rlc_place9
//>         MATCH ()-[rlc_step10]->() WHERE id(rlc_step10) = rlc_row3[0][rlc_place9]
//>         RETURN rlc_step10 ORDER BY rlc_place9
//>       } AS rlc_steps11
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps11) = size(rlc_row3[0]), false), 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, {length: size((rlc_steps11)), edges: (rlc_steps11)} AS `p`
//>     RETURN `p`
//>   }
//>   WITH p, reduce(c = 0.0, l IN (`p`.edges) | c + l.w) AS cost ORDER BY cost, (`p`.length) LIMIT 2
//>   RETURN cost, (`p`.length) AS `length(p)`

// witness: the-cheapest-with-ties-for-each-start
MATCH (s:N) WHERE s.key IN $keys CALL (s) { MATCH p = (s)-[*]->(:L) RETURN [n IN nodes(p) | n.key] AS route, reduce(c = 0, l IN relationships(p) | c + l.w % 2) AS cost ORDER BY cost, route LIMIT 1 } RETURN route, cost;
//> plan:
//>   Output returned
//>     Project [n IN p.nodes | n.key], (reduce(c = 0, l IN p.edges | c + l.w % 2))
//>       Yield
//>         Limit 1
//>           Sort (reduce(c = 0, l IN p.edges | c + l.w % 2)), [n IN p.nodes | n.key]
//>             Project [n IN p.nodes | n.key] AS route, reduce(c = 0, l IN p.edges | c + l.w % 2) AS cost
//>               PathScan p = (s)-[*]->(:L)
//>                 - !()+ from bound end to labelled end
//>                 - enumerate trails for ends, paths
//>                 - fold by plus
//>                 - rows that are seen: 1, least first
//>                 - start at s
//> probe:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends4 }
//>   WITH rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   CALL (s) {
//>     CALL (`s`) {
//>       MATCH (`s`)
//>       WITH *, coalesce($rlc_answer3.rows[elementId(`s`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>       CALL (*) {
//>         UNWIND rlc_known5 AS rlc_row2
//>         RETURN rlc_row2
//>         UNION ALL
//>         WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>         MATCH `p` = (`s`)-[*]->(`rlc_node1`)
//>         MATCH (`rlc_node1`:L)
//>         RETURN [id(`rlc_node1`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2
//>       }
//>       OPTIONAL MATCH (`rlc_node1`) WHERE id(`rlc_node1`) = rlc_row2[0]
//>       WITH * WHERE coalesce(`rlc_node1`, 1 / $rlc_answer3.strict) IS NOT NULL
//>       WITH *,
//>         COLLECT {
//>           UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8
//>           MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8]
//>           RETURN rlc_step9 ORDER BY rlc_place8
//>         } AS rlc_steps10
//>       WITH *
//>         WHERE coalesce(nullIf(size(rlc_steps10) = size(rlc_row2[1]), false), 1 / $rlc_answer3.strict) IS NOT NULL
//>       WITH *,
//>         {
//>           nodes: reduce(
//>             rlc_nodes13 = [`s`],
//>               rlc_each14 IN (rlc_steps10)
//>                 | rlc_nodes13 + [startNode(rlc_each14), endNode(rlc_each14)][
//>                   toInteger(startNode(rlc_each14) = last(rlc_nodes13))
//>                 ]
//>           ),
//>             edges: (rlc_steps10)
//>         } AS `p`
//>       RETURN `p`
//>     }
//>     RETURN [n IN (`p`.nodes) | n.key] AS route, reduce(c = 0, l IN (`p`.edges) | c + l.w % 2) AS cost
//>       ORDER BY cost, route LIMIT 1
//>   }
//>   RETURN route, cost

// witness: the-cheapest-between-fixed-steps
MATCH (:N {key: $s})-[:C]-()-[rs:A*]->()-[:B]-(x) RETURN reduce(c = 0, r IN rs | c + r.w) AS cost ORDER BY cost LIMIT 2;
//> plan:
//>   Output returned
//>     Limit 2
//>       Sort (reduce(c = 0, r IN rs.edges | c + r.w))
//>         Project reduce(c = 0, r IN rs.edges | c + r.w) AS cost
//>           PathScan (:N {key: $s})-[:C]-()-[rs:A*]->()-[:B]-(x)
//>             - A+ from any end to any end
//>             - enumerate trails for ends, paths
//>             - fold by plus
//>             - rows that are seen: 2, least first
//>             - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node1`)-[`rlc_hop3`:C]-(`rlc_node2`)
//>   MATCH (`rlc_node2`)
//>   WITH [elementId(`rlc_node2`)] AS rlc_ends8 LIMIT 1000000
//>   WITH DISTINCT rlc_ends8 LIMIT 20001
//>   RETURN collect(rlc_ends8)
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node1`)-[`rlc_hop3`:C]-(`rlc_node2`)
//>   MATCH (`rlc_node2`)
//>   UNWIND CASE
//>     WHEN coalesce($rlc_answer7.of[elementId(`rlc_node2`)], 1 / $rlc_answer7.guard) IS NULL
//>       THEN COLLECT { MATCH (`rlc_node2`)-[rs:A*]->(`rlc_node4`) RETURN DISTINCT elementId(`rlc_node4`) }
//>     ELSE [
//>       rlc_id9 IN $rlc_answer7.lists[coalesce($rlc_answer7.of[elementId(`rlc_node2`)], 1 / $rlc_answer7.guard)]
//>         | $rlc_answer7.prefix + toString(rlc_id9)
//>     ]
//>   END AS rlc_id10
//>   OPTIONAL MATCH (`rlc_node4`) WHERE elementId(`rlc_node4`) = rlc_id10
//>   WITH * WHERE coalesce(`rlc_node4`, 1 / $rlc_answer7.strict) IS NOT NULL
//>   MATCH (`rlc_node4`)-[`rlc_hop5`:B]-(`x`)
//>   MATCH (`x`)
//>   WITH [elementId(`rlc_node2`), elementId(`rlc_node4`)] AS rlc_ends12 LIMIT 1000000
//>   WITH DISTINCT rlc_ends12 LIMIT 250001
//>   RETURN collect(rlc_ends12)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node1`)-[`rlc_hop3`:C]-(`rlc_node2`)
//>     MATCH (`rlc_node2`)
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer7.of[elementId(`rlc_node2`)], 1 / $rlc_answer7.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node2`)-[rs:A*]->(`rlc_node4`) RETURN DISTINCT elementId(`rlc_node4`) }
//>       ELSE [
//>         rlc_id9 IN $rlc_answer7.lists[coalesce($rlc_answer7.of[elementId(`rlc_node2`)], 1 / $rlc_answer7.guard)]
//>           | $rlc_answer7.prefix + toString(rlc_id9)
//>       ]
//>     END AS rlc_id10
//>     OPTIONAL MATCH (`rlc_node4`) WHERE elementId(`rlc_node4`) = rlc_id10
//>     WITH * WHERE coalesce(`rlc_node4`, 1 / $rlc_answer7.strict) IS NOT NULL
//>     MATCH (`rlc_node4`)-[`rlc_hop5`:B]-(`x`)
//>     MATCH (`x`)
//>     WITH *,
//>       coalesce(
//>         $rlc_answer11.rows[elementId(`rlc_node2`)][elementId(`rlc_node4`)], 1 / $rlc_answer11.guard
//>       ) AS rlc_known13
//>     CALL (*) {
//>       UNWIND rlc_known13 AS rlc_row6
//>       RETURN rlc_row6
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known13 IS NULL
//>       MATCH `rlc_path14` = (`rlc_node2`)-[rs:A*]->(`rlc_node4`)
//>       RETURN [[rlc_each15 IN relationships(`rlc_path14`) | id(rlc_each15)]] AS rlc_row6
//>     }
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row6[0]) - 1) AS rlc_place16
//>         MATCH ()-[rlc_step17]->() WHERE id(rlc_step17) = rlc_row6[0][rlc_place16]
//>         RETURN rlc_step17 ORDER BY rlc_place16
//>       } AS rlc_steps18
//>     WITH *
//>       WHERE coalesce(nullIf(size(rlc_steps18) = size(rlc_row6[0]), false), 1 / $rlc_answer11.strict) IS NOT NULL
//>     WITH *, rlc_steps18 AS `rs`
//>     RETURN `rs`, `x`
//>   }
//>   RETURN reduce(c = 0, r IN rs | c + r.w) AS cost ORDER BY cost LIMIT 2
