// witness: length-of-a-pair
MATCH p = SHORTEST 1 (:N {key: $s})-[:A|B]->+(:N {key: $t}) RETURN length(p);
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s}) MATCH (`rlc_node2`:N {key: $t})  WITH [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends5 LIMIT 1000000 WITH DISTINCT rlc_ends5 LIMIT 20001 RETURN collect(rlc_ends5)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) MATCH (`rlc_node2`:N {key: $t}) WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer4.fuse) AS rlc_known6 CALL (*) { UNWIND rlc_known6 AS rlc_row3 RETURN rlc_row3 UNION ALL WITH * SKIP 0 WHERE rlc_known6 IS NULL MATCH `p` = SHORTEST 1 (`rlc_node1`)-[:A|B]->+(`rlc_node2`)  RETURN [length(`p`)] AS rlc_row3 } WITH *, {length: rlc_row3[0]} AS `p` RETURN `p` }  RETURN  (`p`.length)  AS `length(p)`

// witness: all-shortest-with-their-properties
MATCH p = ALL SHORTEST (:N {key: $s})-[:A|B]->+(x) RETURN p;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:A|B]->+(`x`) MATCH (`x`)  RETURN [id(`x`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8 MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8] RETURN rlc_step9 ORDER BY rlc_place8 } AS rlc_steps10 WHERE size(rlc_steps10) = size(rlc_row2[1]) WITH *, (rlc_steps10) AS rlc_steps13 CALL (`rlc_node1`, `x`, rlc_steps13) { MATCH rlc_path14 = (`rlc_node1`)-[rlc_steps13*0..]-(`x`) RETURN rlc_path14 LIMIT 1 } WITH *, rlc_path14 AS `p` RETURN `p`, `x` }  RETURN p

// witness: all-shortest-towards-the-pinned-end
MATCH p = ALL SHORTEST (x:L)-[:A|B]->+(:N {key: $t}) RETURN p;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $t})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $t}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = ALL SHORTEST (`x`)-[:A|B]->+(`rlc_node1`) MATCH (`x`:L)  RETURN [id(`x`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8 MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8] RETURN rlc_step9 ORDER BY rlc_place8 } AS rlc_steps10 WHERE size(rlc_steps10) = size(rlc_row2[1]) WITH *, (rlc_steps10) AS rlc_steps13 CALL (`x`, `rlc_node1`, rlc_steps13) { MATCH rlc_path14 = (`x`)-[rlc_steps13*0..]-(`rlc_node1`) RETURN rlc_path14 LIMIT 1 } WITH *, rlc_path14 AS `p` RETURN `p`, `x` }  RETURN p

// witness: all-shortest-undirected
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH p = allShortestPaths((a)-[:A|C*]-(b)) RETURN p;
//> rule: witness_paths
//> probe: MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (a:N {key: $s}), (b:N) WHERE a <> b  CALL (`a`, `b`) { MATCH (`a`), (`b`) WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `p` = allShortestPaths((`a`)-[:A|C*]-(`b`)) WHERE (`a` <> `b`) RETURN [[rlc_each6 IN relationships(`p`) | id(rlc_each6)]] AS rlc_row1 } WITH *, COLLECT { UNWIND range(0, size(rlc_row1[0]) - 1) AS rlc_place7 MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[0][rlc_place7] RETURN rlc_step8 ORDER BY rlc_place7 } AS rlc_steps9 WHERE size(rlc_steps9) = size(rlc_row1[0]) WITH *, (rlc_steps9) AS rlc_steps12 CALL (`a`, `b`, rlc_steps12) { MATCH rlc_path13 = (`a`)-[rlc_steps12*0..]-(`b`) RETURN rlc_path13 LIMIT 1 } WITH *, rlc_path13 AS `p` RETURN `p` }  RETURN p

