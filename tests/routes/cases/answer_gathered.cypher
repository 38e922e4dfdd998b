// answer: count-from-one
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN count(DISTINCT x);

// answer: count-from-several
MATCH (a:N)-[:A*]->(x:L) WHERE a.key IN $keys RETURN count(DISTINCT x) AS n, count(DISTINCT x) * 2 AS twice;

// answer: count-from-none
MATCH (a:N)-[:A*0..]->(x) WHERE a.key = $s + 5 RETURN count(DISTINCT x) AS n;

// answer: nodes-from-several
MATCH (x)-[:B*]->(a:N) WHERE a.key IN $keys AND NOT x.flag RETURN DISTINCT x.key;

// answer: starts-with-no-edges-of-the-type
MATCH (a:N)-[:C*0..]->(x) WHERE a.key IN $keys RETURN DISTINCT x.key;

// answer: starts-from-an-earlier-clause
UNWIND $keys AS k MATCH (a:N {key: k}) WITH a MATCH (a)-[:A*]->(x) RETURN max(x.key) AS highest;
