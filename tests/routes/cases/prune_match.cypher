// prune: a-row-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key;

// prune: paths-counted
MATCH (a:N {key: $s}), (b:N) MATCH (a)-[:A|C*]->(b) RETURN b.key, count(*);

// prune: lengths-of-all-paths
MATCH p = (:N {key: $s})-[:A*]->(x:L) RETURN DISTINCT length(p);

// prune: longest
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN max(length(p));

// prune: limit-before-the-distinct
MATCH (:N {key: $s})-[:A*]->(x) WITH x ORDER BY x.key LIMIT 3 RETURN DISTINCT x.key;

// prune: union-all
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key AS key UNION ALL RETURN -1 AS key;

// prune: a-write-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) CREATE (y:New) RETURN count(DISTINCT y) AS made;

// prune: steps-filtered-by-property
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[r:A|B]->() WHERE r.w > 2)+(b) } AS flows;

// prune: two-shortest
MATCH (b:N) MATCH p = SHORTEST 2 (:N {key: $s})-[:A|B]->+(b) RETURN b.key, length(p);

// answer: test-inside-a-pruned-test
MATCH (a:N {key: $t}), (b:N) WHERE EXISTS { (a)(()-[r:A]->() WHERE r.w > 1)+(b) WHERE EXISTS { (b)-[:B*]->(:L) } }
RETURN b.key;

// prune: longest-by-a-column-with-no-alias
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN length(p) ORDER BY `length(p)` DESC LIMIT 1;

// prune: a-count-that-is-tested-and-read
MATCH (:N {key: $s})-[:A*]->(t:L) WITH t, count(*) AS n WHERE n > 0 RETURN t.key, n;

// prune: a-least-length
MATCH p = (:N {key: $s})-[:A*]->(x:L) WHERE length(p) > 1 RETURN DISTINCT x.key;

// prune: a-bounded-length-that-is-returned
MATCH p = (:N {key: $s})-[:A*]->(x:L) WHERE length(p) <= 3 RETURN DISTINCT x.key, length(p);

// prune: all-shortest-that-match-in-several-ways
MATCH p = ALL SHORTEST (:N {key: $s})-[:A*0..1]->()-[:A|B*]->(x) RETURN x.key, length(p);