// witness: list-of-relationships
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH allShortestPaths((a)-[steps:A|B*]->(b)) RETURN steps;
//> rule: witness_paths
//> probe: MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (a:N {key: $s}), (b:N) WHERE a <> b  CALL (`a`, `b`) { MATCH (`a`), (`b`) WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `rlc_path5` = allShortestPaths((`a`)-[steps:A|B*]->(`b`)) WHERE (`a` <> `b`) RETURN [[rlc_each6 IN relationships(`rlc_path5`) | id(rlc_each6)]] AS rlc_row1 } WITH *, COLLECT { UNWIND range(0, size(rlc_row1[0]) - 1) AS rlc_place7 MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[0][rlc_place7] RETURN rlc_step8 ORDER BY rlc_place7 } AS rlc_steps9 WHERE size(rlc_steps9) = size(rlc_row1[0]) WITH *, rlc_steps9 AS `steps` RETURN `steps` }  RETURN steps AS `steps`

// witness: empty-path
MATCH p = ALL SHORTEST (:N {key: $s})-[:C]->*(x) RETURN p;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:C]->*(`x`) MATCH (`x`)  RETURN [id(`x`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8 MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8] RETURN rlc_step9 ORDER BY rlc_place8 } AS rlc_steps10 WHERE size(rlc_steps10) = size(rlc_row2[1]) WITH *, (rlc_steps10) AS rlc_steps13 CALL (`rlc_node1`, `x`, rlc_steps13) { MATCH rlc_path14 = (`rlc_node1`)-[rlc_steps13*0..]-(`x`) RETURN rlc_path14 LIMIT 1 } WITH *, rlc_path14 AS `p` RETURN `p`, `x` }  RETURN p

// witness: trail-that-is-longer-than-the-walk
MATCH p = SHORTEST 1 (:N {key: $s})(()-[:A]->()-[:A]->())+(x) RETURN x.key, length(p);
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = SHORTEST 1 (`rlc_node1`)(()-[:A]->()-[:A]->())+(`x`) MATCH (`x`)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` RETURN `p`, `x` }  RETURN x.key,  (`p`.length)  AS `length(p)`

// witness: least-length
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, min(length(p));
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`) MATCH (`x`)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` RETURN `p`, `x` }  RETURN x.key, min( (`p`.length) ) AS `min(length(p))`

// witness: nearest
MATCH p = (:N {key: $s})-[:A|B*]->(:M) RETURN length(p) AS hops ORDER BY hops LIMIT 1;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000 WITH DISTINCT rlc_ends5 LIMIT 250001 RETURN collect(rlc_ends5)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.fuse) AS rlc_known6 CALL (*) { UNWIND rlc_known6 AS rlc_row3 RETURN rlc_row3 UNION ALL WITH * SKIP 0 WHERE rlc_known6 IS NULL MATCH `p` = (`rlc_node1`)-[:A|B*]->(`rlc_node2`) MATCH (`rlc_node2`:M)  RETURN [length(`p`)] AS rlc_row3 } WITH *, {length: rlc_row3[0]} AS `p` RETURN `p` }  RETURN  (`p`.length)  AS hops ORDER BY hops LIMIT 1

// witness: optional
MATCH (a:N {key: $s}), (b:N) WHERE a <> b OPTIONAL MATCH p = shortestPath((a)-[:A*]->(b)) RETURN b.key, length(p);
//> rule: witness_paths
//> probe: MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (a:N {key: $s}), (b:N) WHERE a <> b  OPTIONAL CALL (`a`, `b`) { MATCH (`a`), (`b`) WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `p` = shortestPath((`a`)-[:A*]->(`b`)) WHERE (`a` <> `b`) RETURN [length(`p`)] AS rlc_row1 } WITH *, {length: rlc_row1[0]} AS `p` RETURN `p` }  RETURN b.key,  (`p`.length)  AS `length(p)`

// witness: function-that-allows-the-empty-path
MATCH (a:N {key: $s}), (b:N) MATCH p = shortestPath((a)-[:A*0..]->(b)) RETURN b.key, length(p);
//> rule: witness_paths
//> probe: MATCH (a:N {key: $s}), (b:N) MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (a:N {key: $s}), (b:N)  CALL (`a`, `b`) { MATCH (`a`), (`b`) WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `p` = shortestPath((`a`)-[:A*0..]->(`b`)) RETURN [length(`p`)] AS rlc_row1 } WITH *, {length: rlc_row1[0]} AS `p` RETURN `p` }  RETURN b.key,  (`p`.length)  AS `length(p)`

// witness: ordered-by-the-least-length
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN x.key, min(length(p)) ORDER BY min(length(p)), x.key;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` RETURN `p`, `x` }  RETURN x.key, min( (`p`.length) ) AS `min(length(p))`  ORDER BY min( (`p`.length) ), x.key

