// database: no-end-is-pinned
MATCH (a:L)-[:C*]->(x) RETURN a.key, x.key;
//> reason: the result has one row for each path; add DISTINCT

// database: no-repeat
MATCH (:N {key: $s})-[:A]->(x) RETURN DISTINCT x.key, '(a)-[:A*]->(b)' AS text;
//> reason: the statement has no repeated pattern

// database: pattern-comprehension
MATCH (a:N {key: $s}) RETURN size([(a)-[:A*]->(x) | x.key]) AS paths;
//> reason: the repeated pattern stands where the rewriter does not reach; move it to a MATCH or EXISTS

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
//> reason: the selector chooses among paths whose inner nodes or relationships are read

// database: optional-quantified-path-that-is-read
MATCH (a:N {key: $s}) OPTIONAL MATCH p = (a)(()-[:A]->()-[:B]->())+(x:N) WHERE x.key IN $keys RETURN a.key, min(length(p));
//> reason: under OPTIONAL MATCH, Neo4j may give an empty path for none; use OPTIONAL CALL

// database: all-shortest-undirected-to-itself
MATCH p = ALL SHORTEST (a:N {key: $s})-[:A*]-(a) RETURN a.key, length(p);
//> rule: witness_match
//> probe: MATCH (`a`:N {key: $s}), (`a`)  WITH [elementId(`a`), elementId(`a`)] AS rlc_ends2 LIMIT 1000000 WITH DISTINCT rlc_ends2 LIMIT 20001 RETURN collect(rlc_ends2)
//> rewritten: CALL () { MATCH (`a`:N {key: $s}), (`a`) UNWIND CASE WHEN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`a`)], 1 / $rlc_answer1.fuse) IS NULL THEN COLLECT { MATCH rlc_path5 = ALL SHORTEST (`a`)-[:A*]-(`a`) RETURN [elementId(`a`), length(rlc_path5)] } ELSE [rlc_found3 IN coalesce($rlc_answer1.paths[elementId(`a`)][elementId(`a`)], 1 / $rlc_answer1.fuse) | [$rlc_answer1.prefix + toString(rlc_found3[0]), rlc_found3[1]]] END AS rlc_row7 WITH *, rlc_row7[1] AS `p` RETURN `a`, `p` }  RETURN a.key,  (p)  AS `length(p)`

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
//> reason: Neo4j may run the condition's shortestPath() before the pattern, and fail on one node twice

// database: what-would-be-pruned-with-neither-end-of-the-repeat-pinned
MATCH p = (:L)-[:C*]->() RETURN p;
//> reason: the statement reads the paths, through `p`; return their ends alone

// database: a-comprehension-that-is-read-whole-or-shortestpath-as-an-expression
MATCH (s:N {key: $s}) RETURN size([(s)-[:A*]->(x) | x]);
//> reason: the repeated pattern stands where the rewriter does not reach; move it to a MATCH or EXISTS

// database: a-pattern-after-a-write-a-procedure-or-rand
MATCH (s:N {key: $s}) SET s.seen = true WITH s MATCH (s)-[:A*]->(x) RETURN DISTINCT x.key;
//> reason: the pattern comes after SET, which must not run twice

// database: no-repeat-in-the-manual
MATCH (:N {key: $s})-[:A]->()-[:B]->(x) RETURN x.key;
//> reason: the statement has no repeated pattern
