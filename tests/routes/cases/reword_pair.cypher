// reword: two-types-in-turn
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[:A]->()-[:B]->())+(b) };

// reword: negated-predicate
MATCH (a:N {key: $s}), (b:N) WHERE NOT (a)<-[:A|B*0..]-(b) RETURN b.key;

// reword: null-end
MATCH (a:N {key: $s}) OPTIONAL MATCH (a)-[:C]->(b) RETURN b.key, EXISTS { (a)-[:A*0..]->(b) } AS flows;

// reword: back-to-itself
MATCH (a:N) WHERE EXISTS { (a)-[:A|B*]->(a) } RETURN a.key;

// reword: both-ends-inside-the-test
UNWIND $keys AS k RETURN k, EXISTS { (:N {key: $s})-[:A|B*]->(:N {key: k}) } AS flows;

// reword: walk-that-is-no-trail
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[:A]->()-[:A]->())+(b) } AS flows;

// reword: undirected
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)-[:C*]-(b) } AS flows;

// database: open-end
MATCH (:N {key: $s})-[:A*]->(x) RETURN DISTINCT x.key;

// reword: lower-bound-that-a-shorter-path-misses
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)-[:A*2..3]->(b) } AS flows;

// reword: condition-that-fails-for-a-node-with-no-edges
MATCH (:N {key: $s})-[:A*]->(b) WHERE b.key IN range(0, 9) AND 10 / (9 - b.key) > 1 RETURN DISTINCT b.key;
