// answer: the-end-by-its-position
MATCH p = (:N {key: $s})-[rs:A*]->() RETURN DISTINCT nodes(p)[size(rs)].key, head(reverse(nodes(p))).name, endNode(last(rs)).flag;
//> plan:
//>   Output returned
//>     Distinct
//>       Project p.last_node.key, p.last_node.name, rs.last_node.flag
//>         PathScan p = (:N {key: $s})-[rs:A*]->()
//>           - A+ from pinned end to any end (seen)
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
//>       MATCH (`rlc_node1`)-[rs:A*]->(`rlc_node2`)
//>       RETURN DISTINCT elementId(`rlc_node2`)
//>     }
//>   END AS rlc_id8
//>   OPTIONAL MATCH (`rlc_node2`) WHERE elementId(`rlc_node2`) = rlc_id8
//>   WITH * WHERE coalesce(`rlc_node2`, 1 / $rlc_answer3.strict) IS NOT NULL
//>   WITH `rlc_node2`
//>   WITH *, {last_node: `rlc_node2`} AS `p`
//>   WITH *, {last_node: `rlc_node2`} AS `rs`
//>   RETURN DISTINCT (`p`.last_node) .key AS `nodes(p)[size(rs)].key` ,
//>     (`p`.last_node) .name AS `head(reverse(nodes(p))).name` , (`rs`.last_node) .flag AS `endNode(last(rs)).flag`

// answer: a-function-of-the-last-step
MATCH (:N {key: $s})-[rs:A*]->(x) WITH x, [r IN rs | r.w] AS ws RETURN DISTINCT x.key, ws[size(ws) - 1];
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key, [r IN rs.last_edge | r.w]
//>         Project x
//>           PathScan (:N {key: $s})-[rs:A*]->(x)
//>             - A+ from pinned end to any end (seen)
//>             - fold trails for ends, elements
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
//>       RETURN [id(`x`), [rlc_each7 IN relationships(`rlc_path6`)[-1..] | id(rlc_each7)]] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND rlc_row2[1] AS rlc_element8_id
//>     OPTIONAL MATCH ()-[rlc_element8]->() WHERE id(rlc_element8) = rlc_element8_id
//>     WITH * WHERE coalesce(rlc_element8, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {last_edge: rlc_element8} AS `rs`
//>     RETURN `rs`, `x`
//>   }
//>   WITH x, `rs` AS ws
//>   RETURN DISTINCT x.key, [`r` IN [`ws`.last_edge] WHERE `r` IS NOT NULL | r.w][0] AS `ws[size(ws) - 1]`

// answer: lengths-of-lists
MATCH p = (:N {key: $s})-[:A*]->() RETURN size(tail(nodes(p))) + 1, size([r IN relationships(p) | r.w]), count(*);
//> plan:
//>   Output returned
//>     Aggregate p.length+1, p.length, count(*)
//>       PathScan p = (:N {key: $s})-[:A*]->()
//>         - A+ from pinned end to any end
//>         - fold trails for ends, length, count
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
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`rlc_node2`)
//>       MATCH (`rlc_node2`)
//>       RETURN [length(`p`), 1] AS rlc_row3
//>     }
//>     WITH *, {length: rlc_row3[0]} AS `p`
//>     WITH *, rlc_row3[1] AS `rlc_multiplicity10`
//>     RETURN `p`, `rlc_multiplicity10`
//>   }
//>   RETURN (`p`.length + 1) AS `size(tail(nodes(p))) + 1` , (`p`.length) AS `size([r IN relationships(p) | r.w])` ,
//>     [
//>       rlc_each11 IN [sum( rlc_multiplicity10 * 1)] | rlc_each11 * (1 / toInteger(rlc_each11 IS :: INTEGER))
//>     ][0] AS `count(*)`

// witness: one-before-the-end
MATCH p = (:N {key: $s})-[:A*1..3]->() RETURN DISTINCT nodes(p)[length(p) - 1].key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project p.nodes [ p.length-1 ].key
//>         PathScan p = (:N {key: $s})-[:A*1..3]->()
//>           - A{1,3} from pinned end to any end
//>           - enumerate trails for ends, paths
//>           - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)-[:A*1..3]->(`rlc_node2`)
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
//>   RETURN DISTINCT (`p`.nodes) [ (`p`.length + -1) ].key AS `nodes(p)[length(p) - 1].key`
