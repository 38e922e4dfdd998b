// answer: pinned-in-where
MATCH (a:N)-[:A]->+(x) WHERE a.key IN $keys AND x.key > 2 RETURN a.key, count(DISTINCT x) AS n, min(x.name) AS first;
//> rule: answer_match
//> probe: MATCH (`a`:N) WHERE (a.key IN $keys)  WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: CALL () { MATCH (`a`:N) WHERE (a.key IN $keys) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`a`)-[:A]->+(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`x`) WHERE (elementId(`x`) = rlc_id4) AND (x.key > 2) RETURN `a`, `x` }  RETURN a.key, count(DISTINCT x) AS n, min(x.name) AS first

// answer: both-ends-inside-the-test
UNWIND $keys AS k RETURN k, EXISTS { (:N {key: $s})-[:A|B*]->(:N {key: k}) } AS flows;
//> rule: answer_match
//> probe: UNWIND $keys AS k CALL (*) { MATCH (`rlc_node1`:N {key: $s}) MATCH (`rlc_node2`:N {key: k})  RETURN [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends4 } WITH rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 20001 RETURN collect(rlc_ends4)
//> rewritten: UNWIND $keys AS k RETURN k,  EXISTS { MATCH (`rlc_node1`:N {key: $s}) MATCH (`rlc_node2`:N {key: k})  WITH * SKIP 0 WHERE (CASE coalesce($rlc_answer3[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer3.fuse) WHEN true THEN true WHEN false THEN false ELSE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A|B*]->(`rlc_node2`) } END) }  AS flows

// answer: open-end-inside-the-test
MATCH (a:N) WHERE EXISTS { (a)-[:A*]->(x:M) WHERE x.key <> $t } RETURN a.key;
//> rule: answer_match
//> probe: MATCH (a:N) WHERE  true  CALL (*) { MATCH (`a`)  RETURN [elementId(`a`)] AS rlc_ends2 } WITH rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (a:N) WHERE  true WITH * SKIP 0 WHERE  EXISTS { MATCH (`a`) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`a`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`x`:M) WHERE (elementId(`x`) = rlc_id4) AND (x.key <> $t) }   RETURN a.key

// answer: optional
MATCH (a:N) WHERE a.key IN $keys OPTIONAL MATCH (a)-[:B*]->(x:L) RETURN DISTINCT a.key, x.key;
//> rule: answer_match
//> probe: MATCH (a:N) WHERE a.key IN $keys MATCH (`a`)  WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (a:N) WHERE a.key IN $keys  OPTIONAL CALL (`a`) { MATCH (`a`) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`a`)-[:B*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`x`:L) WHERE (elementId(`x`) = rlc_id4) RETURN `x` }  RETURN DISTINCT a.key, x.key

// answer: hop-that-is-read
MATCH (:N {key: $s})-[:A*]->()-[r:B]->(x) RETURN DISTINCT r.w, x.key;
//> rule: answer_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 20001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`rlc_node2`) RETURN DISTINCT elementId(`rlc_node2`) } ELSE [rlc_id5 IN $rlc_answer3.lists[coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse)] | $rlc_answer3.prefix + toString(rlc_id5)] END AS rlc_id6 MATCH (`rlc_node2`) WHERE (elementId(`rlc_node2`) = rlc_id6) MATCH (`rlc_node2`)-[`r`:B]->(`x`) MATCH (`x`) RETURN `r`, `x` }  RETURN DISTINCT r.w, x.key

// answer: two-links
MATCH (:N {key: $s})-[:A*]->(m)-[:B*]->(x) RETURN DISTINCT m.key, x.key;
//> rule: answer_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> probe: MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) } ELSE [rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id4)] END AS rlc_id5 MATCH (`m`) WHERE (elementId(`m`) = rlc_id5)  WITH [elementId(`m`)] AS rlc_ends7 LIMIT 1000000 WITH DISTINCT rlc_ends7 LIMIT 20001 RETURN collect(rlc_ends7)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) } ELSE [rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id4)] END AS rlc_id5 MATCH (`m`) WHERE (elementId(`m`) = rlc_id5) UNWIND CASE WHEN coalesce($rlc_answer6.of[elementId(`m`)], 1 / $rlc_answer6.fuse) IS NULL THEN COLLECT { MATCH (`m`)-[:B*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id8 IN $rlc_answer6.lists[coalesce($rlc_answer6.of[elementId(`m`)], 1 / $rlc_answer6.fuse)] | $rlc_answer6.prefix + toString(rlc_id8)] END AS rlc_id9 MATCH (`x`) WHERE (elementId(`x`) = rlc_id9) RETURN `m`, `x` }  RETURN DISTINCT m.key, x.key

