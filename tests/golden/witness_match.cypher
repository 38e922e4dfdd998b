// witness: length-of-a-pair
MATCH p = SHORTEST 1 (:N {key: $s})-[:A|B]->+(:N {key: $t}) RETURN length(p);
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s}) MATCH (`rlc_node2`:N {key: $t})  WITH [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 20001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) MATCH (`rlc_node2`:N {key: $t}) UNWIND CASE WHEN coalesce($rlc_answer3.paths[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer3.fuse) IS NULL THEN COLLECT { MATCH rlc_path7 = SHORTEST 1 (`rlc_node1`)-[:A|B]->+(`rlc_node2`) RETURN [elementId(`rlc_node2`), length(rlc_path7)] } ELSE [rlc_found5 IN coalesce($rlc_answer3.paths[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer3.fuse) | [$rlc_answer3.prefix + toString(rlc_found5[0]), rlc_found5[1]]] END AS rlc_row9 WITH *, rlc_row9[1] AS `p` RETURN `p` }  RETURN  (p)  AS `length(p)`

// witness: all-shortest-with-their-properties
MATCH p = ALL SHORTEST (:N {key: $s})-[:A|B]->+(x) RETURN p;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path7 = ALL SHORTEST (`rlc_node1`)-[:A|B]->+(`x`) RETURN [elementId(`x`), [rlc_step8 IN relationships(rlc_path7) | elementId(rlc_step8)]] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), [rlc_id6 IN rlc_found4[1] | $rlc_answer2.link_prefix + toString(rlc_id6)]]] END AS rlc_row9 MATCH (`x`) WHERE (elementId(`x`) = rlc_row9[0]) CALL (`rlc_node1`, `x`, rlc_row9) { WITH COLLECT { UNWIND range(0, size(rlc_row9[1]) - 1) AS rlc_place10 MATCH ()-[rlc_step11]->() WHERE elementId(rlc_step11) = rlc_row9[1][rlc_place10] RETURN rlc_step11 ORDER BY rlc_place10 } AS rlc_steps12 MATCH rlc_path5 = (`rlc_node1`)-[rlc_steps12*0..]-(`x`) RETURN rlc_path5 LIMIT 1 } WITH *, rlc_path5 AS `p` RETURN `p`, `x` }  RETURN p

// witness: all-shortest-towards-the-pinned-end
MATCH p = ALL SHORTEST (x:L)-[:A|B]->+(:N {key: $t}) RETURN p;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $t})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $t}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path7 = ALL SHORTEST (`x`)-[:A|B]->+(`rlc_node1`) RETURN [elementId(`x`), [rlc_step8 IN relationships(rlc_path7) | elementId(rlc_step8)]] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), [rlc_id6 IN rlc_found4[1] | $rlc_answer2.link_prefix + toString(rlc_id6)]]] END AS rlc_row9 MATCH (`x`:L) WHERE (elementId(`x`) = rlc_row9[0]) CALL (`x`, `rlc_node1`, rlc_row9) { WITH COLLECT { UNWIND range(0, size(rlc_row9[1]) - 1) AS rlc_place10 MATCH ()-[rlc_step11]->() WHERE elementId(rlc_step11) = rlc_row9[1][rlc_place10] RETURN rlc_step11 ORDER BY rlc_place10 } AS rlc_steps12 MATCH rlc_path5 = (`x`)-[rlc_steps12*0..]-(`rlc_node1`) RETURN rlc_path5 LIMIT 1 } WITH *, rlc_path5 AS `p` RETURN `p`, `x` }  RETURN p

