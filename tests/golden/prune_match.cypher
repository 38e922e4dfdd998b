// prune: a-row-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key;
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH (`rlc_node1` :N {key: $s})-[:A*]->(x) RETURN `x` }  RETURN x.key

// prune: paths-counted
MATCH (a:N {key: $s}), (b:N) MATCH (a)-[:A|C*]->(b) RETURN b.key, count(*);
//> rule: prune_match
//> probe: MATCH (a:N {key: $s}), (b:N) MATCH (`a`), (`b`)  WITH [elementId(`a`), elementId(`b`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: MATCH (a:N {key: $s}), (b:N)  CALL (`a`, `b`) { MATCH (`a`), (`b`) WITH *, coalesce($rlc_answer1.open[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse) AS rlc_open3 WHERE coalesce(rlc_open3 = true, true) MATCH (a) (()-[:A|C]->(`rlc_node4` WHERE (rlc_open3 IS NULL OR coalesce($rlc_answer1.sets[0][toString(toInteger(substring(elementId(`rlc_node4`), $rlc_answer1.skip)) / 62)], 0) / $rlc_answer1.powers[toInteger(substring(elementId(`rlc_node4`), $rlc_answer1.skip)) % 62] % 2 = 1))){1,} (b) RETURN true AS rlc_matched5 }  RETURN b.key, count(*)

// prune: lengths-of-all-paths
MATCH p = (:N {key: $s})-[:A*]->(x:L) RETURN DISTINCT length(p);
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH p = (`rlc_node1` :N {key: $s}) (()-[:A]->(`rlc_node5` WHERE (rlc_open4 IS NULL OR coalesce($rlc_answer2.sets[0][toString(toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) / 62)], 0) / $rlc_answer2.powers[toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) % 62] % 2 = 1))){1,} (x:L) RETURN `p`, `x` }  RETURN DISTINCT length(p)

// prune: longest
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN max(length(p));
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH p = (`rlc_node1` :N {key: $s})-[:A*]->(x) RETURN `p`, `x` }  RETURN max(length(p))

// prune: limit-before-the-distinct
MATCH (:N {key: $s})-[:A*]->(x) WITH x ORDER BY x.key LIMIT 3 RETURN DISTINCT x.key;
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH (`rlc_node1` :N {key: $s})-[:A*]->(x) RETURN `x` }  WITH x ORDER BY x.key LIMIT 3 RETURN DISTINCT x.key

// prune: union-all
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key AS key UNION ALL RETURN -1 AS key;
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH (`rlc_node1` :N {key: $s})-[:A*]->(x) RETURN `x` }  RETURN x.key AS key UNION ALL RETURN -1 AS key

// prune: a-write-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) CREATE (y:New) RETURN count(DISTINCT y) AS made;
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH (`rlc_node1` :N {key: $s})-[:A*]->(x) RETURN `x` }  CREATE (y:New) RETURN count(DISTINCT y) AS made

// prune: two-shortest
MATCH (b:N) MATCH p = SHORTEST 2 (:N {key: $s})-[:A|B]->+(b) RETURN b.key, length(p);
//> rule: prune_match
//> probe: MATCH (b:N) MATCH (`rlc_node1`:N {key: $s}), (`b`)  WITH [elementId(`rlc_node1`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: MATCH (b:N)  CALL (`b`) { MATCH (`rlc_node1`:N {key: $s}), (`b`) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)][elementId(`b`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH p = SHORTEST 2 (`rlc_node1` :N {key: $s}) (()-[:A|B]->(`rlc_node5` WHERE (rlc_open4 IS NULL OR coalesce($rlc_answer2.sets[0][toString(toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) / 62)], 0) / $rlc_answer2.powers[toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) % 62] % 2 = 1))){1,} (b) RETURN `p` }  RETURN b.key, length(p)

// prune: longest-by-a-column-with-no-alias
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN length(p) ORDER BY `length(p)` DESC LIMIT 1;
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH p = (`rlc_node1` :N {key: $s})-[:A*]->(x) RETURN `p`, `x` }  RETURN length(p) ORDER BY `length(p)` DESC LIMIT 1

