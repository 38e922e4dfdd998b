// witness: length-of-a-pair
MATCH p = SHORTEST 1 (:N {key: $s})-[:A|B]->+(:N {key: $t}) RETURN length(p);

// witness: all-shortest-with-their-properties
MATCH p = ALL SHORTEST (:N {key: $s})-[:A|B]->+(x) RETURN p;

// witness: all-shortest-towards-the-pinned-end
MATCH p = ALL SHORTEST (x:L)-[:A|B]->+(:N {key: $t}) RETURN p;

// witness: all-shortest-undirected
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH p = allShortestPaths((a)-[:A|C*]-(b)) RETURN p;

// witness: list-of-relationships
MATCH (a:N {key: $s}), (b:N) WHERE a <> b MATCH allShortestPaths((a)-[steps:A|B*]->(b)) RETURN steps;

// witness: empty-path
MATCH p = ALL SHORTEST (:N {key: $s})-[:C]->*(x) RETURN p;

// witness: trail-that-is-longer-than-the-walk
MATCH p = SHORTEST 1 (:N {key: $s})(()-[:A]->()-[:A]->())+(x) RETURN x.key, length(p);

// witness: least-length
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, min(length(p));

// witness: nearest
MATCH p = (:N {key: $s})-[:A|B*]->(:M) RETURN length(p) AS hops ORDER BY hops LIMIT 1;

// witness: optional
MATCH (a:N {key: $s}), (b:N) WHERE a <> b OPTIONAL MATCH p = shortestPath((a)-[:A*]->(b)) RETURN b.key, length(p);

// witness: function-that-allows-the-empty-path
MATCH (a:N {key: $s}), (b:N) MATCH p = shortestPath((a)-[:A*0..]->(b)) RETURN b.key, length(p);

// witness: ordered-by-the-least-length
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN x.key, min(length(p)) ORDER BY min(length(p)), x.key;

// witness: nearest-with-a-second-key
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, length(p) ORDER BY length(p), x.key LIMIT 1;

// witness: a-path-hidden-beside-a-star
MATCH q = (s:N {key: $s}) MATCH p = SHORTEST 1 (s)-[:A]->+(x) WITH *, q AS p RETURN x.key, length(p);

// witness: a-bound-that-is-a-parameter
MATCH p = (:N {key: $s})-[:A|B*]->(x) WHERE length(p) <= $t RETURN DISTINCT x.key;

// witness: a-bound-on-the-steps-in-a-test
MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN EXISTS { (s)-[r:A|B*]->(t) WHERE 3 > size(r) } AS near;

// witness: other-spellings-of-the-length
MATCH p = (:N {key: $s})-[r:A*]->(x) RETURN x.key, min(size(r)), min(size(nodes(p))), min(size(relationships(p)));

// witness: distinct-paths-that-match-in-several-ways
MATCH p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN DISTINCT p;

// witness: all-shortest-over-two-repeats
MATCH p = ALL SHORTEST (:N {key: $s})-[:A]->*()-[:B]->*(x) RETURN p;

// witness: ends-that-neo4j-may-filter-after-the-search
MATCH (p:N) WHERE p.key = $s MATCH (r:N {key: $s + 1}) WITH * WHERE NOT EXISTS { MATCH a = shortestPath((r)-[:A*]->(p)) WHERE p:L }
UNWIND [1, 2] AS y RETURN r.key, y;
