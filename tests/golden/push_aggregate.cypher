// answer: count-from-one
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN count(DISTINCT x);
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x)
//>       PathScan (:N {key: $s})-[:A|B*]->(x)
//>         - (A|B)+ from pinned end to any end (seen)
//>         - reach trails for ends
//>         - the number of ends of all starts together
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH collect(DISTINCT `rlc_node1`) AS rlc_starts4
//>   WITH CASE
//>     WHEN size(rlc_starts4) = $rlc_answer2.count
//>       AND all(
//>         rlc_node5 IN rlc_starts4
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.guard) IS NOT NULL
//>       )
//>       THEN $rlc_answer2.targets
//>     ELSE COUNT { UNWIND rlc_starts4 AS `rlc_node1` MATCH (`rlc_node1`)-[:A|B*]->(`x`), (`x`) RETURN DISTINCT `x` }
//>   END AS `x`
//>   RETURN max(x) AS `count(DISTINCT x)`

// answer: count-from-several
MATCH (a:N)-[:A*]->(x:L) WHERE a.key IN $keys RETURN count(DISTINCT x) AS n, count(DISTINCT x) * 2 AS twice;
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x) AS n, count(DISTINCT x) * 2 AS twice
//>       PathScan (a:N)-[:A*]->(x:L)
//>         - where a.key IN $keys
//>         - A+ from listed end to labelled end (seen)
//>         - reach trails for ends
//>         - the number of ends of all starts together
//>         - start at a
//> probe:
//>   MATCH (`a`:N) WHERE (a.key IN $keys)
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 250001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (`a`:N) WHERE (a.key IN $keys)
//>   WITH collect(DISTINCT `a`) AS rlc_starts3
//>   WITH CASE
//>     WHEN size(rlc_starts3) = $rlc_answer1.count
//>       AND all(
//>         rlc_node4 IN rlc_starts3
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.guard) IS NOT NULL
//>       )
//>       THEN $rlc_answer1.targets
//>     ELSE COUNT { UNWIND rlc_starts3 AS `a` MATCH (`a`)-[:A*]->(`x`), (`x`:L) RETURN DISTINCT `x` }
//>   END AS `x`
//>   RETURN max(x) AS n, max(x) * 2 AS twice

// answer: count-from-none
MATCH (a:N)-[:A*0..]->(x) WHERE a.key = $s + 5 RETURN count(DISTINCT x) AS n;
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x) AS n
//>       PathScan (a:N)-[:A*0..]->(x)
//>         - where a.key = $s + 5
//>         - A* from pinned end to any end (seen)
//>         - reach trails for ends
//>         - the number of ends of all starts together
//>         - start at a
//> probe:
//>   MATCH (`a`:N) WHERE (a.key = $s + 5)
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 250001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (`a`:N) WHERE (a.key = $s + 5)
//>   WITH collect(DISTINCT `a`) AS rlc_starts3
//>   WITH CASE
//>     WHEN size(rlc_starts3) = $rlc_answer1.count
//>       AND all(
//>         rlc_node4 IN rlc_starts3
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.guard) IS NOT NULL
//>       )
//>       THEN $rlc_answer1.targets
//>     ELSE COUNT { UNWIND rlc_starts3 AS `a` MATCH (`a`)-[:A*0..]->(`x`), (`x`) RETURN DISTINCT `x` }
//>   END AS `x`
//>   RETURN max(x) AS n