// witness: all-shortest-undirected
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH p = allShortestPaths((a)-[:A|C*]-(b)) RETURN p;
//> rule: witness_match
//> probe: MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (a:N {key: $s}), (b:N) WHERE a <> b  CALL (`a`, `b`) { MATCH (`a`), (`b`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = allShortestPaths((`a`)-[:A|C*]-(`b`)) WHERE (`a` <> `b`) RETURN [elementId(`b`), [rlc_step7 IN relationships(rlc_path6) | elementId(rlc_step7)]] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), [rlc_id5 IN rlc_found3[1] | $rlc_answer1.link_prefix + toString(rlc_id5)]]] END AS rlc_row8 CALL (`a`, `b`, rlc_row8) { WITH COLLECT { UNWIND range(0, size(rlc_row8[1]) - 1) AS rlc_place9 MATCH ()-[rlc_step10]->() WHERE elementId(rlc_step10) = rlc_row8[1][rlc_place9] RETURN rlc_step10 ORDER BY rlc_place9 } AS rlc_steps11 MATCH rlc_path4 = (`a`)-[rlc_steps11*0..]-(`b`) RETURN rlc_path4 LIMIT 1 } WITH *, rlc_path4 AS `p` RETURN `p` }  RETURN p

// witness: list-of-relationships
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH allShortestPaths((a)-[steps:A|B*]->(b)) RETURN steps;
//> rule: witness_match
//> probe: MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (a:N {key: $s}), (b:N) WHERE a <> b  CALL (`a`, `b`) { MATCH (`a`), (`b`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = allShortestPaths((`a`)-[steps:A|B*]->(`b`)) WHERE (`a` <> `b`) RETURN [elementId(`b`), [rlc_step7 IN relationships(rlc_path6) | elementId(rlc_step7)]] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), [rlc_id5 IN rlc_found3[1] | $rlc_answer1.link_prefix + toString(rlc_id5)]]] END AS rlc_row8 CALL (`a`, `b`, rlc_row8) { WITH COLLECT { UNWIND range(0, size(rlc_row8[1]) - 1) AS rlc_place9 MATCH ()-[rlc_step10]->() WHERE elementId(rlc_step10) = rlc_row8[1][rlc_place9] RETURN rlc_step10 ORDER BY rlc_place9 } AS rlc_steps11 MATCH rlc_path4 = (`a`)-[rlc_steps11*0..]-(`b`) RETURN rlc_path4 LIMIT 1 } WITH *, relationships(rlc_path4) AS `steps` RETURN `steps` }  RETURN steps

// witness: empty-path
MATCH p = ALL SHORTEST (:N {key: $s})-[:C]->*(x) RETURN p;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path7 = ALL SHORTEST (`rlc_node1`)-[:C]->*(`x`) RETURN [elementId(`x`), [rlc_step8 IN relationships(rlc_path7) | elementId(rlc_step8)]] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), [rlc_id6 IN rlc_found4[1] | $rlc_answer2.link_prefix + toString(rlc_id6)]]] END AS rlc_row9 MATCH (`x`) WHERE (elementId(`x`) = rlc_row9[0]) CALL (`rlc_node1`, `x`, rlc_row9) { WITH COLLECT { UNWIND range(0, size(rlc_row9[1]) - 1) AS rlc_place10 MATCH ()-[rlc_step11]->() WHERE elementId(rlc_step11) = rlc_row9[1][rlc_place10] RETURN rlc_step11 ORDER BY rlc_place10 } AS rlc_steps12 MATCH rlc_path5 = (`rlc_node1`)-[rlc_steps12*0..]-(`x`) RETURN rlc_path5 LIMIT 1 } WITH *, rlc_path5 AS `p` RETURN `p`, `x` }  RETURN p

// witness: trail-that-is-longer-than-the-walk
MATCH p = SHORTEST 1 (:N {key: $s})(()-[:A]->()-[:A]->())+(x) RETURN x.key, length(p);
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)(()-[:A]->()-[:A]->())+(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p` RETURN `p`, `x` }  RETURN x.key,  (p)  AS `length(p)`

// witness: least-length
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, min(length(p));
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)-[:A|B*]->(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p` RETURN `p`, `x` }  RETURN x.key, min( (p) ) AS `min(length(p))`