// witness: nearest-with-a-second-key
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, length(p) ORDER BY length(p), x.key LIMIT 1;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`) MATCH (`x`)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` RETURN `p`, `x` }  RETURN x.key,  (`p`.length)  AS `length(p)`  ORDER BY  (`p`.length) , x.key LIMIT 1

// witness: a-path-hidden-beside-a-star
MATCH q = (s:N {key: $s}) MATCH p = SHORTEST 1 (s)-[:A]->+(x) WITH *, q AS p RETURN x.key, length(p);
//> rule: witness_paths
//> probe: MATCH q = (s:N {key: $s}) MATCH (`s`)  WITH [elementId(`s`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH q = (s:N {key: $s})  CALL (`s`) { MATCH (`s`) WITH *, coalesce($rlc_answer2.rows[elementId(`s`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `p` = SHORTEST 1 (`s`)-[:A]->+(`x`) MATCH (`x`)  RETURN [id(`x`), [rlc_each6 IN relationships(`p`) | id(rlc_each6)]] AS rlc_row1 } MATCH (`x`) WHERE (id(`x`) = rlc_row1[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row1[1]) - 1) AS rlc_place7 MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[1][rlc_place7] RETURN rlc_step8 ORDER BY rlc_place7 } AS rlc_steps9 WHERE size(rlc_steps9) = size(rlc_row1[1]) WITH *, (rlc_steps9) AS rlc_steps12 CALL (`s`, `x`, rlc_steps12) { MATCH rlc_path13 = (`s`)-[rlc_steps12*0..]-(`x`) RETURN rlc_path13 LIMIT 1 } WITH *, rlc_path13 AS `p` RETURN `p`, `x` }  WITH *, q AS p RETURN x.key, length(p)

// witness: a-bound-that-is-a-parameter
MATCH p = (:N {key: $s})-[:A|B*]->(x) WHERE length(p) <= $t RETURN DISTINCT x.key;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`) WHERE (length(p) <= $t) MATCH (`x`)  RETURN [id(`x`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {} AS `p` RETURN `p`, `x` }  RETURN DISTINCT x.key

// witness: a-bound-on-the-steps-in-a-test
MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN EXISTS { (s)-[r:A|B*]->(t) WHERE 3 > size(r) } AS near;
//> rule: witness_paths
//> probe: MATCH (s:N {key: $s}), (t:N {key: $t}) CALL (*) { MATCH (`s`), (`t`)  RETURN [elementId(`s`), elementId(`t`)] AS rlc_ends3 } WITH rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN  EXISTS { MATCH (`s`), (`t`) WITH *, coalesce($rlc_answer2.rows[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `rlc_path5` = (`s`)-[r:A|B*]->(`t`) WHERE (3 > size(r))  RETURN [] AS rlc_row1 } WITH *, {} AS `r` }  AS near

// witness: other-spellings-of-the-length
MATCH p = (:N {key: $s})-[r:A*]->(x) RETURN x.key, min(size(r)), min(size(nodes(p))), min(size(relationships(p)));
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[r:A*]->(`x`) MATCH (`x`)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` WITH *, {length: rlc_row2[1]} AS `r` RETURN `p`, `r`, `x` }  RETURN x.key, min( (`r`.length) ) AS `min(size(r))` , min( (`p`.length + 1) ) AS `min(size(nodes(p)))` , min( (`p`.length) ) AS `min(size(relationships(p)))`

