// reword: two-types-in-turn
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[:A]->()-[:B]->())+(b) };
//> rule: reword_pair
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key,
//>     EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A]->()-[:B]->())+(`b`) } AS `EXISTS { (a)(()-[:A]->()-[:B]->())+(b) }`

// reword: negated-predicate
MATCH (a:N {key: $s}), (b:N) WHERE NOT (a)<-[:A|B*0..]-(b) RETURN b.key;
//> rule: reword_pair
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE NOT EXISTS { MATCH SHORTEST 1 (`a`)<-[:A|B*0..]-(`b`) }
//>   RETURN b.key

// reword: null-end
MATCH (a:N {key: $s}) OPTIONAL MATCH (a)-[:C]->(b) RETURN b.key, EXISTS { (a)-[:A*0..]->(b) } AS flows;
//> rule: reword_pair
//> rewritten:
//>   MATCH (a:N {key: $s})
//>   OPTIONAL MATCH (a)-[:C]->(b)
//>   RETURN b.key, EXISTS { MATCH SHORTEST 1 (`a`)-[:A*0..]->(`b`) } AS flows

// reword: back-to-itself
MATCH (a:N) WHERE EXISTS { (a)-[:A|B*]->(a) } RETURN a.key;
//> rule: reword_pair
//> rewritten:
//>   MATCH (a:N) WHERE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|B*]->(`a`) }
//>   RETURN a.key

// reword: both-ends-inside-the-test
UNWIND $keys AS k RETURN k, EXISTS { (:N {key: $s})-[:A|B*]->(:N {key: k}) } AS flows;
//> rule: reword_pair
//> rewritten:
//>   UNWIND $keys AS k
//>   RETURN k,
//>     EXISTS {
//>       MATCH (`rlc_node1`:N {key: $s})
//>       MATCH (`rlc_node2`:N {key: k})
//>       WITH * SKIP 0 WHERE (EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A|B*]->(`rlc_node2`) })
//>     } AS flows

// reword: walk-that-is-no-trail
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[:A]->()-[:A]->())+(b) } AS flows;
//> rule: reword_pair
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key, EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A]->()-[:A]->())+(`b`) } AS flows

// reword: undirected
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)-[:C*]-(b) } AS flows;
//> rule: reword_pair
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key, EXISTS { MATCH SHORTEST 1 (`a`)-[:C*]-(`b`) } AS flows

// database: open-end
MATCH (:N {key: $s})-[:A*]->(x) RETURN DISTINCT x.key;
//> rule: answer_union
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH collect(DISTINCT `rlc_node1`) AS rlc_starts4
//>   UNWIND CASE
//>     WHEN size(rlc_starts4) = $rlc_answer2.count
//>       AND all(
//>         rlc_node5 IN rlc_starts4
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.fuse) IS NOT NULL
//>       )
//>       THEN [rlc_id6 IN $rlc_answer2.targets | $rlc_answer2.prefix + toString(rlc_id6)]
//>     ELSE COLLECT {
//>       UNWIND rlc_starts4 AS `rlc_node1`
//>       MATCH (`rlc_node1`)-[:A*]->(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN DISTINCT x.key

// reword: lower-bound-that-a-shorter-path-misses
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)-[:A*2..3]->(b) } AS flows;
//> rule: reword_pair
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key, EXISTS { MATCH SHORTEST 1 (`a`)-[:A]->{2,3}(`b`) } AS flows

// reword: condition-that-fails-for-a-node-with-no-edges
MATCH (:N {key: $s})-[:A*]->(b) WHERE b.key IN range(0, 9) AND 10 / (9 - b.key) > 1 RETURN DISTINCT b.key;
//> rule: reword_pair
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`b`) WHERE (b.key IN range(0, 9))
//>     WITH * SKIP 0 WHERE (EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A*]->(`b`) })
//>     WITH * SKIP 0 WHERE (10 / (9 - b.key) > 1)
//>     RETURN `b`
//>   }
//>   RETURN DISTINCT b.key
