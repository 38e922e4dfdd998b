// database: no-end-is-pinned
MATCH (a:L)-[:C*]->(x) RETURN a.key, x.key;
//> rule: answer_paths
//> probe: MATCH (`a`:L)  WITH [elementId(`a`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { UNWIND $rlc_answer2.rows AS rlc_row1 MATCH (`a`) WHERE (id(`a`) = rlc_row1[0]) MATCH (`x`) WHERE (id(`x`) = rlc_row1[1]) UNWIND range(1, rlc_row1[2]) AS rlc_copy6 RETURN `a`, `x` }  RETURN a.key, x.key

// database: no-repeat
MATCH (:N {key: $s})-[:A]->(x) RETURN DISTINCT x.key, '(a)-[:A*]->(b)' AS text;
//> reason: the statement has no repeated pattern

// database: pattern-comprehension
MATCH (a:N {key: $s}) RETURN size([(a)-[:A*]->(x) | x.key]) AS paths;
//> rule: answer_paths
//> probe: MATCH (a:N {key: $s}) CALL (*) { MATCH (`a`)  RETURN [elementId(`a`)] AS rlc_ends5 } WITH rlc_ends5 LIMIT 1000000 WITH DISTINCT rlc_ends5 LIMIT 250001 RETURN collect(rlc_ends5)
//> rewritten: MATCH (a:N {key: $s}) RETURN  reduce(rlc_total1 = 0, rlc_each2 IN COLLECT {  CALL (`a`) { MATCH (`a`) WITH *, coalesce($rlc_answer4.rows[elementId(`a`)], 1 / $rlc_answer4.fuse) AS rlc_known6 CALL (*) { UNWIND rlc_known6 AS rlc_row3 RETURN rlc_row3 UNION ALL WITH * SKIP 0 WHERE rlc_known6 IS NULL MATCH `rlc_path7` = (`a`)-[:A*]->(`x`) MATCH (`x`)  RETURN [1] AS rlc_row3 } WITH *, rlc_row3[0] AS `rlc_weight10` RETURN `rlc_weight10` }  RETURN  rlc_weight10 * 1 } | rlc_total1 + rlc_each2)  AS paths

// database: planner-hint
MATCH (a:N {key: $s})-[:A*]->(x) USING SCAN a:N RETURN DISTINCT x.key;
//> reason: the MATCH has a hint for Neo4j's planner

// database: after-a-write
MATCH (a:N {key: $s}), (b:N {key: $t}) CREATE (a)-[:C]->(b) WITH a MATCH (a)-[:C*]->(x) RETURN DISTINCT x.key;
//> reason: the pattern comes after CREATE, which must not run twice

// database: after-a-procedure
CALL db.ping() YIELD success MATCH (:N {key: $s})-[:A*]->(x) RETURN DISTINCT x.key;
//> reason: the pattern comes after a procedure call, which must not run twice

// database: optional-selector-with-no-path
MATCH (m:N {key: $s}) OPTIONAL MATCH q = ANY (m)(()-[:B]->()-[:A]->(t)){9,}(x) RETURN m.key, x.key, length(q);
//> reason: under OPTIONAL MATCH, Neo4j may give an empty path for none; use OPTIONAL CALL

// database: selector-among-pinned-inner-nodes
MATCH p = SHORTEST 1 (:N {key: $s})-[:A|C]->+(m WHERE m.key IN $keys)-[:A|B]->+(t) RETURN count(*);
//> reason: a selector or a mode speaks of a path whose inner nodes or relationships are read

// database: optional-quantified-path-that-is-read
MATCH (a:N {key: $s}) OPTIONAL MATCH p = (a)(()-[:A]->()-[:B]->())+(x:N) WHERE x.key IN $keys RETURN a.key, min(length(p));
//> reason: under OPTIONAL MATCH, Neo4j may give an empty path for none; use OPTIONAL CALL

// database: all-shortest-undirected-to-itself
MATCH p = ALL SHORTEST (a:N {key: $s})-[:A*]-(a) RETURN a.key, length(p);
//> rule: witness_paths
//> probe: MATCH (`a`:N {key: $s}), (`a`)  WITH [elementId(`a`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 250001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`a`:N {key: $s}), (`a`) WITH *, coalesce($rlc_answer2.rows[elementId(`a`)], 1 / $rlc_answer2.fuse) AS rlc_known4 CALL (*) { UNWIND rlc_known4 AS rlc_row1 RETURN rlc_row1 UNION ALL WITH * SKIP 0 WHERE rlc_known4 IS NULL MATCH `p` = ALL SHORTEST (`a`)-[:A*]-(`a`)  RETURN [length(`p`), 1] AS rlc_row1 } WITH *, {length: rlc_row1[0]} AS `p` UNWIND range(1, rlc_row1[1]) AS rlc_copy9 RETURN `a`, `p` }  RETURN a.key,  (`p`.length)  AS `length(p)`

// database: an-order-that-repeats-an-item
MATCH (a:N), (t:N {key: $t}) WHERE a.key <= $s
RETURN DISTINCT COUNT { (a)-[:A*]->(t) } > 0 AS linked ORDER BY COUNT { (a)-[:A*]->(t) } > 0 DESC;
//> reason: the repeated pattern stands where the rewriter does not reach; move it to a MATCH or EXISTS

// database: a-condition-that-repeats-an-item
MATCH (a:N {key: $s}) WITH DISTINCT isEmpty([(a)-[:A*]->(b) | b]) AS alone WHERE isEmpty([(a)-[:A*]->(b) | b]) RETURN alone;
//> reason: the repeated pattern stands where the rewriter does not reach; move it to a MATCH or EXISTS