// witness: distinct-paths-that-match-in-several-ways
MATCH p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN DISTINCT p;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:A*0..1]->()-[:A|B*]->(`x`) MATCH (`x`)  RETURN [id(`x`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8 MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8] RETURN rlc_step9 ORDER BY rlc_place8 } AS rlc_steps10 WHERE size(rlc_steps10) = size(rlc_row2[1]) WITH *, (rlc_steps10) AS rlc_steps12 CALL (`rlc_node1`, `x`, rlc_steps12) { MATCH rlc_path13 = (`rlc_node1`)-[rlc_steps12*0..]-(`x`) RETURN rlc_path13 LIMIT 1 } WITH *, rlc_path13 AS `p` RETURN `p`, `x` }  RETURN DISTINCT p

// witness: all-shortest-over-two-repeats
MATCH p = ALL SHORTEST (:N {key: $s})-[:A]->*()-[:B]->*(x) RETURN p;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:A]->*()-[:B]->*(`x`) MATCH (`x`)  RETURN [id(`x`), [rlc_each7 IN relationships(`p`) | id(rlc_each7)]] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8 MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8] RETURN rlc_step9 ORDER BY rlc_place8 } AS rlc_steps10 WHERE size(rlc_steps10) = size(rlc_row2[1]) WITH *, (rlc_steps10) AS rlc_steps12 CALL (`rlc_node1`, `x`, rlc_steps12) { MATCH rlc_path13 = (`rlc_node1`)-[rlc_steps12*0..]-(`x`) RETURN rlc_path13 LIMIT 1 } WITH *, rlc_path13 AS `p` RETURN `p`, `x` }  RETURN p

// witness: ends-that-neo4j-may-filter-after-the-search
MATCH (p:N) WHERE p.key = $s MATCH (r:N {key: $s + 1}) WITH * WHERE NOT EXISTS { MATCH a = shortestPath((r)-[:A*]->(p)) WHERE p:L }
UNWIND [1, 2] AS y RETURN r.key, y;
//> rule: witness_paths
//> probe: MATCH (p:N) WHERE p.key = $s MATCH (r:N {key: $s + 1}) WITH * WHERE  true  CALL (*) { MATCH (`r`), (`p`) WHERE (p:L)  RETURN [elementId(`r`), elementId(`p`)] AS rlc_ends3 } WITH rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (p:N) WHERE p.key = $s MATCH (r:N {key: $s + 1}) WITH * WHERE  true WITH * SKIP 0 WHERE NOT  EXISTS { MATCH (`r`), (`p`) WHERE (p:L) WITH *, coalesce($rlc_answer2.rows[elementId(`r`)][elementId(`p`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `a` = shortestPath((`r`)-[:A*]->(`p`)) WHERE (`r` <> `p`) RETURN [] AS rlc_row1 } }
//> UNWIND [1, 2] AS y RETURN r.key, y

// witness: one-shortest-path-or-its-length
MATCH p = SHORTEST 1 (:N {key: $s})-[:A]->+(x) RETURN x.key, length(p);
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = SHORTEST 1 (`rlc_node1`)-[:A]->+(`x`) MATCH (`x`)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` RETURN `p`, `x` }  RETURN x.key,  (`p`.length)  AS `length(p)`

// witness: all-shortest-paths
MATCH (s:N {key: $s}), (t:M) WHERE s <> t MATCH p = allShortestPaths((s)-[:A*]-(t)) RETURN p;
//> rule: witness_paths
//> probe: MATCH (s:N {key: $s}), (t:M) WHERE s <> t MATCH (`s`), (`t`)  WITH [elementId(`s`), elementId(`t`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (s:N {key: $s}), (t:M) WHERE s <> t  CALL (`s`, `t`) { MATCH (`s`), (`t`) WITH *, coalesce($rlc_answer2.rows[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `p` = allShortestPaths((`s`)-[:A*]-(`t`)) WHERE (`s` <> `t`) RETURN [[rlc_each6 IN relationships(`p`) | id(rlc_each6)]] AS rlc_row1 } WITH *, COLLECT { UNWIND range(0, size(rlc_row1[0]) - 1) AS rlc_place7 MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[0][rlc_place7] RETURN rlc_step8 ORDER BY rlc_place7 } AS rlc_steps9 WHERE size(rlc_steps9) = size(rlc_row1[0]) WITH *, (rlc_steps9) AS rlc_steps12 CALL (`s`, `t`, rlc_steps12) { MATCH rlc_path13 = (`s`)-[rlc_steps12*0..]-(`t`) RETURN rlc_path13 LIMIT 1 } WITH *, rlc_path13 AS `p` RETURN `p` }  RETURN p

// witness: the-least-length-or-any-one-path
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN x.key, min(length(p));
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` RETURN `p`, `x` }  RETURN x.key, min( (`p`.length) ) AS `min(length(p))`

