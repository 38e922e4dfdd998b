// answer: pinned-through-the-path
MATCH p = (f:N)-[:A*]->() WITH f, nodes(p) AS chain WITH f, chain[size(chain) - 1] AS callee WHERE callee.key = $t RETURN DISTINCT f.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project f.key
//>         Project f
//>           Project f
//>             PathScan p = (f:N)-[:A*]->()
//>               - where rlc_node1.key = $t
//>               - ^A+ from pinned end to labelled end (seen)
//>               - reach trails for ends
//>               - the ends of all starts together
//>               - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`) WHERE ( `rlc_node1` .key = $t)
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (`rlc_node1`) WHERE ( `rlc_node1` .key = $t)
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
//>       MATCH (`f`)-[:A*]->(`rlc_node1`)
//>       RETURN DISTINCT elementId(`f`)
//>     }
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`f`) WHERE elementId(`f`) = rlc_id7
//>   WITH * WHERE coalesce(`f`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   MATCH (`f`:N)
//>   WITH `f`
//>   WITH f, null AS chain
//>   WITH f, null AS callee WHERE true
//>   RETURN DISTINCT f.key

// answer: past-distinct-and-a-subquery
CALL () { MATCH (a:N)-[:A|B*]->(x) RETURN DISTINCT a.key AS origin, x } WITH x WHERE origin = $s RETURN x.key;
//> plan:
//>   Output returned
//>     Project x.key
//>       Project x
//>         Yield
//>           Distinct
//>             Project a.key AS origin, x
//>               PathScan (a:N)-[:A|B*]->(x)
//>                 - where a.key = $s
//>                 - (A|B)+ from pinned end (seen) to any end (seen)
//>                 - reach trails for ends
//>                 - start at a
//> probe:
//>   CALL () { MATCH (`a`:N) WHERE ( a.key = $s) RETURN [elementId(`a`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     CALL () {
//>       MATCH (`a`:N) WHERE ( a.key = $s)
//>       UNWIND CASE
//>         WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>           THEN COLLECT { MATCH (`a`)-[:A|B*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>         ELSE [
//>           rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>             | $rlc_answer1.prefix + toString(rlc_id3)
//>         ]
//>       END AS rlc_id4
//>       OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>       WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>       RETURN `a`, `x`
//>     }
//>     RETURN DISTINCT a.key AS origin, x
//>   }
//>   WITH x WHERE true
//>   RETURN x.key

// answer: a-test-of-two-ends-by-way-of-the-path
MATCH p = (s:N {key: $s})(()-[:A]->()-[:B]->())+(t:N) WITH nodes(p) AS chain WHERE chain[-1].key = $t RETURN count(*) > 0 AS flows;
//> plan:
//>   Output returned
//>     Aggregate count(*) > 0 AS flows
//>       Project
//>         PathScan p = (s:N {key: $s})(()-[:A]->()-[:B]->())+(t:N)
//>           - where t.key = $t
//>           - (A/B)+ from pinned end to pinned end
//>           - reach trails for ends
//>           - start at pairs with s and t; else at s; else at t
//> probe:
//>   MATCH (`s`:N {key: $s})
//>   MATCH (`t`:N) WHERE ( `t` .key = $t)
//>   WITH [elementId(`s`), elementId(`t`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     MATCH (`s`:N {key: $s})
//>     MATCH (`t`:N) WHERE ( `t` .key = $t)
//>     WITH * SKIP 0
//>       WHERE (
//>         CASE
//>           coalesce($rlc_answer1[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`s`)(()-[:A]->()-[:B]->())+(`t`) }
//>         END
//>       )
//>     RETURN `s`, `t`
//>   }
//>   WITH null AS chain WHERE true
//>   RETURN count(*) > 0 AS flows
