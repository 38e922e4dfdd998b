// witness: the-cheapest-route-to-each-node
MATCH p = (:N {key: $s})-[:A|B*]->(x) WITH x, p, reduce(c = 0, l IN relationships(p) | c + l.w) AS cost ORDER BY cost WITH x, head(collect({cost: cost, last: last(nodes(p)).key})) AS best, min(cost) AS least RETURN x.key, best, least;
//> plan:
//>   Output returned
//>     Project x.key, best, least
//>       Aggregate x, head(collect({cost: (reduce(c = 0, l IN p.edges | c + l.w)), last: p.last_nod... AS best, min((reduce(c = 0, l IN p.edges | c + l.w))) AS least
//>         Sort (reduce(c = 0, l IN p.edges | c + l.w))
//>           Project x, reduce(c = 0, l IN p.edges | c + l.w) AS cost
//>             PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>               - (A|B)+ from pinned end to any end (seen)
//>               - enumerate trails for ends, paths
//>               - fold by plus
//>               - the path with the least value for each pair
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
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`)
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
//>     WITH *, {last_node: `x`, edges: (rlc_steps10)} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   WITH x, p, reduce(c = 0, l IN (`p`.edges) | c + l.w) AS cost ORDER BY cost
//>   WITH x, head(collect({cost: cost, last: (`p`.last_node) .key})) AS best, min(cost) AS least
//>   RETURN x.key, best, least

// witness: the-widest-route-from-each-group
MATCH (x)-[rs*]-(:N {key: $t}) WHERE size(rs) < 4 WITH x, reduce(m = 99, r IN rs | CASE WHEN r.w < m THEN r.w ELSE m END) AS width ORDER BY x.flag, width DESC WITH x.flag AS flag, collect(width) AS widths RETURN flag, widths[0];
//> plan:
//>   Output returned
//>     Project x.flag, widths[0]
//>       Aggregate x.flag AS flag, collect((reduce(m = 99, r IN rs.edges | CASE WHEN r.w < m THEN r.w ELSE m END))) AS widths
//>         Sort x.flag, (reduce(m = 99, r IN rs.edges | CASE WHEN r.w < m THEN r.w ELSE m END)) DESC
//>           Project x, reduce(m = 99, r IN rs.edges | CASE WHEN r.w < m THEN r.w ELSE m END) AS width
//>             PathScan (x)-[rs*]-(:N {key: $t})
//>               - applies rs.length < 4
//>               - (!()|^!())+ from pinned end to any end (seen)
//>               - enumerate trails for ends, paths
//>               - fold by least
//>               - length at most 3
//>               - the path with the greatest value for each pair
//>               - start at rlc_node1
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
//>       MATCH `rlc_path6` = (`x`)-[rs*]-(`rlc_node1`) WHERE (size(rs) < 4)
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
//>   WITH x, reduce(m = 99, r IN rs | CASE WHEN r.w < m THEN r.w ELSE m END) AS width ORDER BY x.flag, width DESC
//>   WITH x.flag AS flag, collect(width) AS widths
//>   RETURN flag, widths[0]

// witness: the-shortest-path-to-each-node
MATCH p = (:N {key: $s})(()-[:A]->()-[]->())+(x) WITH x, p ORDER BY length(p) RETURN x.key, size(collect(nodes(p))[0]);
//> plan:
//>   Output returned
//>     Aggregate x.key, size(collect(p.nodes)[0])
//>       Sort p.length
//>         Project x
//>           PathScan p = (:N {key: $s})(()-[:A]->()-[]->())+(x)
//>             - (A/!())+ from pinned end to any end (seen)
//>             - enumerate trails for ends, paths
//>             - shortest paths for each pair: 1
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
//>       MATCH `p` = (`rlc_node1`)(()-[:A]->()-[]->())+(`x`)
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
//>         length: size((rlc_steps10)),
//>           nodes: reduce(
//>             rlc_nodes13 = [`rlc_node1`],
//>               rlc_each14 IN (rlc_steps10)
//>                 | rlc_nodes13 + [startNode(rlc_each14), endNode(rlc_each14)][
//>                   toInteger(startNode(rlc_each14) = last(rlc_nodes13))
//>                 ]
//>           )
//>       } AS `p`
//>     RETURN `p`, `x`
//>   }
//>   WITH x, p ORDER BY (`p`.length)
//>   RETURN x.key, size(collect( (`p`.nodes) )[0]) AS `size(collect(nodes(p))[0])`
