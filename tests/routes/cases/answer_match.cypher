// answer: distinct-targets
MATCH (:N {key: $s})(()-[:A]->()-[:B]->())+(x) RETURN DISTINCT x.key;

// answer: distinct-sources
MATCH (x)-[:A*]->(:N {key: $t}) RETURN DISTINCT x;

// answer: count
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN count(DISTINCT x);

// answer: count-with-the-start
MATCH (:N {key: $s})<-[:A*0..]-(x:L) RETURN count(DISTINCT x) AS n;

// answer: pinned-in-where
MATCH (a:N)-[:A]->+(x) WHERE a.key IN $keys AND x.key > 2 RETURN a.key, count(DISTINCT x) AS n, min(x.name) AS first;

// answer: both-ends-inside-the-test
UNWIND $keys AS k RETURN k, EXISTS { (:N {key: $s})-[:A|B*]->(:N {key: k}) } AS flows;

// answer: open-end-inside-the-test
MATCH (a:N) WHERE EXISTS { (a)-[:A*]->(x:M) WHERE x.key <> $t } RETURN a.key;

// answer: optional
MATCH (a:N) WHERE a.key IN $keys OPTIONAL MATCH (a)-[:B*]->(x:L) RETURN DISTINCT a.key, x.key;

// answer: hop-that-is-read
MATCH (:N {key: $s})-[:A*]->()-[r:B]->(x) RETURN DISTINCT r.w, x.key;

// answer: two-links
MATCH (:N {key: $s})-[:A*]->(m)-[:B*]->(x) RETURN DISTINCT m.key, x.key;

// answer: labels-on-the-way
MATCH (:N {key: $s})(()-[:A|B]->(:L|M))+(x) RETURN DISTINCT x.key;

// answer: union
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key AS key UNION MATCH (:N {key: $t})<-[:B*]-(x) RETURN x.key AS key;

// answer: star
MATCH (a:N {key: $s})-[:A*]->(x) WITH DISTINCT * RETURN *;

// answer: the-same-type-twice
MATCH (:N {key: $s})(()-[:A]->()-[:A]->())+(x) RETURN DISTINCT x.key;

// answer: undirected-back-to-the-start
MATCH (:N {key: $s})-[:B|C*]-(x) RETURN DISTINCT x.key;

// answer: hop-that-shares-a-type-with-the-repeat
MATCH (:N {key: $s})-[:A]->()-[:A*]->(x) RETURN DISTINCT x.key;

// answer: lower-bound
MATCH (:N {key: $s})-[:A|B*3..5]->(x) RETURN DISTINCT x.key;

// answer: a-star-that-only-passes-on
MATCH p = (:N {key: $s})-[r:A*]->(x) WITH *, x.key AS k RETURN DISTINCT k;

// answer: a-comprehension-that-is-only-searched
MATCH (s:N {key: $s}) RETURN $t IN [(s)-[:A*]->(x) WHERE x <> s | x.key], all(y IN [(s)-[:B*]->(x) | x] WHERE y:L);

// answer: a-collection-that-is-only-searched
MATCH (s:N {key: $s}) RETURN $t IN COLLECT { MATCH (s)-[:A*]->(x) RETURN x.key } AS found;

// answer: a-count-that-is-tested-later
MATCH (s:N {key: $s}), (t:L) OPTIONAL MATCH p = (s)-[:A*]->(t) WITH t, count(p) AS n WHERE n > 0 RETURN t.key, n >= 1;
