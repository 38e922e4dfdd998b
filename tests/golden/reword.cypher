// reword: two-types-in-turn
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[:A]->()-[:B]->())+(b) };
//> plan:
//>   Output tested
//>     PathScan (a)(()-[:A]->()-[:B]->())+(b)
//>       - (A/B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key,
//>     EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A]->()-[:B]->())+(`b`) } AS `EXISTS { (a)(()-[:A]->()-[:B]->())+(b) }`

// reword: negated-predicate
MATCH (a:N {key: $s}), (b:N) WHERE NOT (a)<-[:A|B*0..]-(b) RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)<-[:A|B*0..]-(b)
//>       - (A|B)* from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE NOT EXISTS { MATCH SHORTEST 1 (`a`)<-[:A|B*0..]-(`b`) }
//>   RETURN b.key

// reword: null-end
MATCH (a:N {key: $s}) OPTIONAL MATCH (a)-[:C]->(b) RETURN b.key, EXISTS { (a)-[:A*0..]->(b) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*0..]->(b)
//>       - A* from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> rewritten:
//>   MATCH (a:N {key: $s})
//>   OPTIONAL MATCH (a)-[:C]->(b)
//>   RETURN b.key, EXISTS { MATCH SHORTEST 1 (`a`)-[:A*0..]->(`b`) } AS flows

// reword: back-to-itself
MATCH (a:N) WHERE EXISTS { (a)-[:A|B*]->(a) } RETURN a.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A|B*]->(a)
//>       - (A|B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at a
//> rewritten:
//>   MATCH (a:N) WHERE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|B*]->(`a`) }
//>   RETURN a.key

// reword: both-ends-inside-the-test
UNWIND $keys AS k RETURN k, EXISTS { (:N {key: $s})-[:A|B*]->(:N {key: k}) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (:N {key: $s})-[:A|B*]->(:N {key: k})
//>       - (A|B)+ from pinned end to pinned end
//>       - reach trails for ends
//>       - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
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
//> plan:
//>   Output tested
//>     PathScan (a)(()-[:A]->()-[:A]->())+(b)
//>       - (A/A)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key, EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A]->()-[:A]->())+(`b`) } AS flows

// reword: undirected
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)-[:C*]-(b) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (a)-[:C*]-(b)
//>       - (C|^C)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key, EXISTS { MATCH SHORTEST 1 (`a`)-[:C*]-(`b`) } AS flows

// database: open-end
MATCH (:N {key: $s})-[:A*]->(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[:A*]->(x)
//>           - A+ from pinned end to any end (seen)
//>           - reach trails for ends
//>           - the ends of all starts together
//>           - start at rlc_node1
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
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.guard) IS NOT NULL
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
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*2..3]->(b)
//>       - A{2,3} from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key, EXISTS { MATCH SHORTEST 1 (`a`)-[:A]->{2,3}(`b`) } AS flows

// reword: condition-that-fails-for-a-node-with-no-edges
MATCH (:N {key: $s})-[:A*]->(b) WHERE b.key IN range(0, 9) AND 10 / (9 - b.key) > 1 RETURN DISTINCT b.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project b.key
//>         PathScan (:N {key: $s})-[:A*]->(b)
//>           - where b.key IN range(0, 9)
//>           - where 10 / (9 - b.key) > 1
//>           - A+ from pinned end to listed end (seen)
//>           - reach trails for ends
//>           - start at pairs with b and rlc_node1; else at rlc_node1; else at b
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`b`) WHERE (b.key IN range(0, 9))
//>     WITH * SKIP 0 WHERE (EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A*]->(`b`) })
//>     WITH * SKIP 0 WHERE (10 / (9 - b.key) > 1)
//>     RETURN `b`
//>   }
//>   RETURN DISTINCT b.key

// reword: any-node-that-fits
MATCH (a:N) WHERE EXISTS { (a)(()-[:A]->()-[:B]->())+(x:L) WHERE x.key <> $t } RETURN a.key;
//> plan:
//>   Output tested
//>     PathScan (a)(()-[:A]->()-[:B]->())+(x:L)
//>       - where x.key <> $t
//>       - (A/B)+ from bound end to tested end
//>       - reach trails for ends
//>       - start at a
//> rewritten:
//>   MATCH (a:N)
//>     WHERE EXISTS {
//>       MATCH (`a`)
//>       MATCH SHORTEST 1 (`a`)(()-[:A]->()-[:B]->())+(`x`)
//>       MATCH (`x`:L) WHERE (x.key <> $t)
//>     }
//>   RETURN a.key

// reword: open-at-the-left
MATCH (a:N) RETURN a.key, EXISTS { (:M)-[:A*]->(a) } AS reached;
//> plan:
//>   Output tested
//>     PathScan (:M)-[:A*]->(a)
//>       - ^A+ from bound end to labelled end
//>       - reach trails for ends
//>       - start at a
//> rewritten:
//>   MATCH (a:N)
//>   RETURN a.key, EXISTS { MATCH (`a`) MATCH SHORTEST 1 (`rlc_node1`)-[:A*]->(`a`) MATCH (`rlc_node1`:M) } AS reached