// witness: nearest
MATCH p = (:N {key: $s})-[:A|B*]->(:M) RETURN length(p) AS hops ORDER BY hops LIMIT 1;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 20001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer3.paths[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) IS NULL THEN COLLECT { MATCH rlc_path7 = SHORTEST 1 (`rlc_node1`)-[:A|B*]->(`rlc_node2`) RETURN [elementId(`rlc_node2`), length(rlc_path7)] } ELSE [rlc_found5 IN coalesce($rlc_answer3.paths[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) | [$rlc_answer3.prefix + toString(rlc_found5[0]), rlc_found5[1]]] END AS rlc_row9 MATCH (`rlc_node2`:M) WHERE (elementId(`rlc_node2`) = rlc_row9[0]) WITH *, rlc_row9[1] AS `p` RETURN `p` }  RETURN  (p)  AS hops ORDER BY hops LIMIT 1

// witness: optional
MATCH (a:N {key: $s}), (b:N) WHERE a <> b OPTIONAL MATCH p = shortestPath((a)-[:A*]->(b)) RETURN b.key, length(p);
//> rule: witness_match
//> probe: MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (a:N {key: $s}), (b:N) WHERE a <> b  OPTIONAL CALL (`a`, `b`) { MATCH (`a`), (`b`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path5 = shortestPath((`a`)-[:A*]->(`b`)) WHERE (`a` <> `b`) RETURN [elementId(`b`), length(rlc_path5)] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), rlc_found3[1]]] END AS rlc_row7 WITH *, rlc_row7[1] AS `p` RETURN `p` }  RETURN b.key,  (p)  AS `length(p)`

// witness: function-that-allows-the-empty-path
MATCH (a:N {key: $s}), (b:N) MATCH p = shortestPath((a)-[:A*0..]->(b)) RETURN b.key, length(p);
//> rule: witness_match
//> probe: MATCH (a:N {key: $s}), (b:N) MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (a:N {key: $s}), (b:N)  CALL (`a`, `b`) { MATCH (`a`), (`b`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path5 = shortestPath((`a`)-[:A*0..]->(`b`)) RETURN [elementId(`b`), length(rlc_path5)] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), rlc_found3[1]]] END AS rlc_row7 WITH *, rlc_row7[1] AS `p` RETURN `p` }  RETURN b.key,  (p)  AS `length(p)`

// witness: ordered-by-the-least-length
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN x.key, min(length(p)) ORDER BY min(length(p)), x.key;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)-[:A*]->(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p` RETURN `p`, `x` }  RETURN x.key, min( (p) ) AS `min(length(p))`  ORDER BY min( (p) ), x.key

// witness: nearest-with-a-second-key
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, length(p) ORDER BY length(p), x.key LIMIT 1;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)-[:A|B*]->(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p` RETURN `p`, `x` }  RETURN x.key,  (p)  AS `length(p)`  ORDER BY  (p) , x.key LIMIT 1

// witness: a-path-hidden-beside-a-star
MATCH q = (s:N {key: $s}) MATCH p = SHORTEST 1 (s)-[:A]->+(x) WITH *, q AS p RETURN x.key, length(p);
//> rule: witness_match
//> probe: MATCH q = (s:N {key: $s}) MATCH (`s`)  WITH [elementId(`s`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH q = (s:N {key: $s})  CALL (`s`) { MATCH (`s`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`s`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`s`)-[:A]->+(`x`) RETURN [elementId(`x`), [rlc_step7 IN relationships(rlc_path6) | elementId(rlc_step7)]] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`s`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), [rlc_id5 IN rlc_found3[1] | $rlc_answer1.link_prefix + toString(rlc_id5)]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) CALL (`s`, `x`, rlc_row8) { WITH COLLECT { UNWIND range(0, size(rlc_row8[1]) - 1) AS rlc_place9 MATCH ()-[rlc_step10]->() WHERE elementId(rlc_step10) = rlc_row8[1][rlc_place9] RETURN rlc_step10 ORDER BY rlc_place9 } AS rlc_steps11 MATCH rlc_path4 = (`s`)-[rlc_steps11*0..]-(`x`) RETURN rlc_path4 LIMIT 1 } WITH *, rlc_path4 AS `p` RETURN `p`, `x` }  WITH *, q AS p RETURN x.key, length(p)

