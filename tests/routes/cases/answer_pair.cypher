// answer: two-types-in-turn
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[:A]->()-[:B]->())+(b) } AS flows;

// answer: against-the-arrows
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { MATCH (a)(()<-[:B]-()<-[:A]-())*(b) } AS flows;

// answer: predicate
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:A*]->(b) RETURN b.key;

// answer: negated-predicate
MATCH (a:N {key: $s}), (b:N) WHERE NOT (a)<-[:A|B*]-(b) RETURN b.key;

// answer: column-with-no-alias
MATCH (a:N {key: $s}), (b:N) RETURN b.key, exists( (a)-[:A*0..]->(b) );

// answer: for-each-row
UNWIND $keys AS k MATCH (a:N {key: k}), (b:N {key: $t}) RETURN k, NOT EXISTS { (a)-[:A|C]->+(b) } AS apart;

// answer: null-end
MATCH (a:N {key: $s}) OPTIONAL MATCH (a)-[:C]->(b) RETURN b.key, EXISTS { (a)-[:A*0..]->(b) } AS flows;

// answer: back-to-itself
MATCH (a:N) WHERE EXISTS { (a)-[:A|B*]->(a) } RETURN a.key;

// answer: two-tests
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:A*]->(b) OR (b)-[:B*]->(a) RETURN b.key;

// answer: in-a-comprehension
MATCH (b:N) WITH collect(b) AS bs MATCH (a:N {key: $s}) RETURN size([b IN bs WHERE EXISTS { (a)-[:A*]->(b) }]) AS n;

// answer: in-the-order
MATCH (a:N {key: $s}), (b:N) RETURN b.key ORDER BY EXISTS { (a)-[:A*]->(b) }, b.key;

// answer: after-a-limit
MATCH (b:N) WITH b ORDER BY b.key DESC LIMIT 6 MATCH (a:N {key: $s}) WITH a, b WHERE (a)-[:A*]->(b) RETURN b.key;

// answer: names-like-ours
MATCH (rlc_ends2:N {key: $s}), (`rlc answer`:N) WHERE (rlc_ends2)-[:A*]->(`rlc answer`) RETURN *;

// answer: a-type-that-does-not-exist
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:Nothing*0..]->(b) RETURN b.key;

// answer: inside-count
MATCH (a:N {key: $s}) RETURN COUNT { (b:N) WHERE (a)-[:A*]->(b) } AS n;

// answer: inside-call
MATCH (a:N {key: $s}) CALL { WITH a MATCH (b:N) WHERE (a)-[:A*]->(b) RETURN b } RETURN b.key;

// answer: inside-call-that-imports-nothing
MATCH (a:N {key: $t}) CALL { MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:A*]->(b) RETURN b } RETURN a.key, b.key;

// answer: with-comments
MATCH (a:N {key: $s}), /* ; */ (b:N) // the other end
WHERE (a)-[:A /* any number */ *]->(b) // linked
RETURN b.key;

// database: after-a-random-choice
MATCH (a:N {key: $s}), (b:N) WITH a, b WHERE rand() < 2 RETURN b.key, EXISTS { (a)-[:A*]->(b) } AS flows;

// answer: there-and-back-by-one-relationship
MATCH (a:N) RETURN a.key, EXISTS { (a)(()-[:A]->()<-[:A]-())+(a) } AS returns;

// answer: count-compared-with-zero
MATCH (a:N {key: $s}), (b:N) WHERE COUNT { (a)-[:A*2..]->(b) } > 0 RETURN b.key;

// answer: comprehension-that-shadows-a-node
MATCH (a:N {key: $s}), (b:N {key: $t}) RETURN [b IN [a, b] WHERE (a)-[:A|B*]->(b) | b.key] AS keys;

// answer: a-comprehension-that-is-only-tested
MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN size([(s)-[:A*]->(t) | 1]) > 0, isEmpty([p = (t)-[:A*]->(s) | p]);

// answer: a-comprehension-in-a-filter
MATCH (s:N {key: $s}), (x:L) WHERE size([(s)-[:A*]->(x) | x]) = 0 RETURN x.key;