// database: a-selector-over-an-old-lower-bound
MATCH p = ALL SHORTEST (a:N {key: $s})-[:B*2..12]->(a) RETURN min(length(p));
//> reason: under a selector, Neo4j may ignore the lower bound of `[*2..]`; write `{2,}`

// database: the-next-match-filters-a-shortest-path
MATCH p = allShortestPaths((a:N {key: $s})-[:A|B*]->(x:L)) WHERE a <> x
MATCH (a)-[:A*0..]->(y) WHERE length(p) IN $keys RETURN DISTINCT x.key, y.key;
//> reason: the next MATCH reads a shortestPath(), which may change Neo4j's search; put a WITH between them

// database: a-shortest-path-in-the-condition
MATCH (a:N {key: $s})-[:A|B*]->(x) WHERE length(shortestPath((a)-[*0..]-(x))) > 0 RETURN DISTINCT x.key;
//> rule: witness_paths
//> probe: MATCH (a:N {key: $s})-[:A|B*]->(x) WHERE  true  CALL (*) { MATCH (`a`), (`x`)  RETURN [elementId(`a`), elementId(`x`)] AS rlc_ends4 } WITH rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 250001 RETURN collect(rlc_ends4)
//> rewritten: MATCH (a:N {key: $s})-[:A|B*]->(x) WHERE  CASE WHEN `a` IS NOT NULL AND `x` IS NOT NULL THEN COLLECT {  CALL (`a`, `x`) { MATCH (`a`), (`x`) WITH *, coalesce($rlc_answer3.rows[elementId(`a`)][elementId(`x`)], 1 / $rlc_answer3.fuse) AS rlc_known5 CALL (*) { UNWIND rlc_known5 AS rlc_row2 RETURN rlc_row2 UNION ALL WITH * SKIP 0 WHERE rlc_known5 IS NULL MATCH `rlc_path1` = shortestPath((`a`)-[*0..]-(`x`)) RETURN [length(`rlc_path1`)] AS rlc_row2 } WITH *, {length: rlc_row2[0]} AS `rlc_path1` RETURN `rlc_path1` }  RETURN  (`rlc_path1`.length)  }[0] END  > 0 RETURN DISTINCT x.key

// database: what-would-be-pruned-with-neither-end-of-the-repeat-pinned
MATCH p = (:L)-[:C*]->() RETURN p;
//> rule: witness_paths
//> probe: MATCH (`rlc_node1`:L)  WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000 WITH DISTINCT rlc_ends5 LIMIT 250001 RETURN collect(rlc_ends5)
//> rewritten: CALL () { UNWIND $rlc_answer4.rows AS rlc_row3 MATCH (`rlc_node1`) WHERE (id(`rlc_node1`) = rlc_row3[0]) MATCH (`rlc_node2`) WHERE (id(`rlc_node2`) = rlc_row3[1]) WITH *, COLLECT { UNWIND range(0, size(rlc_row3[2]) - 1) AS rlc_place6 MATCH ()-[rlc_step7]->() WHERE id(rlc_step7) = rlc_row3[2][rlc_place6] RETURN rlc_step7 ORDER BY rlc_place6 } AS rlc_steps8 WHERE size(rlc_steps8) = size(rlc_row3[2]) WITH *, (rlc_steps8) AS rlc_steps11 CALL (`rlc_node1`, `rlc_node2`, rlc_steps11) { MATCH rlc_path12 = (`rlc_node1`)-[rlc_steps11*0..]-(`rlc_node2`) RETURN rlc_path12 LIMIT 1 } WITH *, rlc_path12 AS `p` RETURN `p` }  RETURN p

// database: a-comprehension-that-is-read-whole-or-shortestpath-as-an-expression
MATCH (s:N {key: $s}) RETURN size([(s)-[:A*]->(x) | x]);
//> rule: answer_paths
//> probe: MATCH (s:N {key: $s}) CALL (*) { MATCH (`s`)  RETURN [elementId(`s`)] AS rlc_ends5 } WITH rlc_ends5 LIMIT 1000000 WITH DISTINCT rlc_ends5 LIMIT 250001 RETURN collect(rlc_ends5)
//> rewritten: MATCH (s:N {key: $s}) RETURN  reduce(rlc_total1 = 0, rlc_each2 IN COLLECT {  CALL (`s`) { MATCH (`s`) WITH *, coalesce($rlc_answer4.rows[elementId(`s`)], 1 / $rlc_answer4.fuse) AS rlc_known6 CALL (*) { UNWIND rlc_known6 AS rlc_row3 RETURN rlc_row3 UNION ALL WITH * SKIP 0 WHERE rlc_known6 IS NULL MATCH `rlc_path7` = (`s`)-[:A*]->(`x`) MATCH (`x`)  RETURN [1] AS rlc_row3 } WITH *, rlc_row3[0] AS `rlc_weight10` RETURN `rlc_weight10` }  RETURN  rlc_weight10 * 1 } | rlc_total1 + rlc_each2)  AS `size([(s)-[:A*]->(x) | x])`

// database: a-pattern-after-a-write-a-procedure-or-rand
MATCH (s:N {key: $s}) SET s.seen = true WITH s MATCH (s)-[:A*]->(x) RETURN DISTINCT x.key;
//> reason: the pattern comes after SET, which must not run twice

// database: no-repeat-in-the-manual
MATCH (:N {key: $s})-[:A]->()-[:B]->(x) RETURN x.key;
//> reason: the statement has no repeated pattern