// witness: a-bound-that-is-a-parameter
MATCH p = (:N {key: $s})-[:A|B*]->(x) WHERE length(p) <= $t RETURN DISTINCT x.key;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)-[:A|B*]->(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p`  WITH * SKIP 0 WHERE ( (p)  <= $t) RETURN `p`, `x` }  RETURN DISTINCT x.key

// witness: a-bound-on-the-steps-in-a-test
MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN EXISTS { (s)-[r:A|B*]->(t) WHERE 3 > size(r) } AS near;
//> rule: witness_match
//> probe: MATCH (s:N {key: $s}), (t:N {key: $t}) CALL (*) { MATCH (`s`), (`t`)  RETURN [elementId(`s`), elementId(`t`)] AS rlc_ends2 } WITH rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN  EXISTS { MATCH (`s`), (`t`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path5 = SHORTEST 1 (`s`)-[r:A|B*]->(`t`) RETURN [elementId(`t`), length(rlc_path5)] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), rlc_found3[1]]] END AS rlc_row7 WITH *, rlc_row7[1] AS `r`  WITH * SKIP 0 WHERE (3 >  (r) ) }  AS near

// witness: other-spellings-of-the-length
MATCH p = (:N {key: $s})-[r:A*]->(x) RETURN x.key, min(size(r)), min(size(nodes(p))), min(size(relationships(p)));
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)-[r:A*]->(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p` WITH *, rlc_row8[1] AS `r` RETURN `p`, `r`, `x` }  RETURN x.key, min( (r) ) AS `min(size(r))` , min( (p + 1) ) AS `min(size(nodes(p)))` , min( (p) ) AS `min(size(relationships(p)))`

// witness: distinct-paths-that-match-in-several-ways
MATCH p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN DISTINCT p;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path7 = ALL SHORTEST (`rlc_node1`)-[:A*0..1]->()-[:A|B*]->(`x`) RETURN [elementId(`x`), [rlc_step8 IN relationships(rlc_path7) | elementId(rlc_step8)]] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), [rlc_id6 IN rlc_found4[1] | $rlc_answer2.link_prefix + toString(rlc_id6)]]] END AS rlc_row9 MATCH (`x`) WHERE (elementId(`x`) = rlc_row9[0]) CALL (`rlc_node1`, `x`, rlc_row9) { WITH COLLECT { UNWIND range(0, size(rlc_row9[1]) - 1) AS rlc_place10 MATCH ()-[rlc_step11]->() WHERE elementId(rlc_step11) = rlc_row9[1][rlc_place10] RETURN rlc_step11 ORDER BY rlc_place10 } AS rlc_steps12 MATCH rlc_path5 = (`rlc_node1`)-[rlc_steps12*0..]-(`x`) RETURN rlc_path5 LIMIT 1 } WITH *, rlc_path5 AS `p` RETURN `p`, `x` }  RETURN DISTINCT p