// answer: star
MATCH (a:N {key: $s})-[:A*]->(x) WITH DISTINCT * RETURN *;
//> rule: answer_match
//> probe: MATCH (`a`:N {key: $s})  WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: CALL () { MATCH (`a`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`a`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`x`) WHERE (elementId(`x`) = rlc_id4) RETURN `a`, `x` }  WITH DISTINCT * RETURN *

// answer: the-same-type-twice
MATCH (:N {key: $s})(()-[:A]->()-[:A]->())+(x) RETURN DISTINCT x.key;
//> rule: answer_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)(()-[:A]->()-[:A]->())+(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id4)] + COLLECT { UNWIND [rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id6)] AS rlc_id5 MATCH (`x`) WHERE elementId(`x`) = rlc_id5 WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)(()-[:A]->()-[:A]->())+(`x`) } RETURN rlc_id5 } END AS rlc_id7 MATCH (`x`) WHERE (elementId(`x`) = rlc_id7) RETURN `x` }  RETURN DISTINCT x.key

// answer: undirected-back-to-the-start
MATCH (:N {key: $s})-[:B|C*]-(x) RETURN DISTINCT x.key;
//> rule: answer_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)-[:B|C*]-(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id4)] + COLLECT { UNWIND [rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id6)] AS rlc_id5 MATCH (`x`) WHERE elementId(`x`) = rlc_id5 WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:B|C*]-(`x`) } RETURN rlc_id5 } END AS rlc_id7 MATCH (`x`) WHERE (elementId(`x`) = rlc_id7) RETURN `x` }  RETURN DISTINCT x.key

// answer: hop-that-shares-a-type-with-the-repeat
MATCH (:N {key: $s})-[:A]->()-[:A*]->(x) RETURN DISTINCT x.key;
//> rule: answer_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)-[:A]->()-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id4)] + COLLECT { UNWIND [rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id6)] AS rlc_id5 MATCH (`x`) WHERE elementId(`x`) = rlc_id5 WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A]->()-[:A*]->(`x`) } RETURN rlc_id5 } END AS rlc_id7 MATCH (`x`) WHERE (elementId(`x`) = rlc_id7) RETURN `x` }  RETURN DISTINCT x.key

// answer: lower-bound
MATCH (:N {key: $s})-[:A|B*3..5]->(x) RETURN DISTINCT x.key;
//> rule: answer_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)-[:A|B]->{3,5}(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id4)] + COLLECT { UNWIND [rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id6)] AS rlc_id5 MATCH (`x`) WHERE elementId(`x`) = rlc_id5 WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A|B]->{3,5}(`x`) } RETURN rlc_id5 } END AS rlc_id7 MATCH (`x`) WHERE (elementId(`x`) = rlc_id7) RETURN `x` }  RETURN DISTINCT x.key

// answer: a-comprehension-that-is-only-searched
MATCH (s:N {key: $s}) RETURN $t IN [(s)-[:A*]->(x) WHERE x <> s | x.key], all(y IN [(s)-[:B*]->(x) | x] WHERE y:L);
//> rule: answer_match
//> probe: MATCH (s:N {key: $s}) CALL (*) { MATCH (`s`)  RETURN [elementId(`s`)] AS rlc_ends2 } WITH rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rule: answer_match
//> probe: MATCH (s:N {key: $s}) CALL (*) { MATCH (`s`)  RETURN [elementId(`s`)] AS rlc_ends6 } WITH rlc_ends6 LIMIT 1000000 WITH DISTINCT rlc_ends6 LIMIT 20001 RETURN collect(rlc_ends6)
//> rewritten: MATCH (s:N {key: $s}) RETURN $t IN  COLLECT {  CALL (`s`) { MATCH (`s`) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`s`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`x`) WHERE (elementId(`x`) = rlc_id4) AND (x <> s) RETURN `x` }  RETURN x.key }  AS `$t IN [(s)-[:A*]->(x) WHERE x <> s | x.key]` , all(y IN  COLLECT {  CALL (`s`) { MATCH (`s`) UNWIND CASE WHEN coalesce($rlc_answer5.of[elementId(`s`)], 1 / $rlc_answer5.fuse) IS NULL THEN COLLECT { MATCH (`s`)-[:B*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id7 IN $rlc_answer5.lists[coalesce($rlc_answer5.of[elementId(`s`)], 1 / $rlc_answer5.fuse)] | $rlc_answer5.prefix + toString(rlc_id7)] END AS rlc_id8 MATCH (`x`) WHERE (elementId(`x`) = rlc_id8) RETURN `x` }  RETURN x }  WHERE y:L) AS `all(y IN [(s)-[:B*]->(x) | x] WHERE y:L)`

