// answer: a-delete
MATCH (s:N {key: $s}) OPTIONAL MATCH (s)-[:A*]->(x) DETACH DELETE s, x RETURN count(DISTINCT x);
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x)
//>       Opaque DETACH DELETE s, x
//>         PathScan (s)-[:A*]->(x)
//>           - A+ from bound end to any end (seen)
//>           - reach trails for ends
//>           - start at s
//> probe:
//>   MATCH (s:N {key: $s})
//>   MATCH (`s`)
//>   WITH [elementId(`s`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (s:N {key: $s})
//>   OPTIONAL CALL (`s`) {
//>     MATCH (`s`)
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`s`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   DETACH DELETE s, x
//>   RETURN count(DISTINCT x)

// answer: a-merge
MATCH (s:N {key: $s})-[:A*]->(x) MERGE (s)-[:REACHES]->(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         Opaque MERGE (s)-[:REACHES]->(x)
//>           PathScan (s:N {key: $s})-[:A*]->(x)
//>             - A+ from pinned end (seen) to any end (seen)
//>             - reach trails for ends
//>             - start at s
//> probe:
//>   MATCH (`s`:N {key: $s})
//>   WITH [elementId(`s`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     MATCH (`s`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`s`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `s`, `x`
//>   }
//>   MERGE (s)-[:REACHES]->(x)
//>   RETURN DISTINCT x.key

// answer: a-count-that-is-renamed-and-tested
MATCH (:N {key: $s})-[:A*]->(:N {key: $t}) WITH count(*) AS paths WITH paths AS n RETURN n > 0;
//> plan:
//>   Output returned
//>     Project paths > 0
//>       Project paths AS n
//>         Aggregate count(*) AS paths
//>           PathScan (:N {key: $s})-[:A*]->(:N {key: $t})
//>             - A+ from pinned end to pinned end
//>             - reach trails for ends
//>             - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node2`:N {key: $t})
//>   WITH [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node2`:N {key: $t})
//>     WITH * SKIP 0
//>       WHERE (
//>         CASE
//>           coalesce($rlc_answer3[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer3.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A*]->(`rlc_node2`) }
//>         END
//>       )
//>     RETURN true AS rlc_matched5
//>   }
//>   WITH count(*) AS paths
//>   WITH paths AS n
//>   RETURN n > 0