// answer: nodes-from-several
MATCH (x)-[:B*]->(a:N) WHERE a.key IN $keys AND NOT x.flag RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (x)-[:B*]->(a:N)
//>           - where a.key IN $keys
//>           - where NOT x.flag
//>           - ^B+ from listed end to tested end (seen)
//>           - reach trails for ends
//>           - the ends of all starts together
//>           - start at a; else at x
//> probe:
//>   MATCH (`a`:N) WHERE (a.key IN $keys)
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 250001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (`a`:N) WHERE (a.key IN $keys)
//>   WITH collect(DISTINCT `a`) AS rlc_starts3
//>   UNWIND CASE
//>     WHEN size(rlc_starts3) = $rlc_answer1.count
//>       AND all(
//>         rlc_node4 IN rlc_starts3
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.guard) IS NOT NULL
//>       )
//>       THEN [rlc_id5 IN $rlc_answer1.targets | $rlc_answer1.prefix + toString(rlc_id5)]
//>     ELSE COLLECT { UNWIND rlc_starts3 AS `a` MATCH (`x`)-[:B*]->(`a`) RETURN DISTINCT elementId(`x`) }
//>   END AS rlc_id6
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id6
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>   WITH * SKIP 0 WHERE (NOT x.flag)
//>   WITH `x`
//>   RETURN DISTINCT x.key

// answer: starts-with-no-edges-of-the-type
MATCH (a:N)-[:C*0..]->(x) WHERE a.key IN $keys RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (a:N)-[:C*0..]->(x)
//>           - where a.key IN $keys
//>           - C* from listed end to any end (seen)
//>           - reach trails for ends
//>           - the ends of all starts together
//>           - start at a
//> probe:
//>   MATCH (`a`:N) WHERE (a.key IN $keys)
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 250001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (`a`:N) WHERE (a.key IN $keys)
//>   WITH collect(DISTINCT `a`) AS rlc_starts3
//>   UNWIND CASE
//>     WHEN size(rlc_starts3) = $rlc_answer1.count
//>       AND all(
//>         rlc_node4 IN rlc_starts3
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.guard) IS NOT NULL
//>       )
//>       THEN [rlc_id5 IN $rlc_answer1.targets | $rlc_answer1.prefix + toString(rlc_id5)]
//>     ELSE COLLECT { UNWIND rlc_starts3 AS `a` MATCH (`a`)-[:C*0..]->(`x`) RETURN DISTINCT elementId(`x`) }
//>   END AS rlc_id6
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id6
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN DISTINCT x.key

// answer: starts-from-an-earlier-clause
UNWIND $keys AS k MATCH (a:N {key: k}) WITH a MATCH (a)-[:A*]->(x) RETURN max(x.key) AS highest;
//> plan:
//>   Output returned
//>     Aggregate max(x.key) AS highest
//>       PathScan (a)-[:A*]->(x)
//>         - A+ from bound end to any end (seen)
//>         - reach trails for ends
//>         - the ends of all starts together
//>         - start at a
//> probe:
//>   UNWIND $keys AS k
//>   MATCH (a:N {key: k})
//>   WITH a
//>   MATCH (`a`)
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 250001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   UNWIND $keys AS k
//>   MATCH (a:N {key: k})
//>   WITH a
//>   MATCH (`a`)
//>   WITH collect(DISTINCT `a`) AS rlc_starts3
//>   UNWIND CASE
//>     WHEN size(rlc_starts3) = $rlc_answer1.count
//>       AND all(
//>         rlc_node4 IN rlc_starts3
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.guard) IS NOT NULL
//>       )
//>       THEN [rlc_id5 IN $rlc_answer1.targets | $rlc_answer1.prefix + toString(rlc_id5)]
//>     ELSE COLLECT { UNWIND rlc_starts3 AS `a` MATCH (`a`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>   END AS rlc_id6
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id6
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN max(x.key) AS highest

// answer: distinct-targets
MATCH (:N {key: $s})(()-[:A]->()-[:B]->())+(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})(()-[:A]->()-[:B]->())+(x)
//>           - (A/B)+ from pinned end to any end (seen)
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
//>       MATCH (`rlc_node1`)(()-[:A]->()-[:B]->())+(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN DISTINCT x.key

// answer: distinct-sources
MATCH (x)-[:A*]->(:N {key: $t}) RETURN DISTINCT x;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x
//>         PathScan (x)-[:A*]->(:N {key: $t})
//>           - ^A+ from pinned end to any end (seen)
//>           - reach trails for ends
//>           - the ends of all starts together
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $t})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (`rlc_node1`:N {key: $t})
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
//>       MATCH (`x`)-[:A*]->(`rlc_node1`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN DISTINCT x

