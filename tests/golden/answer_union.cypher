// answer: count-from-one
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN count(DISTINCT x);
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.fuse) IS NOT NULL
//>       )
//>       THEN $rlc_answer2.targets
//>     ELSE COUNT { UNWIND rlc_starts4 AS `rlc_node1` MATCH (`rlc_node1`)-[:A|B*]->(`x`), (`x`) RETURN DISTINCT `x` }
//>   END AS rlc_count6
//>   RETURN max(rlc_count6) AS `count(DISTINCT x)`

// answer: count-from-several
MATCH (a:N)-[:A*]->(x:L) WHERE a.key IN $keys RETURN count(DISTINCT x) AS n, count(DISTINCT x) * 2 AS twice;
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.fuse) IS NOT NULL
//>       )
//>       THEN $rlc_answer1.targets
//>     ELSE COUNT { UNWIND rlc_starts3 AS `a` MATCH (`a`)-[:A*]->(`x`), (`x`:L) RETURN DISTINCT `x` }
//>   END AS rlc_count5
//>   RETURN max(rlc_count5) AS n, max(rlc_count5) * 2 AS twice

// answer: count-from-none
MATCH (a:N)-[:A*0..]->(x) WHERE a.key = $s + 5 RETURN count(DISTINCT x) AS n;
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.fuse) IS NOT NULL
//>       )
//>       THEN $rlc_answer1.targets
//>     ELSE COUNT { UNWIND rlc_starts3 AS `a` MATCH (`a`)-[:A*0..]->(`x`), (`x`) RETURN DISTINCT `x` }
//>   END AS rlc_count5
//>   RETURN max(rlc_count5) AS n

// answer: nodes-from-several
MATCH (x)-[:B*]->(a:N) WHERE a.key IN $keys AND NOT x.flag RETURN DISTINCT x.key;
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.fuse) IS NOT NULL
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
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.fuse) IS NOT NULL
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
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer1.starts[elementId(`rlc_node4`)], 1 / $rlc_answer1.fuse) IS NOT NULL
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
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.fuse) IS NOT NULL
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
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.fuse) IS NOT NULL
//>       )
//>       THEN $rlc_answer2.targets
//>     ELSE COUNT { UNWIND rlc_starts4 AS `rlc_node1` MATCH (`rlc_node1`)-[:A|B*]->(`x`), (`x`) RETURN DISTINCT `x` }
//>   END AS rlc_count6
//>   RETURN max(rlc_count6) AS `count(DISTINCT x)`

// answer: count-with-the-start
MATCH (:N {key: $s})<-[:A*0..]-(x:L) RETURN count(DISTINCT x) AS n;
//> rule: answer_union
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
//>           WHERE coalesce($rlc_answer2.starts[elementId(`rlc_node5`)], 1 / $rlc_answer2.fuse) IS NOT NULL
//>       )
//>       THEN $rlc_answer2.targets
//>     ELSE COUNT {
//>       UNWIND rlc_starts4 AS `rlc_node1`
//>       MATCH (`rlc_node1`)<-[:A*0..]-(`x`), (`x`:L)
//>       RETURN DISTINCT `x`
//>     }
//>   END AS rlc_count6
//>   RETURN max(rlc_count6) AS n

// answer: labels-on-the-way
MATCH (:N {key: $s})(()-[:A|B]->(:L|M))+(x) RETURN DISTINCT x.key;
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
//> rule: answer_union
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rule: answer_union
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
//>   RETURN x.key AS key
//>   UNION
//>   MATCH (`rlc_node12`:N {key: $t})
//>   WITH collect(DISTINCT `rlc_node12`) AS rlc_starts15
//>   UNWIND CASE
//>     WHEN size(rlc_starts15) = $rlc_answer13.count
//>       AND all(
//>         rlc_node16 IN rlc_starts15
//>           WHERE coalesce($rlc_answer13.starts[elementId(`rlc_node16`)], 1 / $rlc_answer13.fuse) IS NOT NULL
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
//>   WITH DISTINCT x
//>   SET x.seen = true
//>   RETURN count(x)

// answer: steps-filtered-by-property-in-the-manual
MATCH (:N {key: $s})-[r:A WHERE r.w > 2]->+(x:L) RETURN DISTINCT x.key;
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
//>       MATCH (`rlc_node1`)-[r:A WHERE r.w > 2]->+(`x`)
//>       RETURN DISTINCT elementId(`x`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>   WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   MATCH (`x`:L)
//>   WITH `x`
//>   RETURN DISTINCT x.key