// witness: an-upper-bound-on-the-length
MATCH p = (:N {key: $s})-[:A*]->(x) WHERE length(p) <= $t RETURN DISTINCT x.key;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) WHERE (length(p) <= $t) MATCH (`x`)  RETURN [id(`x`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {} AS `p` RETURN `p`, `x` }  RETURN DISTINCT x.key

// witness: shortest-path-over-filtered-steps
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH p = allShortestPaths((a)-[:A|B*]-(b)) WHERE all(r IN relationships(p) WHERE r.w > 2) RETURN p;
//> rule: witness_paths
//> probe: MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (a:N {key: $s}), (b:N) WHERE a <> b  CALL (`a`, `b`) { MATCH (`a`), (`b`) WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `p` = allShortestPaths((`a`)-[:A|B*]-(`b`)) WHERE (all(r IN relationships(p) WHERE r.w > 2)) AND (`a` <> `b`) RETURN [[rlc_each6 IN relationships(`p`) | id(rlc_each6)]] AS rlc_row1 } WITH *, COLLECT { UNWIND range(0, size(rlc_row1[0]) - 1) AS rlc_place7 MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[0][rlc_place7] RETURN rlc_step8 ORDER BY rlc_place7 } AS rlc_steps9 WHERE size(rlc_steps9) = size(rlc_row1[0]) WITH *, (rlc_steps9) AS rlc_steps12 CALL (`a`, `b`, rlc_steps12) { MATCH rlc_path13 = (`a`)-[rlc_steps12*0..]-(`b`) RETURN rlc_path13 LIMIT 1 } WITH *, rlc_path13 AS `p` RETURN `p` }  RETURN p

// witness: a-test-of-all-steps-inside-the-selector
MATCH ALL SHORTEST (p = (a:N {key: $s})-[:A|B]->+(b) WHERE all(r IN relationships(p) WHERE r.w > 1)) RETURN p;
//> rule: witness_paths
//> probe: MATCH (`a`:N {key: $s})  WITH [elementId(`a`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`a`:N {key: $s}) WITH *, coalesce($rlc_answer2.rows[elementId(`a`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH ALL SHORTEST (`p` = (`a`)-[:A|B]->+(`b`) WHERE (all(r IN relationships(p) WHERE r.w > 1))) MATCH (`b`)  RETURN [id(`b`), [rlc_each6 IN relationships(`p`) | id(rlc_each6)]] AS rlc_row1 } MATCH (`b`) WHERE (id(`b`) = rlc_row1[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row1[1]) - 1) AS rlc_place7 MATCH ()-[rlc_step8]->() WHERE id(rlc_step8) = rlc_row1[1][rlc_place7] RETURN rlc_step8 ORDER BY rlc_place7 } AS rlc_steps9 WHERE size(rlc_steps9) = size(rlc_row1[1]) WITH *, (rlc_steps9) AS rlc_steps12 CALL (`a`, `b`, rlc_steps12) { MATCH rlc_path13 = (`a`)-[rlc_steps12*0..]-(`b`) RETURN rlc_path13 LIMIT 1 } WITH *, rlc_path13 AS `p` RETURN `a`, `b`, `p` }  RETURN p