// answer: a-collection-that-is-only-searched
MATCH (s:N {key: $s}) RETURN $t IN COLLECT { MATCH (s)-[:A*]->(x) RETURN x.key } AS found;
//> rule: answer_match
//> probe: MATCH (s:N {key: $s}) CALL (*) { MATCH (`s`)  RETURN [elementId(`s`)] AS rlc_ends2 } WITH rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (s:N {key: $s}) RETURN $t IN COLLECT {  CALL (`s`) { MATCH (`s`) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`s`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`x`) WHERE (elementId(`x`) = rlc_id4) RETURN `x` }  RETURN x.key } AS found

// answer: a-count-that-is-tested-later
MATCH (s:N {key: $s}), (t:L) OPTIONAL MATCH p = (s)-[:A*]->(t) WITH t, count(p) AS n WHERE n > 0 RETURN t.key, n >= 1;
//> rule: answer_match
//> probe: MATCH (s:N {key: $s}), (t:L) MATCH (`s`), (`t`)  WITH [elementId(`s`), elementId(`t`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (s:N {key: $s}), (t:L)  OPTIONAL CALL (`s`, `t`) { MATCH (`s`), (`t`)  WITH * SKIP 0 WHERE (CASE coalesce($rlc_answer1[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.fuse) WHEN true THEN true WHEN false THEN false ELSE EXISTS { MATCH SHORTEST 1 (`s`)-[:A*]->(`t`) } END) WITH *, true AS `p` RETURN `p` }  WITH t, count(p) AS n WHERE n > 0 RETURN t.key, n >= 1

// answer: any-direction-any-type-bounds
MATCH (:N {key: $s})-[:!A]-{2,4}(x) RETURN DISTINCT x.key;
//> rule: answer_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)-[:!A]-{2,4}(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id4)] + COLLECT { UNWIND [rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id6)] AS rlc_id5 MATCH (`x`) WHERE elementId(`x`) = rlc_id5 WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:!A]-{2,4}(`x`) } RETURN rlc_id5 } END AS rlc_id7 MATCH (`x`) WHERE (elementId(`x`) = rlc_id7) RETURN `x` }  RETURN DISTINCT x.key

// answer: set-to-set-and-cycles
MATCH (x:L)-[:A*]->(y:M)-[:B*0..]->(x) RETURN DISTINCT x.key, y.key;
//> rule: answer_match
//> probe: MATCH (`x`:L), (`x`)  WITH [elementId(`x`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> probe: MATCH (`x`:L), (`x`) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`x`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`x`)-[:A*]->(`y`) RETURN DISTINCT elementId(`y`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`x`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`y`:M) WHERE (elementId(`y`) = rlc_id4)  WITH [elementId(`y`), elementId(`x`)] AS rlc_ends6 LIMIT 1000000 WITH DISTINCT rlc_ends6 LIMIT 20001 RETURN collect(rlc_ends6)
//> rewritten: CALL () { MATCH (`x`:L), (`x`) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`x`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`x`)-[:A*]->(`y`) RETURN DISTINCT elementId(`y`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`x`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`y`:M) WHERE (elementId(`y`) = rlc_id4)  WITH * SKIP 0 WHERE (CASE coalesce($rlc_answer5[elementId(`y`)][elementId(`x`)], 1 / $rlc_answer5.fuse) WHEN true THEN true WHEN false THEN false ELSE EXISTS { MATCH SHORTEST 1 (`y`)-[:B*0..]->(`x`) } END) RETURN `x`, `y` }  RETURN DISTINCT x.key, y.key

// answer: union-any-limit-1-or-count-0
MATCH ANY (:N {key: $s})-[:A]->+(x) RETURN count(x);
//> rule: answer_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) UNWIND CASE WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) IS NULL THEN COLLECT { MATCH (`rlc_node1`)-[:A]->+(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse)] | $rlc_answer2.prefix + toString(rlc_id4)] END AS rlc_id5 MATCH (`x`) WHERE (elementId(`x`) = rlc_id5) RETURN `x` }  RETURN count(x)

// answer: a-list-that-is-only-tested-or-searched
MATCH (s:N {key: $s}) RETURN $t IN [(s)-[:A|B*]->(x) | x.key];
//> rule: answer_match
//> probe: MATCH (s:N {key: $s}) CALL (*) { MATCH (`s`)  RETURN [elementId(`s`)] AS rlc_ends2 } WITH rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (s:N {key: $s}) RETURN $t IN  COLLECT {  CALL (`s`) { MATCH (`s`) UNWIND CASE WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH (`s`)-[:A|B*]->(`x`) RETURN DISTINCT elementId(`x`) } ELSE [rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.fuse)] | $rlc_answer1.prefix + toString(rlc_id3)] END AS rlc_id4 MATCH (`x`) WHERE (elementId(`x`) = rlc_id4) RETURN `x` }  RETURN x.key }  AS `$t IN [(s)-[:A|B*]->(x) | x.key]`
