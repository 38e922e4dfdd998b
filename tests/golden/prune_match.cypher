// prune: a-row-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key;
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`)  RETURN [id(`x`), 1] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) UNWIND range(1, rlc_row2[1]) AS rlc_copy10 RETURN `x` }  RETURN x.key

// prune: paths-counted
MATCH (a:N {key: $s}), (b:N) MATCH (a)-[:A|C*]->(b) RETURN b.key, count(*);
//> rule: answer_paths
//> probe: MATCH (a:N {key: $s}), (b:N) MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (a:N {key: $s}), (b:N)  CALL (`a`, `b`) { MATCH (`a`), (`b`) WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `rlc_path5` = (`a`)-[:A|C*]->(`b`)  RETURN [1] AS rlc_row1 } WITH *, rlc_row1[0] AS `rlc_weight8` RETURN `rlc_weight8` }  RETURN b.key,  sum( rlc_weight8 * 1)  AS `count(*)`

// prune: lengths-of-all-paths
MATCH p = (:N {key: $s})-[:A*]->(x:L) RETURN DISTINCT length(p);
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`:L)  RETURN [length(`p`)] AS rlc_row2 } WITH *, {length: rlc_row2[0]} AS `p` RETURN `p` }  RETURN DISTINCT  (`p`.length)  AS `length(p)`

// prune: longest
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN max(length(p));
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`)  RETURN [length(`p`)] AS rlc_row2 } WITH *, {length: rlc_row2[0]} AS `p` RETURN `p` }  RETURN max( (`p`.length) ) AS `max(length(p))`

// prune: limit-before-the-distinct
MATCH (:N {key: $s})-[:A*]->(x) WITH x ORDER BY x.key LIMIT 3 RETURN DISTINCT x.key;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`)  RETURN [id(`x`), 1] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) UNWIND range(1, rlc_row2[1]) AS rlc_copy10 RETURN `x` }  WITH x ORDER BY x.key LIMIT 3 RETURN DISTINCT x.key

// prune: union-all
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key AS key UNION ALL RETURN -1 AS key;
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`)  RETURN [id(`x`), 1] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) UNWIND range(1, rlc_row2[1]) AS rlc_copy10 RETURN `x` }  RETURN x.key AS key UNION ALL RETURN -1 AS key

// prune: a-write-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) CREATE (y:New) RETURN count(DISTINCT y) AS made;
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`)  RETURN [1] AS rlc_row2 } UNWIND range(1, rlc_row2[0]) AS rlc_copy10 RETURN true AS rlc_matched11 }  CREATE (y:New) RETURN count(DISTINCT y) AS made

// prune: two-shortest
MATCH (b:N) MATCH p = SHORTEST 2 (:N {key: $s})-[:A|B]->+(b) RETURN b.key, length(p);
//> rule: witness_paths
//> probe: MATCH (b:N) MATCH (`b`), (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`), elementId(`b`)] AS rlc_ends5 LIMIT 1000000 WITH DISTINCT rlc_ends5 LIMIT 20001 RETURN collect(rlc_ends5)
//> rewritten: MATCH (b:N)  CALL (`b`) { MATCH (`b`), (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)][elementId(`b`)], 1 / $rlc_answer4.fuse) AS rlc_known6 CALL (*) { UNWIND rlc_known6 AS rlc_row3 RETURN rlc_row3 UNION ALL WITH * SKIP 0 WHERE rlc_known6 IS NULL MATCH `p` = SHORTEST 2 (`rlc_node1`)-[:A|B]->+(`b`)  RETURN [length(`p`), 1] AS rlc_row3 } WITH *, {length: rlc_row3[0]} AS `p` UNWIND range(1, rlc_row3[1]) AS rlc_copy11 RETURN `p` }  RETURN b.key,  (`p`.length)  AS `length(p)`

// prune: longest-by-a-column-with-no-alias
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN length(p) ORDER BY `length(p)` DESC LIMIT 1;
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`)  RETURN [length(`p`)] AS rlc_row2 } WITH *, {length: rlc_row2[0]} AS `p` RETURN `p` }  RETURN  (`p`.length)  AS `length(p)`  ORDER BY `length(p)` DESC LIMIT 1

// prune: a-count-that-is-tested-and-read
MATCH (:N {key: $s})-[:A*]->(t:L) WITH t, count(*) AS n WHERE n > 0 RETURN t.key, n;
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`t`) MATCH (`t`:L)  RETURN [id(`t`), 1] AS rlc_row2 } MATCH (`t`) WHERE (id(`t`) = rlc_row2[0]) WITH *, rlc_row2[1] AS `rlc_weight9` RETURN `t`, `rlc_weight9` }  WITH t,  sum( rlc_weight9 * 1)  AS n WHERE n > 0 RETURN t.key, n

// prune: a-least-length
MATCH p = (:N {key: $s})-[:A*]->(x:L) WHERE length(p) > 1 RETURN DISTINCT x.key;
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) MATCH (`x`:L)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p`  WITH * SKIP 0 WHERE ( (`p`.length)  > 1) RETURN `p`, `x` }  RETURN DISTINCT x.key