// answer: count
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN count(DISTINCT x);
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x)
//>       PathScan (:N {key: $s})-[:A|B*]->(x)
//>         - (A|B)+ from pinned end to any end (seen)
//>         - reach trails for ends
//>         - the number of ends of all starts together
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH collect(DISTINCT `rlc_node1`) AS rlc_starts4
//>   WITH CASE
//>     WHEN size(rlc_starts4) = $rlc_answer2.count
//>       AND all(
//>         rlc_node5 IN rlc_starts4
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.guard) IS NOT NULL
//>       )
//>       THEN $rlc_answer2.targets
//>     ELSE COUNT { UNWIND rlc_starts4 AS `rlc_node1` MATCH (`rlc_node1`)-[:A|B*]->(`x`), (`x`) RETURN DISTINCT `x` }
//>   END AS `x`
//>   RETURN max(x) AS `count(DISTINCT x)`

// answer: count-with-the-start
MATCH (:N {key: $s})<-[:A*0..]-(x:L) RETURN count(DISTINCT x) AS n;
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x) AS n
//>       PathScan (:N {key: $s})<-[:A*0..]-(x:L)
//>         - ^A* from pinned end to labelled end (seen)
//>         - reach trails for ends
//>         - the number of ends of all starts together
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH collect(DISTINCT `rlc_node1`) AS rlc_starts4
//>   WITH CASE
//>     WHEN size(rlc_starts4) = $rlc_answer2.count
//>       AND all(
//>         rlc_node5 IN rlc_starts4
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.guard) IS NOT NULL
//>       )
//>       THEN $rlc_answer2.targets
//>     ELSE COUNT {
//>       UNWIND rlc_starts4 AS `rlc_node1`
//>       MATCH (`rlc_node1`)<-[:A*0..]-(`x`), (`x`:L)
//>       RETURN DISTINCT `x`
//>     }
//>   END AS `x`
//>   RETURN max(x) AS n

// answer: labels-on-the-way
MATCH (:N {key: $s})(()-[:A|B]->(:L|M))+(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})(()-[:A|B]->(:L|M))+(x)
//>           - ((A|B)/([L]|[M]))+ from pinned end to any end (seen)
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
//>       MATCH (`rlc_node1`)(()-[:A|B]->(:L|M))+(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN DISTINCT x.key

// answer: union
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key AS key UNION MATCH (:N {key: $t})<-[:B*]-(x) RETURN x.key AS key;
//> plan:
//>   Output deduplicated
//>     Project x.key AS key
//>       PathScan (:N {key: $s})-[:A*]->(x)
//>         - A+ from pinned end to any end (seen)
//>         - reach trails for ends
//>         - the ends of all starts together
//>         - start at rlc_node1
//> plan:
//>   Output deduplicated
//>     Project x.key AS key
//>       PathScan (:N {key: $t})<-[:B*]-(x)
//>         - ^B+ from pinned end to any end (seen)
//>         - reach trails for ends
//>         - the ends of all starts together
//>         - start at rlc_node12
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> probe:
//>   MATCH (`rlc_node12`:N {key: $t})
//>   WITH [elementId(`rlc_node12`)] AS rlc_ends14 LIMIT 1000000
//>   WITH DISTINCT rlc_ends14 LIMIT 250001
//>   RETURN collect(rlc_ends14)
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
//>   RETURN x.key AS key
//>   UNION
//>   MATCH (`rlc_node12`:N {key: $t})
//>   WITH collect(DISTINCT `rlc_node12`) AS rlc_starts15
//>   UNWIND CASE
//>     WHEN size(rlc_starts15) = $rlc_answer13.count
//>       AND all(
//>         rlc_node16 IN rlc_starts15
//>           WHERE coalesce($rlc_answer13.starts[elementId(`rlc_node16`)], 1 / $rlc_answer13.guard) IS NOT NULL
//>       )
//>       THEN [rlc_id17 IN $rlc_answer13.targets | $rlc_answer13.prefix + toString(rlc_id17)]
//>     ELSE COLLECT {
//>       UNWIND rlc_starts15 AS `rlc_node12`
//>       MATCH (`rlc_node12`)<-[:B*]-(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id18
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id18
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer13.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN x.key AS key

