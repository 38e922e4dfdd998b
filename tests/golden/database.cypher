// database: no-repeat
MATCH (:N {key: $s})-[:A]->(x) RETURN DISTINCT x.key, '(a)-[:A*]->(b)' AS text;
//> reason: the statement has no repeated pattern

// database: planner-hint
MATCH (a:N {key: $s})-[:A*]->(x) USING SCAN a:N RETURN DISTINCT x.key;
//> reason: the MATCH has a hint for Neo4j's planner; take it out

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
//> reason: a selector or a mode speaks of a path whose inner nodes or relationships are read; read them from the path

// database: optional-quantified-path-that-is-read
MATCH (a:N {key: $s}) OPTIONAL MATCH p = (a)(()-[:A]->()-[:B]->())+(x:N) WHERE x.key IN $keys RETURN a.key, min(length(p));
//> reason: under OPTIONAL MATCH, Neo4j may give an empty path for none; use OPTIONAL CALL

// database: all-shortest-undirected-to-itself
MATCH p = ALL SHORTEST (a:N {key: $s})-[:A*]-(a) RETURN a.key, length(p);
//> plan:
//>   Output returned
//>     Project a.key, p.length
//>       PathScan p = ALL SHORTEST (a:N {key: $s})-[:A*]-(a)
//>         - (A|^A)+ from pinned end (seen) to pinned end (seen)
//>         - enumerate trails for ends, length, count
//>         - shortest lengths for each pair: 1
//>         - start at a
//> probe:
//>   MATCH (`a`:N {key: $s}), (`a`)
//>   WITH [elementId(`a`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s}), (`a`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`a`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `p` = ALL SHORTEST (`a`)-[:A*]-(`a`)
//>       RETURN [length(`p`), 1] AS rlc_row1
//>     }
//>     WITH *, {length: rlc_row1[0]} AS `p`
//>     UNWIND range(1, rlc_row1[1]) AS rlc_copy8
//>     RETURN `a`, `p`
//>   }
//>   RETURN a.key, (`p`.length) AS `length(p)`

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

// database: a-pattern-after-a-write-a-procedure-or-rand
MATCH (s:N {key: $s}) SET s.seen = true WITH s MATCH (s)-[:A*]->(x) RETURN DISTINCT x.key;
//> reason: the pattern comes after SET, which must not run twice

// database: no-repeat-in-the-manual
MATCH (:N {key: $s})-[:A]->()-[:B]->(x) RETURN x.key;
//> reason: the statement has no repeated pattern