// prune: a-count-that-is-tested-and-read
MATCH (:N {key: $s})-[:A*]->(t:L) WITH t, count(*) AS n WHERE n > 0 RETURN t.key, n;
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH (`rlc_node1` :N {key: $s}) (()-[:A]->(`rlc_node5` WHERE (rlc_open4 IS NULL OR coalesce($rlc_answer2.sets[0][toString(toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) / 62)], 0) / $rlc_answer2.powers[toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) % 62] % 2 = 1))){1,} (t:L) RETURN `t` }  WITH t, count(*) AS n WHERE n > 0 RETURN t.key, n

// prune: a-least-length
MATCH p = (:N {key: $s})-[:A*]->(x:L) WHERE length(p) > 1 RETURN DISTINCT x.key;
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH p = (`rlc_node1` :N {key: $s}) (()-[:A]->(`rlc_node5` WHERE (rlc_open4 IS NULL OR coalesce($rlc_answer2.sets[0][toString(toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) / 62)], 0) / $rlc_answer2.powers[toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) % 62] % 2 = 1))){1,} (x:L) WHERE length(p) > 1 RETURN `p`, `x` }  RETURN DISTINCT x.key

// prune: a-bounded-length-that-is-returned
MATCH p = (:N {key: $s})-[:A*]->(x:L) WHERE length(p) <= 3 RETURN DISTINCT x.key, length(p);
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH p = (`rlc_node1` :N {key: $s}) (()-[:A]->(`rlc_node5` WHERE (rlc_open4 IS NULL OR coalesce($rlc_answer2.sets[0][toString(toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) / 62)], 0) / $rlc_answer2.powers[toInteger(substring(elementId(`rlc_node5`), $rlc_answer2.skip)) % 62] % 2 = 1))){1,} (x:L) WHERE length(p) <= 3 RETURN `p`, `x` }  RETURN DISTINCT x.key, length(p)

// prune: all-shortest-that-match-in-several-ways
MATCH p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN x.key, length(p);
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer2.open[elementId(`rlc_node1`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH p = ALL SHORTEST (`rlc_node1` :N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN `p`, `x` }  RETURN x.key, length(p)

// prune: every-path-or-a-row-for-each
MATCH p = (:N {key: $s})-[:A*]->(:L) RETURN p;
//> rule: prune_match
//> probe: MATCH (`rlc_node1`:N {key: $s})  WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000 WITH DISTINCT rlc_ends4 LIMIT 20001 RETURN collect(rlc_ends4)
//> rewritten: CALL () { MATCH (`rlc_node1`:N {key: $s}) WITH *, coalesce($rlc_answer3.open[elementId(`rlc_node1`)], 1 / $rlc_answer3.fuse) AS rlc_open5 WHERE coalesce(rlc_open5 = true, true) MATCH p = (`rlc_node1` :N {key: $s}) (()-[:A]->(`rlc_node6` WHERE (rlc_open5 IS NULL OR coalesce($rlc_answer3.sets[0][toString(toInteger(substring(elementId(`rlc_node6`), $rlc_answer3.skip)) / 62)], 0) / $rlc_answer3.powers[toInteger(substring(elementId(`rlc_node6`), $rlc_answer3.skip)) % 62] % 2 = 1))){1,} (:L) RETURN `p` }  RETURN p

// prune: two-parts-that-may-need-one-relationship
MATCH (x)-[:A*]->(t:N {key: $t}), (y)-[:A]->(t) RETURN DISTINCT x.key, y.key;
//> rule: prune_match
//> probe: MATCH (`t`:N {key: $t}), (`t`)  WITH [elementId(`t`)] AS rlc_ends3 LIMIT 1000000 WITH DISTINCT rlc_ends3 LIMIT 20001 RETURN collect(rlc_ends3)
//> rewritten: CALL () { MATCH (`t`:N {key: $t}), (`t`) WITH *, coalesce($rlc_answer2.open[elementId(`t`)], 1 / $rlc_answer2.fuse) AS rlc_open4 WHERE coalesce(rlc_open4 = true, true) MATCH (x)-[:A*]->(t:N {key: $t}), (y)-[:A]->(t) RETURN `t`, `x`, `y` }  RETURN DISTINCT x.key, y.key