// witness: all-shortest-over-two-repeats
MATCH p = ALL SHORTEST (:N {key: $s})-[:A]->*()-[:B]->*(x) RETURN p;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path7 = ALL SHORTEST (`rlc_node1`)-[:A]->*()-[:B]->*(`x`) RETURN [elementId(`x`), [rlc_step8 IN relationships(rlc_path7) | elementId(rlc_step8)]] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), [rlc_id6 IN rlc_found4[1] | $rlc_answer2.link_prefix + toString(rlc_id6)]]] END AS rlc_row9 MATCH (`x`) WHERE (elementId(`x`) = rlc_row9[0]) CALL (`rlc_node1`, `x`, rlc_row9) { WITH COLLECT { UNWIND range(0, size(rlc_row9[1]) - 1) AS rlc_place10 MATCH ()-[rlc_step11]->() WHERE elementId(rlc_step11) = rlc_row9[1][rlc_place10] RETURN rlc_step11 ORDER BY rlc_place10 } AS rlc_steps12 MATCH rlc_path5 = (`rlc_node1`)-[rlc_steps12*0..]-(`x`) RETURN rlc_path5 LIMIT 1 } WITH *, rlc_path5 AS `p` RETURN `p`, `x` }  RETURN p

// witness: ends-that-neo4j-may-filter-after-the-search
MATCH (p:N) WHERE p.key = $s MATCH (r:N {key: $s + 1}) WITH * WHERE NOT EXISTS { MATCH a = shortestPath((r)-[:A*]->(p)) WHERE p:L }
UNWIND [1, 2] AS y RETURN r.key, y;
//> rule: witness_match
//> probe: MATCH (p:N) WHERE p.key = $s MATCH (r:N {key: $s + 1}) WITH * WHERE  true  CALL (*) { MATCH (`r`), (`p`) WHERE (p:L)  RETURN [elementId(`r`), elementId(`p`)] AS rlc_ends2 } WITH rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (p:N) WHERE p.key = $s MATCH (r:N {key: $s + 1}) WITH * WHERE  true WITH * SKIP 0 WHERE NOT  EXISTS { MATCH (`r`), (`p`) WHERE (p:L) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`r`)][elementId(`p`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path5 = shortestPath((`r`)-[:A*]->(`p`)) WHERE (`r` <> `p`) RETURN [elementId(`p`), length(rlc_path5)] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`r`)][elementId(`p`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), rlc_found3[1]]] END AS rlc_row7 }
//> UNWIND [1, 2] AS y RETURN r.key, y

// witness: one-shortest-path-or-its-length
MATCH p = SHORTEST 1 (:N {key: $s})-[:A]->+(x) RETURN x.key, length(p);
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)-[:A]->+(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p` RETURN `p`, `x` }  RETURN x.key,  (p)  AS `length(p)`

// witness: all-shortest-paths
MATCH (s:N {key: $s}), (t:M) WHERE s <> t MATCH p = allShortestPaths((s)-[:A*]-(t)) RETURN p;
//> rule: witness_match
//> probe: MATCH (s:N {key: $s}), (t:M) WHERE s <> t MATCH (`s`), (`t`)  WITH [elementId(`s`), elementId(`t`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (s:N {key: $s}), (t:M) WHERE s <> t  CALL (`s`, `t`) { MATCH (`s`), (`t`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = allShortestPaths((`s`)-[:A*]-(`t`)) WHERE (`s` <> `t`) RETURN [elementId(`t`), [rlc_step7 IN relationships(rlc_path6) | elementId(rlc_step7)]] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), [rlc_id5 IN rlc_found3[1] | $rlc_answer1.link_prefix + toString(rlc_id5)]]] END AS rlc_row8 CALL (`s`, `t`, rlc_row8) { WITH COLLECT { UNWIND range(0, size(rlc_row8[1]) - 1) AS rlc_place9 MATCH ()-[rlc_step10]->() WHERE elementId(rlc_step10) = rlc_row8[1][rlc_place9] RETURN rlc_step10 ORDER BY rlc_place9 } AS rlc_steps11 MATCH rlc_path4 = (`s`)-[rlc_steps11*0..]-(`t`) RETURN rlc_path4 LIMIT 1 } WITH *, rlc_path4 AS `p` RETURN `p` }  RETURN p

// witness: the-least-length-or-any-one-path
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN x.key, min(length(p));
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)-[:A*]->(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p` RETURN `p`, `x` }  RETURN x.key, min( (p) ) AS `min(length(p))`

