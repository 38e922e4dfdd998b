// database: a-row-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key;

// database: paths-counted
MATCH (:N {key: $s})-[:A*]->(x) RETURN count(x);

// database: paths-read
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN DISTINCT length(p);

// database: walk-that-is-no-trail
MATCH (:N {key: $s})(()-[:A]->()-[:A]->())+(x) RETURN DISTINCT x.key;

// database: no-repeat
MATCH (:N {key: $s})-[:A]->(x) RETURN DISTINCT x.key, '(a)-[:A*]->(b)' AS text;