// prune: a-bounded-length-that-is-returned
MATCH p = (:N {key: $s})-[:A*]->(x:L) WHERE length(p) <= 3 RETURN DISTINCT x.key, length(p);
//> rule: answer_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) WHERE (length(p) <= 3) MATCH (`x`:L)  RETURN [id(`x`), length(`p`)] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` RETURN `p`, `x` }  RETURN DISTINCT x.key,  (`p`.length)  AS `length(p)`

// prune: all-shortest-that-match-in-several-ways
MATCH p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN x.key, length(p);
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `p` = ALL SHORTEST (`rlc_node1`)-[:A*0..1]->()-[:A|B*]->(`x`) MATCH (`x`)  RETURN [id(`x`), length(`p`), 1] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, {length: rlc_row2[1]} AS `p` UNWIND range(1, rlc_row2[2]) AS rlc_copy10 RETURN `p`, `x` }  RETURN x.key,  (`p`.length)  AS `length(p)`

// prune: every-path-or-a-row-for-each
MATCH p = (:N {key: $s})-[:A*]->(:L) RETURN p;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000 WITH DISTINCT rlc_ends5 LIMIT 250001 RETURN collect(rlc_ends5)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.fuse) AS rlc_known6 CALL (*) { UNWIND rlc_known6 AS rlc_row3 RETURN rlc_row3 UNION ALL WITH * SKIP 0 WHERE rlc_known6 IS NULL MATCH `p` = (`rlc_node1`)-[:A*]->(`rlc_node2`) MATCH (`rlc_node2`:L)  RETURN [id(`rlc_node2`), [rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3 } MATCH (`rlc_node2`) WHERE (id(`rlc_node2`) = rlc_row3[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row3[1]) - 1) AS rlc_place9 MATCH ()-[rlc_step10]->() WHERE id(rlc_step10) = rlc_row3[1][rlc_place9] RETURN rlc_step10 ORDER BY rlc_place9 } AS rlc_steps11 WHERE size(rlc_steps11) = size(rlc_row3[1]) WITH *, (rlc_steps11) AS rlc_steps14 CALL (`rlc_node1`, `rlc_node2`, rlc_steps14) { MATCH rlc_path15 = (`rlc_node1`)-[rlc_steps14*0..]-(`rlc_node2`) RETURN rlc_path15 LIMIT 1 } WITH *, rlc_path15 AS `p` RETURN `p` }  RETURN p

// prune: two-parts-that-may-need-one-relationship
MATCH (x)-[:A*]->(t:N {key: $t}), (y)-[:A]->(t) RETURN DISTINCT x.key, y.key;
//> rule: witness_paths
//> probe: MATCH (`t`:N {key: $t}), (`t`) MATCH (`y`)-[`rlc_hop1`:A]->(`t`) MATCH (`y`)  WITH [elementId(`t`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`t`:N {key: $t}), (`t`) MATCH (`y`)-[`rlc_hop1`:A]->(`t`) MATCH (`y`) WITH *, coalesce($rlc_answer3.rows[elementId(`t`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `rlc_path6` = (`x`)-[:A*]->(`t`) MATCH (`x`)  RETURN [id(`x`), [rlc_each7 IN relationships(`rlc_path6`) | id(rlc_each7)]] AS rlc_row2 } MATCH (`x`) WHERE (id(`x`) = rlc_row2[0]) WITH *, COLLECT { UNWIND range(0, size(rlc_row2[1]) - 1) AS rlc_place8 MATCH ()-[rlc_step9]->() WHERE id(rlc_step9) = rlc_row2[1][rlc_place8] RETURN rlc_step9 ORDER BY rlc_place8 } AS rlc_steps10 WHERE size(rlc_steps10) = size(rlc_row2[1])  WITH * SKIP 0 WHERE (none(rlc_each11 IN rlc_steps10 WHERE rlc_each11 IN [`rlc_hop1`])) RETURN `t`, `x`, `y` }  RETURN DISTINCT x.key, y.key