// witness: an-upper-bound-on-the-length
MATCH p = (:N {key: $s})-[:A*]->(x) WHERE length(p) <= $t RETURN DISTINCT x.key;
//> rule: witness_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH rlc_path6 = SHORTEST 1 (`rlc_node1`)-[:A*]->(`x`) RETURN [elementId(`x`), length(rlc_path6)] } ELSE [rlc_found4 IN coalesce($rlc_answer2.paths[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) | [$rlc_answer2.prefix + toString(rlc_found4[0]), rlc_found4[1]]] END AS rlc_row8 MATCH (`x`) WHERE (elementId(`x`) = rlc_row8[0]) WITH *, rlc_row8[1] AS `p`  WITH * SKIP 0 WHERE ( (p)  <= $t) RETURN `p`, `x` }  RETURN DISTINCT x.key

// witness: shortest-path-over-filtered-steps
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH p = allShortestPaths((a)-[:A|B*]-(b)) WHERE all(r IN relationships(p) WHERE r.w > 2) RETURN p;
//> rule: witness_match
//> probe: MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (a:N {key: $s}), (b:N) WHERE a <> b  CALL (`a`, `b`) { MATCH (`a`), (`b`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH `p` = allShortestPaths((`a`)-[:A|B*]-(`b`)) WHERE (all(r IN relationships(p) WHERE r.w > 2)) AND (`a` <> `b`) RETURN [elementId(`b`), [rlc_step7 IN relationships(`p`) | elementId(rlc_step7)]] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), [rlc_id5 IN rlc_found3[1] | $rlc_answer1.link_prefix + toString(rlc_id5)]]] END AS rlc_row8 CALL (`a`, `b`, rlc_row8) { WITH COLLECT { UNWIND range(0, size(rlc_row8[1]) - 1) AS rlc_place9 MATCH ()-[rlc_step10]->() WHERE elementId(rlc_step10) = rlc_row8[1][rlc_place9] RETURN rlc_step10 ORDER BY rlc_place9 } AS rlc_steps11 MATCH rlc_path4 = (`a`)-[rlc_steps11*0..]-(`b`) RETURN rlc_path4 LIMIT 1 } WITH *, rlc_path4 AS `p` RETURN `p` }  RETURN p

// witness: a-test-of-all-steps-inside-the-selector
MATCH ALL SHORTEST (p = (a:N {key: $s})-[:A|B]->+(b) WHERE all(r IN relationships(p) WHERE r.w > 1)) RETURN p;
//> rule: witness_match
//> probe: MATCH (`a`:N {key: $s})  WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: CALL () { MATCH (`a`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`a`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH ALL SHORTEST (`p` = (`a`)-[:A|B]->+(`b`) WHERE (all(r IN relationships(p) WHERE r.w > 1))) RETURN [elementId(`b`), [rlc_step7 IN relationships(`p`) | elementId(rlc_step7)]] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`a`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), [rlc_id5 IN rlc_found3[1] | $rlc_answer1.link_prefix + toString(rlc_id5)]]] END AS rlc_row8 MATCH (`b`) WHERE (elementId(`b`) = rlc_row8[0]) CALL (`a`, `b`, rlc_row8) { WITH COLLECT { UNWIND range(0, size(rlc_row8[1]) - 1) AS rlc_place9 MATCH ()-[rlc_step10]->() WHERE elementId(rlc_step10) = rlc_row8[1][rlc_place9] RETURN rlc_step10 ORDER BY rlc_place9 } AS rlc_steps11 MATCH rlc_path4 = (`a`)-[rlc_steps11*0..]-(`b`) RETURN rlc_path4 LIMIT 1 } WITH *, rlc_path4 AS `p` RETURN `a`, `b`, `p` }  RETURN p
