// answer: for
FOR k IN $keys MATCH (:N {key: k})-[:A|B*]->(x) RETURN DISTINCT k, x.key;

// answer: for-over-a-search
MATCH (a:N {key: $s}) FOR k IN COLLECT { MATCH (a)-[:A*]->(x) RETURN DISTINCT x.key } RETURN k;

// answer: for-reads-the-end
MATCH (:N {key: $s})-[:A|B*]->(x) FOR k IN [x.key, -1] RETURN DISTINCT k;

// answer: labeled
MATCH (:N {key: $s})-[:A|B*]->(x) WHERE x IS LABELED L|M RETURN count(DISTINCT x);

// answer: not-labeled
MATCH (:N {key: $s})-[:A|B*]->(x) WHERE x IS NOT LABELED L&!M RETURN count(DISTINCT x);

// answer: is-not
MATCH (a:N {key: $s}) RETURN EXISTS { (a)-[:A*]->(x) WHERE x IS NOT L } AS found;

// answer: interpolated-pin
MATCH (:N {name: s'n{$s}'})-[:A|B*]->(x) RETURN DISTINCT s"{x.key}: {s'\{{x.name}\}'}";

// answer: interpolation-reads-the-start
MATCH (a:N)-[:A|B*]->(x) WHERE a.key IN $keys RETURN DISTINCT x.key, s'from {a.key}' AS origin;

// answer: search-inside-a-string
MATCH (a:N {key: $s}), (b:N {key: $t}) RETURN s'linked: {EXISTS { (a)-[:A|B*]->(b) }}';

// answer: distinct-count-inside-a-string
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN s'{count(DISTINCT x)} ends';

// answer: count-inside-a-string
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN s'{count(x)} paths';

// answer: rows-of-strings
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN s'{x.key}';

// answer: group-merges-rows
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN x.key % 2 GROUP BY x;

// answer: group-by-all
MATCH (a:N)-[:A|B*]->(x) WHERE a.key IN $keys RETURN a.key, count(DISTINCT x) GROUP BY ALL;

// answer: group-by-an-alias
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN x.key % 2 AS odd, max(x.key) GROUP BY odd;

// answer: group-by-a-start-that-is-not-returned
MATCH (a:N)-[:A|B*]->(x) WHERE a.key IN $keys RETURN count(DISTINCT x) GROUP BY a;

// answer: group-by-nothing
MATCH (:N {key: $s})-[:A*]->(x) RETURN count(DISTINCT x) GROUP BY ();

// answer: group-by-a-constant
MATCH (:N {key: $s})-[:A*]->(x) RETURN count(DISTINCT x) GROUP BY $t;

// answer: group-by-a-star
MATCH (a:N {key: $s})-[:A|B*]->(x) WITH * GROUP BY a, x RETURN count(*);

// answer: group-before-the-search
FOR k IN $keys MATCH (a:N {key: k / 2}) WITH a GROUP BY a RETURN a.key, EXISTS { (a)-[:A*]->(:N {key: $t}) };

// answer: search-as-a-key
MATCH (a:N), (b:N {key: $t}) RETURN count(*) GROUP BY EXISTS { (a)-[:A|B*]->(b) };

// answer: search-after-the-keys
MATCH (a:N)--(), (b:N {key: $t}) WITH a, b GROUP BY a, b WHERE count(*) > 2 AND EXISTS { (a)-[:A*]->(b) } RETURN a.key;

// database: search-beside-an-aggregate
MATCH (a:N)--(), (b:N {key: $t}) WITH a, b GROUP BY a, b WHERE count(*) > 4 OR EXISTS { (a)-[:A*]->(b) } RETURN a.key;

// answer: group-counts-in-where
MATCH (:N {key: $s})-[:A|B*]->(x) WITH x GROUP BY x WHERE count(*) > 1 RETURN x.key;

// answer: group-counts-in-order
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN x.key GROUP BY x ORDER BY count(*), x.key;

// witness: group-by-the-path
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key GROUP BY x, p;

// witness: least-length-of-each-group
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN min(length(p)) GROUP BY x;

// answer: least-length-by-length
MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN min(length(p)) GROUP BY x, length(p);

// answer: greatest-length-in-where
MATCH p = (:N {key: $s})-[:A|B*]->(x) WITH min(length(p)) AS least GROUP BY x WHERE max(length(p)) > 2 RETURN least;

// witness: group-by-a-shortest-length
MATCH p = SHORTEST 1 (:N {key: $s})-[:A|B]->+(x) RETURN length(p), count(*) GROUP BY length(p);
