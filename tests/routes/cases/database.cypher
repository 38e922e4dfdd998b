// database: no-end-is-pinned
MATCH (a:L)-[:C*]->(x) RETURN a.key, x.key;

// database: no-repeat
MATCH (:N {key: $s})-[:A]->(x) RETURN DISTINCT x.key, '(a)-[:A*]->(b)' AS text;

// database: pattern-comprehension
MATCH (a:N {key: $s}) RETURN size([(a)-[:A*]->(x) | x.key]) AS paths;

// database: planner-hint
MATCH (a:N {key: $s})-[:A*]->(x) USING SCAN a:N RETURN DISTINCT x.key;

// database: after-a-write
MATCH (a:N {key: $s}), (b:N {key: $t}) CREATE (a)-[:C]->(b) WITH a MATCH (a)-[:C*]->(x) RETURN DISTINCT x.key;

// database: after-a-procedure
CALL db.ping() YIELD success MATCH (:N {key: $s})-[:A*]->(x) RETURN DISTINCT x.key;

// database: optional-selector-with-no-path
MATCH (m:N {key: $s}) OPTIONAL MATCH q = ANY (m)(()-[:B]->()-[:A]->(t)){9,}(x) RETURN m.key, x.key, length(q);

// database: selector-among-pinned-inner-nodes
MATCH p = SHORTEST 1 (:N {key: $s})-[:A|C]->+(m WHERE m.key IN $keys)-[:A|B]->+(t) RETURN count(*);

// database: optional-quantified-path-that-is-read
MATCH (a:N {key: $s}) OPTIONAL MATCH p = (a)(()-[:A]->()-[:B]->())+(x:N) WHERE x.key IN $keys RETURN a.key, min(length(p));

// database: all-shortest-undirected-to-itself
MATCH p = ALL SHORTEST (a:N {key: $s})-[:A*]-(a) RETURN a.key, length(p);

// database: an-order-that-repeats-an-item
MATCH (a:N), (t:N {key: $t}) WHERE a.key <= $s
RETURN DISTINCT COUNT { (a)-[:A*]->(t) } > 0 AS linked ORDER BY COUNT { (a)-[:A*]->(t) } > 0 DESC;

// database: a-condition-that-repeats-an-item
MATCH (a:N {key: $s}) WITH DISTINCT isEmpty([(a)-[:A*]->(b) | b]) AS alone WHERE isEmpty([(a)-[:A*]->(b) | b]) RETURN alone;

// database: a-selector-over-an-old-lower-bound
MATCH p = ALL SHORTEST (a:N {key: $s})-[:B*2..12]->(a) RETURN min(length(p));

// database: the-next-match-filters-a-shortest-path
MATCH p = allShortestPaths((a:N {key: $s})-[:A|B*]->(x:L)) WHERE a <> x
MATCH (a)-[:A*0..]->(y) WHERE length(p) IN $keys RETURN DISTINCT x.key, y.key;

// database: a-shortest-path-in-the-condition
MATCH (a:N {key: $s})-[:A|B*]->(x) WHERE length(shortestPath((a)-[*0..]-(x))) > 0 RETURN DISTINCT x.key;