// answer: a-star-that-only-passes-on
MATCH p = (:N {key: $s})-[r:A*]->(x) WITH *, x.key AS k RETURN DISTINCT k;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         Project x.key AS k
//>           PathScan p = (:N {key: $s})-[r:A*]->(x)
//>             - A+ from pinned end to any end (seen)
//>             - reach trails for ends
//>             - the ends of all starts together
//>             - start at rlc_node1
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
//>       MATCH (`rlc_node1`)-[r:A*]->(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH `x`
//>   WITH *, x.key AS k
//>   RETURN DISTINCT k

// answer: the-distinct-ends-or-an-aggregate-of-them
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN count(DISTINCT x), max(x.key);
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x), max(x.key)
//>       PathScan (:N {key: $s})-[:A|B*]->(x)
//>         - (A|B)+ from pinned end to any end (seen)
//>         - reach trails for ends
//>         - the ends of all starts together
//>         - start at rlc_node1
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
//>       MATCH (`rlc_node1`)-[:A|B*]->(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN count(DISTINCT x), max(x.key)

// answer: fixed-hops-several-repeats-labels-on-the-way
MATCH (:N {key: $s})-[:C]->()-[:A*]->(:L)<-[:B*0..]-(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[:C]->()-[:A*]->(:L)<-[:B*0..]-(x)
//>           - C/A+/[L]/^B* from pinned end to any end (seen)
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
//>       MATCH (`rlc_node1`)-[:C]->()-[:A*]->(:L)<-[:B*0..]-(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH `x`
//>   RETURN DISTINCT x.key

// answer: a-read-that-feeds-a-write
MATCH (:N {key: $s})-[:A*]->(x) WITH DISTINCT x SET x.seen = true RETURN count(x);
//> plan:
//>   Output returned
//>     Aggregate count(x)
//>       Opaque SET x.seen = true
//>         Distinct
//>           Project x
//>             PathScan (:N {key: $s})-[:A*]->(x)
//>               - A+ from pinned end to any end (seen)
//>               - reach trails for ends
//>               - the ends of all starts together
//>               - start at rlc_node1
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
//>   WITH DISTINCT x
//>   SET x.seen = true
//>   RETURN count(x)

// answer: steps-filtered-by-property-in-the-manual
MATCH (:N {key: $s})-[r:A WHERE r.w > 2]->+(x:L) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[r:A WHERE r.w > 2]->+(x:L)
//>           - A+ from pinned end to labelled end (seen)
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
//>       MATCH (`rlc_node1`)-[r:A WHERE r.w > 2]->+(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   MATCH (`x`:L)
//>   WITH `x`
//>   RETURN DISTINCT x.key

// answer: distinct-ends-for-each-start
MATCH (s:L)-[:A|B*]->(x:N) WHERE s.key <> $s RETURN s.name, count(DISTINCT x) ORDER BY count(DISTINCT x), s.name;
//> plan:
//>   Output returned
//>     Sort count(DISTINCT x), s.name
//>       Aggregate s.name, count(DISTINCT x)
//>         PathScan (s:L)-[:A|B*]->(x:N)
//>           - where s.key <> $s
//>           - (A|B)+ from tested end (seen) to labelled end (seen)
//>           - reach trails for ends
//>           - the number of ends of the starts with equal s.name together
//>           - start at s; else at x
//> probe:
//>   MATCH (`s`:L) WHERE (s.key <> $s)
//>   WITH s.name AS rlc_key5, collect(DISTINCT `s`) AS rlc_starts1
//>   UNWIND rlc_starts1 AS `s`
//>   WITH `s`, head(rlc_starts1) AS rlc_first2
//>   WITH [elementId(`s`), elementId(`rlc_first2`)] AS rlc_ends7 LIMIT 1000000
//>   WITH DISTINCT rlc_ends7 LIMIT 250001
//>   RETURN collect(rlc_ends7)
//> rewritten:
//>   MATCH (`s`:L) WHERE (s.key <> $s)
//>   WITH s.name AS rlc_key5, collect(DISTINCT `s`) AS rlc_starts1
//>   WITH rlc_starts1, $rlc_answer6.of[elementId(head(rlc_starts1))] AS rlc_known4
//>   WITH rlc_starts1,
//>     CASE
//>       WHEN rlc_known4[1] = size(rlc_starts1)
//>         AND all(
//>           rlc_node3 IN rlc_starts1
//>             WHERE coalesce($rlc_answer6.of[elementId(`rlc_node3`)], 1 / $rlc_answer6.guard) = rlc_known4
//>         )
//>         THEN rlc_known4[2]
//>       ELSE COUNT { UNWIND rlc_starts1 AS `s` MATCH (`s`)-[:A|B*]->(`x`), (`x`:N) RETURN DISTINCT `x` }
//>     END AS `x`
//>     WHERE `x` > 0
//>   WITH head(rlc_starts1) AS `s`, `x`
//>   RETURN s.name, max(x) AS `count(DISTINCT x)` ORDER BY max(x) , s.name

// answer: starts-that-share-a-key
MATCH (s:N) WHERE s.key IN $keys MATCH (x:M)<-[:A*]-(s) WITH s.flag AS flag, count(DISTINCT x) AS n RETURN flag, n;
//> plan:
//>   Output returned
//>     Project s.flag, n
//>       Aggregate s.flag AS flag, count(DISTINCT x) AS n
//>         PathScan (x:M)<-[:A*]-(s)
//>           - A+ from bound end to labelled end (seen)
//>           - reach trails for ends
//>           - the number of ends of the starts with equal s.flag together
//>           - start at s
//> probe:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   MATCH (`s`)
//>   WITH s.flag AS rlc_key5, collect(DISTINCT `s`) AS rlc_starts1
//>   UNWIND rlc_starts1 AS `s`
//>   WITH `s`, head(rlc_starts1) AS rlc_first2
//>   WITH [elementId(`s`), elementId(`rlc_first2`)] AS rlc_ends7 LIMIT 1000000
//>   WITH DISTINCT rlc_ends7 LIMIT 250001
//>   RETURN collect(rlc_ends7)
//> rewritten:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   MATCH (`s`)
//>   WITH s.flag AS rlc_key5, collect(DISTINCT `s`) AS rlc_starts1
//>   WITH rlc_starts1, $rlc_answer6.of[elementId(head(rlc_starts1))] AS rlc_known4
//>   WITH rlc_starts1,
//>     CASE
//>       WHEN rlc_known4[1] = size(rlc_starts1)
//>         AND all(
//>           rlc_node3 IN rlc_starts1
//>             WHERE coalesce($rlc_answer6.of[elementId(`rlc_node3`)], 1 / $rlc_answer6.guard) = rlc_known4
//>         )
//>         THEN rlc_known4[2]
//>       ELSE COUNT { UNWIND rlc_starts1 AS `s` MATCH (`x`)<-[:A*]-(`s`), (`x`:M) RETURN DISTINCT `x` }
//>     END AS `x`
//>     WHERE `x` > 0
//>   WITH head(rlc_starts1) AS `s`, `x`
//>   WITH s.flag AS flag, max(x) AS n
//>   RETURN flag, n

// answer: distinct-ends-through-aliases
MATCH p = (:L)-[:A|B*]->() WITH nodes(p)[0] AS origin, last(nodes(p)) AS end RETURN origin.key, count(DISTINCT end) + $s;
//> plan:
//>   Output returned
//>     Aggregate p.first_node.key, count(DISTINCT p.last_node) + $s
//>       Project p.first_node AS origin, p.last_node AS end
//>         PathScan p = (:L)-[:A|B*]->()
//>           - (A|B)+ from labelled end (seen) to any end (seen)
//>           - reach trails for ends
//>           - the number of ends of the starts with equal rlc_node1.key together
//>           - start at rlc_node1; else at rlc_node2
//> probe:
//>   MATCH (`rlc_node1`:L)
//>   WITH `rlc_node1` .key AS rlc_key7, collect(DISTINCT `rlc_node1`) AS rlc_starts3
//>   UNWIND rlc_starts3 AS `rlc_node1`
//>   WITH `rlc_node1`, head(rlc_starts3) AS rlc_first4
//>   WITH [elementId(`rlc_node1`), elementId(`rlc_first4`)] AS rlc_ends9 LIMIT 1000000
//>   WITH DISTINCT rlc_ends9 LIMIT 250001
//>   RETURN collect(rlc_ends9)
//> rewritten:
//>   MATCH (`rlc_node1`:L)
//>   WITH `rlc_node1` .key AS rlc_key7, collect(DISTINCT `rlc_node1`) AS rlc_starts3
//>   WITH rlc_starts3, $rlc_answer8.of[elementId(head(rlc_starts3))] AS rlc_known6
//>   WITH rlc_starts3,
//>     CASE
//>       WHEN rlc_known6[1] = size(rlc_starts3)
//>         AND all(
//>           rlc_node5 IN rlc_starts3
//>             WHERE coalesce($rlc_answer8.of[elementId(`rlc_node5`)], 1 / $rlc_answer8.guard) = rlc_known6
//>         )
//>         THEN rlc_known6[2]
//>       ELSE COUNT {
//>         UNWIND rlc_starts3 AS `rlc_node1`
//>         MATCH (`rlc_node1`)-[:A|B*]->(`rlc_node2`), (`rlc_node2`)
//>         RETURN DISTINCT `rlc_node2`
//>       }
//>     END AS `rlc_node2`
//>     WHERE `rlc_node2` > 0
//>   WITH head(rlc_starts3) AS `rlc_node1`, `rlc_node2`
//>   WITH *, {first_node: `rlc_node1`, last_node: `rlc_node2`} AS `p`
//>   WITH (`p`.first_node) AS origin, (`p`.last_node) AS end
//>   RETURN origin.key, max(end) + $s AS `count(DISTINCT end) + $s`

// answer: a-count-outside-a-subquery
MATCH (s:N) WHERE s.key IN $keys OPTIONAL CALL (s) { MATCH (s)-[:A*]->(x) RETURN x } RETURN s.key, count(x), count(*);
//> plan:
//>   Output returned
//>     Aggregate s.key, count(x), count(*)
//>       Yield
//>         Project x
//>           PathScan (s)-[:A*]->(x)
//>             - A+ from bound end to any end (seen)
//>             - fold trails for ends, count
//>             - one row stands for many paths
//>             - start at s
//> probe:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends3 }
//>   WITH rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   OPTIONAL CALL (s) {
//>     CALL (`s`) {
//>       MATCH (`s`)
//>       WITH *, coalesce($rlc_answer2.rows[elementId(`s`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>       CALL (*) {
//>         UNWIND rlc_known4 AS rlc_row1
//>         RETURN rlc_row1
//>         UNION ALL
//>         WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>         MATCH `rlc_path5` = (`s`)-[:A*]->(`x`)
//>         MATCH (`x`)
//>         RETURN [id(`x`), 1] AS rlc_row1
//>       }
//>       OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>       WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>       WITH *, rlc_row1[1] AS `rlc_multiplicity8`
//>       RETURN `x`, `rlc_multiplicity8`
//>     }
//>     RETURN rlc_multiplicity8, x
//>   }
//>   RETURN s.key,
//>     [
//>       rlc_each9 IN [sum(CASE WHEN (x) IS NOT NULL THEN coalesce(rlc_multiplicity8, 1) * 1 END)]
//>         | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>     ][0] AS `count(x)` ,
//>     [
//>       rlc_each9 IN [sum( coalesce(rlc_multiplicity8, 1) * 1)] | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>     ][0] AS `count(*)`
