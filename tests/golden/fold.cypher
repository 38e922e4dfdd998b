// answer: no-end-is-pinned
MATCH (a:L)-[:C*]->(x) RETURN a.key, x.key;
//> plan:
//>   Output returned
//>     Project a.key, x.key
//>       PathScan (a:L)-[:C*]->(x)
//>         - C+ from labelled end (seen) to any end (seen)
//>         - fold trails for ends, count
//>         - start one table from a
//> probe:
//>   MATCH (`a`:L)
//>   WITH [elementId(`a`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer2.rows AS rlc_row1
//>     OPTIONAL MATCH (`a`) WHERE id(`a`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`a`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[1]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     UNWIND range(1, rlc_row1[2]) AS rlc_copy5
//>     RETURN `a`, `x`
//>   }
//>   RETURN a.key, x.key

// answer: pattern-comprehension
MATCH (a:N {key: $s}) RETURN size([(a)-[:A*]->(x) | x.key]) AS paths;
//> plan:
//>   Output shown
//>     PathScan (a)-[:A*]->(x)
//>       - A+ from bound end to any end
//>       - fold trails for ends, count
//>       - one row stands for many paths
//>       - start at a
//> probe:
//>   MATCH (a:N {key: $s})
//>   CALL (*) { MATCH (`a`) RETURN [elementId(`a`)] AS rlc_ends5 }
//>   WITH rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   MATCH (a:N {key: $s})
//>   RETURN reduce(
//>     rlc_total1 = 0,
//>       rlc_each2 IN COLLECT {
//>         CALL (`a`) {
//>           MATCH (`a`)
//>           WITH *, coalesce($rlc_answer4.rows[elementId(`a`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>           CALL (*) {
//>             UNWIND rlc_known6 AS rlc_row3
//>             RETURN rlc_row3
//>             UNION ALL
//>             WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>             MATCH `rlc_path7` = (`a`)-[:A*]->(`x`)
//>             MATCH (`x`)
//>             RETURN [1] AS rlc_row3
//>           }
//>           WITH *, rlc_row3[0] AS `rlc_multiplicity10`
//>           RETURN `rlc_multiplicity10`
//>         }
//>         RETURN rlc_multiplicity10 * 1
//>       }
//>         | rlc_total1 + rlc_each2
//>   ) AS paths

// answer: a-comprehension-that-is-read-whole-or-shortestpath-as-an-expression
MATCH (s:N {key: $s}) RETURN size([(s)-[:A*]->(x) | x]);
//> plan:
//>   Output shown
//>     PathScan (s)-[:A*]->(x)
//>       - A+ from bound end to any end
//>       - fold trails for ends, count
//>       - one row stands for many paths
//>       - start at s
//> probe:
//>   MATCH (s:N {key: $s})
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends5 }
//>   WITH rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   MATCH (s:N {key: $s})
//>   RETURN reduce(
//>     rlc_total1 = 0,
//>       rlc_each2 IN COLLECT {
//>         CALL (`s`) {
//>           MATCH (`s`)
//>           WITH *, coalesce($rlc_answer4.rows[elementId(`s`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>           CALL (*) {
//>             UNWIND rlc_known6 AS rlc_row3
//>             RETURN rlc_row3
//>             UNION ALL
//>             WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>             MATCH `rlc_path7` = (`s`)-[:A*]->(`x`)
//>             MATCH (`x`)
//>             RETURN [1] AS rlc_row3
//>           }
//>           WITH *, rlc_row3[0] AS `rlc_multiplicity10`
//>           RETURN `rlc_multiplicity10`
//>         }
//>         RETURN rlc_multiplicity10 * 1
//>       }
//>         | rlc_total1 + rlc_each2
//>   ) AS `size([(s)-[:A*]->(x) | x])`

// answer: a-row-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key;
//> plan:
//>   Output returned
//>     Project x.key
//>       PathScan (:N {key: $s})-[:A*]->(x)
//>         - A+ from pinned end to any end (seen)
//>         - fold trails for ends, count
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND range(1, rlc_row2[1]) AS rlc_copy9
//>     RETURN `x`
//>   }
//>   RETURN x.key

// answer: paths-counted
MATCH (a:N {key: $s}), (b:N) MATCH (a)-[:A|C*]->(b) RETURN b.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate b.key, count(*)
//>       PathScan (a)-[:A|C*]->(b)
//>         - (A|C)+ from bound end to bound end
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N)
//>   MATCH (`a`), (`b`)
//>   WITH [elementId(`a`), elementId(`b`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   CALL (`a`, `b`) {
//>     MATCH (`a`), (`b`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `rlc_path5` = (`a`)-[:A|C*]->(`b`)
//>       RETURN [1] AS rlc_row1
//>     }
//>     WITH *, rlc_row1[0] AS `rlc_multiplicity8`
//>     RETURN `rlc_multiplicity8`
//>   }
//>   RETURN b.key,
//>     [
//>       rlc_each9 IN [sum( rlc_multiplicity8 * 1)] | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: lengths-of-all-paths
MATCH p = (:N {key: $s})-[:A*]->(x:L) RETURN DISTINCT length(p);
//> plan:
//>   Output returned
//>     Distinct
//>       Project p.length
//>         PathScan p = (:N {key: $s})-[:A*]->(x:L)
//>           - A+ from pinned end to labelled end
//>           - fold trails for ends, length
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`:L)
//>       RETURN [length(`p`)] AS rlc_row2
//>     }
//>     WITH *, {length: rlc_row2[0]} AS `p`
//>     RETURN `p`
//>   }
//>   RETURN DISTINCT (`p`.length) AS `length(p)`

// answer: longest
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN max(length(p));
//> plan:
//>   Output returned
//>     Aggregate max(p.length)
//>       PathScan p = (:N {key: $s})-[:A*]->(x)
//>         - A+ from pinned end to any end
//>         - fold trails for ends, length
//>         - the greatest length for each pair
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [length(`p`)] AS rlc_row2
//>     }
//>     WITH *, {length: rlc_row2[0]} AS `p`
//>     RETURN `p`
//>   }
//>   RETURN max( (`p`.length) ) AS `max(length(p))`

// answer: union-all
MATCH (:N {key: $s})-[:A*]->(x) RETURN x.key AS key UNION ALL RETURN -1 AS key;
//> plan:
//>   Output shown
//>     Project x.key AS key
//>       PathScan (:N {key: $s})-[:A*]->(x)
//>         - A+ from pinned end to any end (seen)
//>         - fold trails for ends, count
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND range(1, rlc_row2[1]) AS rlc_copy9
//>     RETURN `x`
//>   }
//>   RETURN x.key AS key
//>   UNION ALL
//>   RETURN -1 AS key

// answer: a-write-for-each-path
MATCH (:N {key: $s})-[:A*]->(x) CREATE (y:New) RETURN count(DISTINCT y) AS made;
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT y) AS made
//>       Opaque CREATE (y:New)
//>         PathScan (:N {key: $s})-[:A*]->(x)
//>           - A+ from pinned end to any end
//>           - fold trails for ends, count
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [1] AS rlc_row2
//>     }
//>     UNWIND range(1, rlc_row2[0]) AS rlc_copy9
//>     RETURN true AS rlc_matched10
//>   }
//>   CREATE (y:New)
//>   RETURN count(DISTINCT y) AS made

// answer: longest-by-a-column-with-no-alias
MATCH p = (:N {key: $s})-[:A*]->(x) RETURN length(p) ORDER BY `length(p)` DESC LIMIT 1;
//> plan:
//>   Output returned
//>     Limit 1
//>       Sort p.length DESC
//>         Project p.length
//>           PathScan p = (:N {key: $s})-[:A*]->(x)
//>             - A+ from pinned end to any end
//>             - enumerate trails for ends, length
//>             - rows that are seen: 1, longest first
//>             - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [length(`p`)] AS rlc_row2
//>     }
//>     WITH *, {length: rlc_row2[0]} AS `p`
//>     RETURN `p`
//>   }
//>   RETURN (`p`.length) AS `length(p)` ORDER BY `length(p)` DESC LIMIT 1

// answer: a-count-that-is-tested-and-read
MATCH (:N {key: $s})-[:A*]->(t:L) WITH t, count(*) AS n WHERE n > 0 RETURN t.key, n;
//> plan:
//>   Output returned
//>     Project t.key, n
//>       Filter n > 0
//>         Aggregate t, count(*) AS n
//>           PathScan (:N {key: $s})-[:A*]->(t:L)
//>             - A+ from pinned end to labelled end (seen)
//>             - fold trails for ends, count
//>             - one row stands for many paths
//>             - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A*]->(`t`)
//>       MATCH (`t`:L)
//>       RETURN [id(`t`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`t`) WHERE id(`t`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`t`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity9`
//>     RETURN `t`, `rlc_multiplicity9`
//>   }
//>   WITH t,
//>     [rlc_each10 IN [sum( rlc_multiplicity9 * 1)] | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))][0] AS n
//>     WHERE n > 0
//>   RETURN t.key, n

// answer: a-least-length
MATCH p = (:N {key: $s})-[:A*]->(x:L) WHERE length(p) > 1 RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan p = (:N {key: $s})-[:A*]->(x:L)
//>           - where p.length > 1
//>           - A+ from pinned end to labelled end (seen)
//>           - fold trails for ends, length
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`:L)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     WITH * SKIP 0 WHERE ( (`p`.length) > 1)
//>     RETURN `p`, `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: a-bounded-length-that-is-returned
MATCH p = (:N {key: $s})-[:A*]->(x:L) WHERE length(p) <= 3 RETURN DISTINCT x.key, length(p);
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key, p.length
//>         PathScan p = (:N {key: $s})-[:A*]->(x:L)
//>           - applies p.length <= 3
//>           - A+ from pinned end to labelled end (seen)
//>           - fold trails for ends, length
//>           - length at most 3
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`) WHERE (length(p) <= 3)
//>       MATCH (`x`:L)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN DISTINCT x.key, (`p`.length) AS `length(p)`

// answer: the-number-of-paths
MATCH (:N {key: $s})-[:A|B*]->(:N {key: $t}) RETURN count(*);
//> plan:
//>   Output returned
//>     Aggregate count(*)
//>       PathScan (:N {key: $s})-[:A|B*]->(:N {key: $t})
//>         - (A|B)+ from pinned end to pinned end
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node2`:N {key: $t})
//>   WITH [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node2`:N {key: $t})
//>     WITH *,
//>       coalesce(
//>         $rlc_answer4.rows[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer4.guard
//>       ) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `rlc_path7` = (`rlc_node1`)-[:A|B*]->(`rlc_node2`)
//>       RETURN [1] AS rlc_row3
//>     }
//>     WITH *, rlc_row3[0] AS `rlc_multiplicity10`
//>     RETURN `rlc_multiplicity10`
//>   }
//>   RETURN [
//>     rlc_each11 IN [sum( rlc_multiplicity10 * 1)] | rlc_each11 * (1 / toInteger(rlc_each11 IS :: INTEGER))
//>   ][0] AS `count(*)`

// answer: counted-by-length
MATCH p = (:N {key: $s})-[:A|B*1..4]-(x:L|M) RETURN length(p) AS hops, count(p) ORDER BY count(p), hops;
//> plan:
//>   Output returned
//>     Sort count(p), p.length
//>       Aggregate p.length AS hops, count(p)
//>         PathScan p = (:N {key: $s})-[:A|B*1..4]-(x:L|M)
//>           - ((A|B)|^(A|B)){1,4} from pinned end to labelled end
//>           - fold trails for ends, length, count
//>           - one row stands for many paths
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A|B*1..4]-(`x`)
//>       MATCH (`x`:L|M)
//>       RETURN [length(`p`), 1] AS rlc_row2
//>     }
//>     WITH *, {length: rlc_row2[0]} AS `p`
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity9`
//>     RETURN `p`, `rlc_multiplicity9`
//>   }
//>   RETURN (`p`.length) AS hops,
//>     [
//>       rlc_each10 IN [sum(CASE WHEN (p) IS NOT NULL THEN rlc_multiplicity9 * 1 END)]
//>         | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))
//>     ][0] AS `count(p)`
//>     ORDER BY [
//>       rlc_each10 IN [sum(CASE WHEN (p) IS NOT NULL THEN rlc_multiplicity9 * 1 END)]
//>         | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))
//>     ][0] ,
//>       hops

// answer: sums-and-means-of-an-end
MATCH (:N {key: $s})-[:A|B*]->(x) WITH x WHERE x.key <> $t RETURN sum(x.key), round(avg(x.key), 6) AS mean, count(x.none);
//> plan:
//>   Output returned
//>     Aggregate sum(x.key), round(avg(x.key), 6) AS mean, count(x.none)
//>       Project x
//>         PathScan (:N {key: $s})-[:A|B*]->(x)
//>           - where x.key <> $t
//>           - (A|B)+ from pinned end to tested end (seen)
//>           - fold trails for ends, count
//>           - one row stands for many paths
//>           - start at rlc_node1; else at x
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `rlc_path7` = (`rlc_node1`)-[:A|B*]->(`x`)
//>       MATCH (`x`) WHERE (x.key <> $t)
//>       RETURN [id(`x`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity10`
//>     RETURN `x`, `rlc_multiplicity10`
//>   }
//>   WITH rlc_multiplicity10, x WHERE true
//>   RETURN [
//>     rlc_each11 IN [
//>       [
//>         sum(
//>           [
//>             rlc_each11 IN [[x.key, rlc_multiplicity10 * 1, '']]
//>               | CASE
//>                 WHEN rlc_each11[0] IS :: INTEGER
//>                   THEN rlc_each11[0] / 4294967296 * coalesce(
//>                     CASE
//>                       WHEN NOT -9223372036854775807 / rlc_each11[
//>                         1
//>                       ] <= rlc_each11[0] / 4294967296 <= 9223372036854775807 / rlc_each11[1]
//>                         THEN toFloat(rlc_each11[1])
//>                     END,
//>                       rlc_each11[1]
//>                   )
//>                 ELSE 0.0
//>               END
//>           ][0]
//>         ),
//>           sum(
//>             [
//>               rlc_each11 IN [[x.key, rlc_multiplicity10 * 1, '']]
//>                 | CASE
//>                   WHEN rlc_each11[0] IS :: INTEGER
//>                     THEN rlc_each11[0] % 4294967296 * coalesce(
//>                       CASE
//>                         WHEN NOT -9223372036854775807 / rlc_each11[
//>                           1
//>                         ] <= rlc_each11[0] % 4294967296 <= 9223372036854775807 / rlc_each11[1]
//>                           THEN toFloat(rlc_each11[1])
//>                       END,
//>                         rlc_each11[1]
//>                     )
//>                   ELSE 0.0
//>                 END
//>             ][0]
//>           ),
//>           sum(
//>             [
//>               rlc_each11 IN [[x.key, rlc_multiplicity10 * 1, '']]
//>                 | rlc_each11[0] * coalesce(
//>                   CASE
//>                     WHEN NOT -9223372036854775807 / rlc_each11[
//>                       1
//>                     ] <= rlc_each11[0] <= 9223372036854775807 / rlc_each11[1]
//>                       THEN toFloat(rlc_each11[1])
//>                   END,
//>                     rlc_each11[1]
//>                 )
//>             ][0]
//>           ),
//>           ''
//>       ]
//>     ]
//>       | coalesce(
//>         CASE
//>           WHEN rlc_each11[..2] IS :: LIST<INTEGER>
//>             THEN CASE
//>               WHEN -2147483648 - (
//>                 rlc_each11[1] / 4294967296 - toInteger(rlc_each11[1] % 4294967296 < 0)
//>               ) <= rlc_each11[0] < 2147483648 - (
//>                 rlc_each11[1] / 4294967296 - toInteger(rlc_each11[1] % 4294967296 < 0)
//>               )
//>                 THEN (
//>                   rlc_each11[0] + (rlc_each11[1] / 4294967296 - toInteger(rlc_each11[1] % 4294967296 < 0))
//>                 ) * 4294967296 + (rlc_each11[1] % 4294967296 + 4294967296) % 4294967296
//>             END
//>         END,
//>           rlc_each11[2]
//>       )
//>   ][0] AS `sum(x.key)` ,
//>     round(
//>       [
//>         rlc_each11 IN [
//>           [
//>             sum((x.key) * toFloat( rlc_multiplicity10 * 1)) / nullIf(
//>               sum(CASE WHEN (x.key) IS NOT NULL THEN rlc_multiplicity10 * 1 END), 0
//>             ),
//>               '', 0
//>           ][0]
//>         ]
//>           | coalesce(
//>             CASE
//>               WHEN rlc_each11 IS :: DURATION
//>                 THEN CASE
//>                   WHEN rlc_each11.seconds > 0
//>                     THEN rlc_each11 + duration(
//>                       {days: rlc_each11.seconds / 86400, seconds: rlc_each11.seconds / 86400 * -86400}
//>                     )
//>                 END
//>             END,
//>               rlc_each11
//>           )
//>       ][0] ,
//>         6
//>     ) AS mean,
//>     [
//>       rlc_each11 IN [sum(CASE WHEN (x.none) IS NOT NULL THEN rlc_multiplicity10 * 1 END)]
//>         | rlc_each11 * (1 / toInteger(rlc_each11 IS :: INTEGER))
//>     ][0] AS `count(x.none)`

// answer: a-sum-past-64-bits
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN sum(4611686018427387904 + x.key) > 1.0e19 AS large;
//> plan:
//>   Output returned
//>     Aggregate sum(4611686018427387904 + x.key) > 1.0e19 AS large
//>       PathScan (:N {key: $s})-[:A|B*]->(x)
//>         - (A|B)+ from pinned end to any end (seen)
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity9`
//>     RETURN `x`, `rlc_multiplicity9`
//>   }
//>   RETURN [
//>     rlc_each10 IN [
//>       [
//>         sum(
//>           [
//>             rlc_each10 IN [[4611686018427387904 + x.key, rlc_multiplicity9 * 1, '']]
//>               | CASE
//>                 WHEN rlc_each10[0] IS :: INTEGER
//>                   THEN rlc_each10[0] / 4294967296 * coalesce(
//>                     CASE
//>                       WHEN NOT -9223372036854775807 / rlc_each10[
//>                         1
//>                       ] <= rlc_each10[0] / 4294967296 <= 9223372036854775807 / rlc_each10[1]
//>                         THEN toFloat(rlc_each10[1])
//>                     END,
//>                       rlc_each10[1]
//>                   )
//>                 ELSE 0.0
//>               END
//>           ][0]
//>         ),
//>           sum(
//>             [
//>               rlc_each10 IN [[4611686018427387904 + x.key, rlc_multiplicity9 * 1, '']]
//>                 | CASE
//>                   WHEN rlc_each10[0] IS :: INTEGER
//>                     THEN rlc_each10[0] % 4294967296 * coalesce(
//>                       CASE
//>                         WHEN NOT -9223372036854775807 / rlc_each10[
//>                           1
//>                         ] <= rlc_each10[0] % 4294967296 <= 9223372036854775807 / rlc_each10[1]
//>                           THEN toFloat(rlc_each10[1])
//>                       END,
//>                         rlc_each10[1]
//>                     )
//>                   ELSE 0.0
//>                 END
//>             ][0]
//>           ),
//>           sum(
//>             [
//>               rlc_each10 IN [[4611686018427387904 + x.key, rlc_multiplicity9 * 1, '']]
//>                 | rlc_each10[0] * coalesce(
//>                   CASE
//>                     WHEN NOT -9223372036854775807 / rlc_each10[
//>                       1
//>                     ] <= rlc_each10[0] <= 9223372036854775807 / rlc_each10[1]
//>                       THEN toFloat(rlc_each10[1])
//>                   END,
//>                     rlc_each10[1]
//>                 )
//>             ][0]
//>           ),
//>           ''
//>       ]
//>     ]
//>       | coalesce(
//>         CASE
//>           WHEN rlc_each10[..2] IS :: LIST<INTEGER>
//>             THEN CASE
//>               WHEN -2147483648 - (
//>                 rlc_each10[1] / 4294967296 - toInteger(rlc_each10[1] % 4294967296 < 0)
//>               ) <= rlc_each10[0] < 2147483648 - (
//>                 rlc_each10[1] / 4294967296 - toInteger(rlc_each10[1] % 4294967296 < 0)
//>               )
//>                 THEN (
//>                   rlc_each10[0] + (rlc_each10[1] / 4294967296 - toInteger(rlc_each10[1] % 4294967296 < 0))
//>                 ) * 4294967296 + (rlc_each10[1] % 4294967296 + 4294967296) % 4294967296
//>             END
//>         END,
//>           rlc_each10[2]
//>       )
//>   ][0] > 1.0e19 AS large

// answer: a-count-after-no-match
MATCH (s:N {key: $s}) OPTIONAL MATCH (s)-[:C*]->(x) RETURN count(*), count(x);
//> plan:
//>   Output returned
//>     Aggregate count(*), count(x)
//>       PathScan (s)-[:C*]->(x)
//>         - C+ from bound end to any end (seen)
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at s
//> probe:
//>   MATCH (s:N {key: $s})
//>   MATCH (`s`)
//>   WITH [elementId(`s`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (s:N {key: $s})
//>   OPTIONAL CALL (`s`) {
//>     MATCH (`s`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`s`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `rlc_path5` = (`s`)-[:C*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row1
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, rlc_row1[1] AS `rlc_multiplicity8`
//>     RETURN `x`, `rlc_multiplicity8`
//>   }
//>   RETURN [
//>     rlc_each9 IN [sum( coalesce(rlc_multiplicity8, 1) * 1)] | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>   ][0] AS `count(*)` ,
//>     [
//>       rlc_each9 IN [sum(CASE WHEN (x) IS NOT NULL THEN coalesce(rlc_multiplicity8, 1) * 1 END)]
//>         | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>     ][0] AS `count(x)`

// answer: two-counted-patterns-in-a-row
MATCH (:N {key: $s})-[:A*0..]->(m) MATCH (m)-[:A|B*]->(x) RETURN count(*);
//> plan:
//>   Output returned
//>     Aggregate count(*)
//>       Opaque MATCH (m)-[:A|B*]->(x)
//>         PathScan (:N {key: $s})-[:A*0..]->(m)
//>           - A* from pinned end to any end (seen)
//>           - fold trails for ends, count
//>           - one row stands for many paths
//>           - start at rlc_node1
//> plan:
//>   Output returned
//>     Aggregate count(*)
//>       PathScan (m)-[:A|B*]->(x)
//>         - (A|B)+ from bound end to any end
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at m
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> probe:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A*0..]->(`m`)
//>       MATCH (`m`)
//>       RETURN [id(`m`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`m`) WHERE id(`m`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`m`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity9`
//>     RETURN `m`, `rlc_multiplicity9`
//>   }
//>   MATCH (`m`)
//>   WITH [elementId(`m`)] AS rlc_ends13 LIMIT 1000000
//>   WITH DISTINCT rlc_ends13 LIMIT 250001
//>   RETURN collect(rlc_ends13)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A*0..]->(`m`)
//>       MATCH (`m`)
//>       RETURN [id(`m`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`m`) WHERE id(`m`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`m`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity9`
//>     RETURN `m`, `rlc_multiplicity9`
//>   }
//>   CALL (`m`) {
//>     MATCH (`m`)
//>     WITH *, coalesce($rlc_answer12.rows[elementId(`m`)], 1 / $rlc_answer12.guard) AS rlc_known14
//>     CALL (*) {
//>       UNWIND rlc_known14 AS rlc_row11
//>       RETURN rlc_row11
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known14 IS NULL
//>       MATCH `rlc_path15` = (`m`)-[:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [1] AS rlc_row11
//>     }
//>     WITH *, rlc_row11[0] AS `rlc_multiplicity18`
//>     RETURN `rlc_multiplicity18`
//>   }
//>   RETURN [
//>     rlc_each10 IN [sum( rlc_multiplicity9 * rlc_multiplicity18 * 1)]
//>       | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))
//>   ][0] AS `count(*)`

// answer: a-count-subquery
MATCH (s:N) WHERE s.key IN $keys RETURN s.key, COUNT { (s)-[:A|B*]->(:M) } AS routes;
//> plan:
//>   Output shown
//>     PathScan (s)-[:A|B*]->(:M)
//>       - (A|B)+ from bound end to labelled end
//>       - fold trails for ends, count
//>       - one row stands for many paths
//>       - start at s
//> probe:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends6 }
//>   WITH rlc_ends6 LIMIT 1000000
//>   WITH DISTINCT rlc_ends6 LIMIT 250001
//>   RETURN collect(rlc_ends6)
//> rewritten:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   RETURN s.key,
//>     reduce(
//>       rlc_total1 = 0,
//>         rlc_each2 IN COLLECT {
//>           CALL (`s`) {
//>             MATCH (`s`)
//>             WITH *, coalesce($rlc_answer5.rows[elementId(`s`)], 1 / $rlc_answer5.guard) AS rlc_known7
//>             CALL (*) {
//>               UNWIND rlc_known7 AS rlc_row4
//>               RETURN rlc_row4
//>               UNION ALL
//>               WITH * SKIP 0 WHERE rlc_known7 IS NULL
//>               MATCH `rlc_path8` = (`s`)-[:A|B*]->(`rlc_node3`)
//>               MATCH (`rlc_node3`:M)
//>               RETURN [1] AS rlc_row4
//>             }
//>             WITH *, rlc_row4[0] AS `rlc_multiplicity11`
//>             RETURN `rlc_multiplicity11`
//>           }
//>           RETURN rlc_multiplicity11 * 1
//>         }
//>           | rlc_total1 + rlc_each2
//>     ) AS routes

// answer: counted-through-an-inner-node
MATCH p = (:N {key: $s})-[:A*]->(m)-[:B|C*]->(x) RETURN m.key, length(p), count(*);
//> plan:
//>   Output returned
//>     Aggregate m.key, p.length, count(*)
//>       PathScan p = (:N {key: $s})-[:A*]->(m)-[:B|C*]->(x)
//>         - (B|C)+ from any end (seen) to any end
//>         - A+ from pinned end to any end (seen)
//>         - fold trails for ends, length, count
//>         - one row stands for many paths
//>         - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   UNWIND CASE
//>     WHEN coalesce($rlc_answer4.of[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) IS NULL
//>       THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) }
//>     ELSE [
//>       rlc_id6 IN $rlc_answer4.lists[coalesce($rlc_answer4.of[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard)]
//>         | $rlc_answer4.prefix + toString(rlc_id6)
//>     ]
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`m`) WHERE elementId(`m`) = rlc_id7
//>   WITH * WHERE coalesce(`m`, 1 / $rlc_answer4.strict) IS NOT NULL
//>   WITH [elementId(`m`)] AS rlc_ends9 LIMIT 1000000
//>   WITH DISTINCT rlc_ends9 LIMIT 250001
//>   RETURN collect(rlc_ends9)
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   UNWIND CASE
//>     WHEN coalesce($rlc_answer4.of[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) IS NULL
//>       THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) }
//>     ELSE [
//>       rlc_id6 IN $rlc_answer4.lists[coalesce($rlc_answer4.of[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard)]
//>         | $rlc_answer4.prefix + toString(rlc_id6)
//>     ]
//>   END AS rlc_id7
//>   OPTIONAL MATCH (`m`) WHERE elementId(`m`) = rlc_id7
//>   WITH * WHERE coalesce(`m`, 1 / $rlc_answer4.strict) IS NOT NULL
//>   WITH *, coalesce($rlc_answer8.rows[elementId(`m`)], 1 / $rlc_answer8.guard) AS rlc_known10
//>   CALL (*) {
//>     UNWIND rlc_known10 AS rlc_row3
//>     RETURN rlc_row3
//>     UNION ALL
//>     WITH * SKIP 0 WHERE rlc_known10 IS NULL
//>     MATCH `p` = (`m`)-[:B|C*]->(`x`)
//>     MATCH (`x`)
//>     RETURN [length(`p`), 1] AS rlc_row3
//>   }
//>   WITH [elementId(`rlc_node1`), elementId(`m`)] AS rlc_ends14 LIMIT 1000000
//>   WITH DISTINCT rlc_ends14 LIMIT 250001
//>   RETURN collect(rlc_ends14)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer4.of[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) }
//>       ELSE [
//>         rlc_id6 IN $rlc_answer4.lists[coalesce($rlc_answer4.of[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard)]
//>           | $rlc_answer4.prefix + toString(rlc_id6)
//>       ]
//>     END AS rlc_id7
//>     OPTIONAL MATCH (`m`) WHERE elementId(`m`) = rlc_id7
//>     WITH * WHERE coalesce(`m`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, coalesce($rlc_answer8.rows[elementId(`m`)], 1 / $rlc_answer8.guard) AS rlc_known10
//>     CALL (*) {
//>       UNWIND rlc_known10 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known10 IS NULL
//>       MATCH `p` = (`m`)-[:B|C*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [length(`p`), 1] AS rlc_row3
//>     }
//>     WITH *,
//>       coalesce($rlc_answer13.rows[elementId(`rlc_node1`)][elementId(`m`)], 1 / $rlc_answer13.guard) AS rlc_known15
//>     CALL (*) {
//>       UNWIND rlc_known15 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known15 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`m`)
//>       RETURN [length(`p`), 1] AS rlc_row2
//>     }
//>     WITH *, {length: rlc_row2[0] + rlc_row3[0]} AS `p`
//>     WITH *, rlc_row2[1] * rlc_row3[1] AS `rlc_multiplicity19`
//>     RETURN `m`, `p`, `rlc_multiplicity19`
//>   }
//>   RETURN m.key, (`p`.length) AS `length(p)` ,
//>     [
//>       rlc_each20 IN [sum( rlc_multiplicity19 * 1)] | rlc_each20 * (1 / toInteger(rlc_each20 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: a-bound-that-is-a-parameter
MATCH p = (:N {key: $s})-[*]->(x) WHERE length(p) <= $t AND length(p) < 5 RETURN count(*);
//> plan:
//>   Output returned
//>     Aggregate count(*)
//>       PathScan p = (:N {key: $s})-[*]->(x)
//>         - applies p.length <= $t
//>         - applies p.length < 5
//>         - !()+ from pinned end to any end
//>         - fold trails for ends, count
//>         - length at most $t
//>         - length at most 4
//>         - one row stands for many paths
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[*]->(`x`) WHERE (length(p) <= $t) AND (length(p) < 5)
//>       MATCH (`x`)
//>       RETURN [1] AS rlc_row2
//>     }
//>     WITH *, rlc_row2[0] AS `rlc_multiplicity9`
//>     RETURN `rlc_multiplicity9`
//>   }
//>   RETURN [
//>     rlc_each10 IN [sum( rlc_multiplicity9 * 1)] | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))
//>   ][0] AS `count(*)`

// answer: paths-that-repeat-no-node
MATCH p = (:N {key: $s})-[:A|B*]->(x) WHERE all(n IN nodes(p) WHERE single(m IN nodes(p) WHERE m = n)) RETURN count(*);
//> plan:
//>   Output returned
//>     Aggregate count(*)
//>       PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>         - applies all(i IN nodes(p) WHERE single(j IN nodes(p) WHERE j = i))
//>         - (A|B)+ from pinned end to any end
//>         - fold acyclics for ends, count
//>         - one row stands for many paths
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`)
//>         WHERE (all(i IN nodes(`p`) WHERE single(j IN nodes(`p`) WHERE j = i)))
//>       MATCH (`x`)
//>       RETURN [1] AS rlc_row3
//>     }
//>     WITH *, rlc_row3[0] AS `rlc_multiplicity10`
//>     RETURN `rlc_multiplicity10`
//>   }
//>   RETURN [
//>     rlc_each11 IN [sum( rlc_multiplicity10 * 1)] | rlc_each11 * (1 / toInteger(rlc_each11 IS :: INTEGER))
//>   ][0] AS `count(*)`

// answer: the-relationships-on-any-path
MATCH p = (:N {key: $s})-[:A|B*]->(:N {key: $t}) UNWIND relationships(p) AS r RETURN DISTINCT r;
//> plan:
//>   Output returned
//>     Distinct
//>       Project r
//>         Unwind p.edges AS r
//>           PathScan p = (:N {key: $s})-[:A|B*]->(:N {key: $t})
//>             - (A|B)+ from pinned end to pinned end
//>             - fold trails for ends, elements
//>             - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node2`:N {key: $t})
//>   WITH [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node2`:N {key: $t})
//>     WITH *,
//>       coalesce(
//>         $rlc_answer4.rows[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer4.guard
//>       ) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`rlc_node2`)
//>       RETURN [[rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     UNWIND rlc_row3[0] AS rlc_element9_id
//>     OPTIONAL MATCH ()-[rlc_element9]->() WHERE id(rlc_element9) = rlc_element9_id
//>     WITH * WHERE coalesce(rlc_element9, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, {edges: [rlc_element9]} AS `p`
//>     RETURN `p`
//>   }
//>   UNWIND (`p`.edges) AS r
//>   RETURN DISTINCT r

// answer: the-nodes-on-any-path
MATCH p = (s:N)<-[:A|B*0..]-(:M) WHERE s.key IN $keys WITH s, nodes(p) AS passed UNWIND passed AS n RETURN s.key, count(DISTINCT n);
//> plan:
//>   Output returned
//>     Aggregate s.key, count(DISTINCT n)
//>       Unwind p.nodes AS n
//>         Project s, p.nodes AS passed
//>           PathScan p = (s:N)<-[:A|B*0..]-(:M)
//>             - where s.key IN $keys
//>             - ^(A|B)* from listed end (seen) to labelled end
//>             - fold trails for ends, elements
//>             - start one table from s; else one table from rlc_node1; else one table from s
//> probe:
//>   MATCH (`s`:N) WHERE (s.key IN $keys)
//>   WITH [elementId(`s`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer3.rows AS rlc_row2
//>     OPTIONAL MATCH (`s`) WHERE id(`s`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`s`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND rlc_row2[1] AS rlc_element5_id
//>     OPTIONAL MATCH (rlc_element5) WHERE id(rlc_element5) = rlc_element5_id
//>     WITH * WHERE coalesce(rlc_element5, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {nodes: [rlc_element5]} AS `p`
//>     RETURN `p`, `s`
//>   }
//>   WITH s, (`p`.nodes) AS passed
//>   UNWIND passed AS n
//>   RETURN s.key, count(DISTINCT n)

// answer: the-last-step-into-each-end
MATCH (:N {key: $s})-[rs:A|B*]->(x) RETURN DISTINCT x.key, last(rs).w AS w;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key, rs.last_edge.w AS w
//>         PathScan (:N {key: $s})-[rs:A|B*]->(x)
//>           - (A|B)+ from pinned end to any end (seen)
//>           - fold trails for ends, elements
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each7 IN relationships(`rlc_path6`)[-1..] | id(rlc_each7)]] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND rlc_row2[1] AS rlc_element8_id
//>     OPTIONAL MATCH ()-[rlc_element8]->() WHERE id(rlc_element8) = rlc_element8_id
//>     WITH * WHERE coalesce(rlc_element8, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {last_edge: rlc_element8} AS `rs`
//>     RETURN `rs`, `x`
//>   }
//>   RETURN DISTINCT x.key, (`rs`.last_edge) .w AS w

// answer: the-first-step-of-each-start
MATCH p = (x)-[:A|B*]->(:N {key: $t}) RETURN DISTINCT x.key, relationships(p)[0] AS step;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key, p.first_edge AS step
//>         PathScan p = (x)-[:A|B*]->(:N {key: $t})
//>           - ^(A|B)+ from pinned end to any end (seen)
//>           - fold trails for ends, elements
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $t})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $t})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`x`)-[:A|B*]->(`rlc_node1`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each7 IN relationships(`p`)[..1] | id(rlc_each7)]] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND rlc_row2[1] AS rlc_element8_id
//>     OPTIONAL MATCH ()-[rlc_element8]->() WHERE id(rlc_element8) = rlc_element8_id
//>     WITH * WHERE coalesce(rlc_element8, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {first_edge: rlc_element8} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   RETURN DISTINCT x.key, (`p`.first_edge) AS step

// answer: the-narrow-end-is-tested
MATCH (x:N)-[:A|B*]->(y:L) WHERE coalesce(y.name, '') =~ 'n[0-4]' AND x.key <> $s AND x <> y RETURN y.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate y.key, count(*)
//>       PathScan (x:N)-[:A|B*]->(y:L)
//>         - where coalesce(y.name, '') =~ 'n[0-4]'
//>         - where x.key <> $s
//>         - where x <> y
//>         - ^(A|B)+ from selected end (seen) to tested end
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start one table from y; else one table from x; else one table from y
//> probe:
//>   MATCH (`y`:L) WHERE (coalesce(y.name, '') =~ 'n[0-4]')
//>   WITH [elementId(`y`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer3.rows AS rlc_row1
//>     OPTIONAL MATCH (`y`) WHERE id(`y`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`y`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_row1[1] AS `rlc_multiplicity6`
//>     RETURN `y`, `rlc_multiplicity6`
//>   }
//>   RETURN y.key,
//>     [
//>       rlc_each7 IN [sum( rlc_multiplicity6 * 1)] | rlc_each7 * (1 / toInteger(rlc_each7 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: a-test-on-either-end
MATCH (x)-[:A*]->(y) WHERE x.key = $s OR y.name ENDS WITH toString($t) RETURN DISTINCT x.key, y.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key, y.key
//>         PathScan (x)-[:A*]->(y)
//>           - where x.key = $s OR y.name ENDS WITH toString($t)
//>           - A+ from any end (seen) to any end (seen)
//>           - reach trails for ends
//>           - start one table from x and y; else one table from x; else at x; else at y
//> probe:
//>   MATCH (`x`) WHERE (x.key = $s)
//>   WITH [elementId(`x`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> probe:
//>   MATCH (`y`) WHERE (y.name ENDS WITH toString($t))
//>   WITH [elementId(`y`)] AS rlc_ends6 LIMIT 1000000
//>   WITH DISTINCT rlc_ends6 LIMIT 20001
//>   RETURN collect(rlc_ends6)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer2.rows + $rlc_answer5.rows AS rlc_row1
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer5.strict) IS NOT NULL
//>     OPTIONAL MATCH (`y`) WHERE id(`y`) = rlc_row1[1]
//>     WITH * WHERE coalesce(`y`, 1 / $rlc_answer5.strict) IS NOT NULL
//>     RETURN `x`, `y`
//>   }
//>   RETURN DISTINCT x.key, y.key

// answer: rings-by-equal-keys
MATCH (x:N)-[:A|B*2..]->(y:N) WHERE x.key = y.key AND y.key <> $s RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       PathScan (x:N)-[:A|B*2..]->(y:N)
//>         - where x.key = y.key
//>         - where y.key <> $s
//>         - ^(A|B){2,} from tested end to labelled end (seen)
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at pairs with x and y; else one table from y; else one table from x; else one table from y
//> probe:
//>   MATCH (`y`:N) WHERE (y.key <> $s)
//>   MATCH (`x`:N) WHERE (x.key = y.key)
//>   WITH [elementId(`x`), elementId(`y`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`y`:N) WHERE (y.key <> $s)
//>     MATCH (`x`:N) WHERE (x.key = y.key)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`x`)][elementId(`y`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `rlc_path5` = (`x`)-[:A|B*2..]->(`y`)
//>       RETURN [1] AS rlc_row1
//>     }
//>     WITH *, rlc_row1[0] AS `rlc_multiplicity8`
//>     RETURN `x`, `y`, `rlc_multiplicity8`
//>   }
//>   RETURN x.key,
//>     [
//>       rlc_each9 IN [sum( rlc_multiplicity8 * 1)] | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: a-last-step-that-is-written-out
MATCH (:N {key: $s})-[:A|B*0..]->(m)-[r:A]-(x) WHERE r.w > 1 RETURN DISTINCT m.key, r, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project m.key, r, x.key
//>         PathScan (:N {key: $s})-[:A|B*0..]->(m)-[r:A]-(x)
//>           - where r.w > 1
//>           - (A|B)*/(A|^A) from pinned end to any end (seen)
//>           - fold trails for ends, elements
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A|B*0..]->(m)-[r:A]-(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each7 IN relationships(`rlc_path6`)[-1..] | id(rlc_each7)]] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND rlc_row2[1] AS rlc_element8_id
//>     OPTIONAL MATCH ()-[rlc_element8]->() WHERE id(rlc_element8) = rlc_element8_id
//>     WITH * WHERE coalesce(rlc_element8, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_element8 AS `r`
//>     WITH *, [startNode(rlc_element8), endNode(rlc_element8)][toInteger(startNode(rlc_element8) = `x`)] AS `m`
//>     WITH * SKIP 0 WHERE (r.w > 1)
//>     RETURN `m`, `r`, `x`
//>   }
//>   RETURN DISTINCT m.key, r, x.key

// answer: types-that-are-tested-by-name
MATCH p = (:N {key: $s})-[*1..4]-(x) WHERE all(r IN relationships(p) WHERE type(r) <> 'C') RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       PathScan p = (:N {key: $s})-[*1..4]-(x)
//>         - steps all(r IN p.edges WHERE type(r) <> 'C')
//>         - (!()|^!()){1,4} from pinned end to any end (seen), with step filters: 1
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[*1..4]-(`x`) WHERE (all(r IN relationships(p) WHERE type(r) <> 'C'))
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_row3[1] AS `rlc_multiplicity10`
//>     RETURN `x`, `rlc_multiplicity10`
//>   }
//>   RETURN x.key,
//>     [
//>       rlc_each11 IN [sum( rlc_multiplicity10 * 1)] | rlc_each11 * (1 / toInteger(rlc_each11 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: an-end-that-an-earlier-value-narrows
UNWIND $keys AS k MATCH (x:N)-[:A|B*]->(y) WHERE y.name ENDS WITH toString(k) RETURN k, count(*);
//> plan:
//>   Output returned
//>     Aggregate k, count(*)
//>       PathScan (x:N)-[:A|B*]->(y)
//>         - where y.name ENDS WITH toString(k)
//>         - ^(A|B)+ from selected end to labelled end
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at y
//> probe:
//>   UNWIND $keys AS k
//>   MATCH (`y`) WHERE (y.name ENDS WITH toString(k))
//>   WITH [elementId(`y`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   UNWIND $keys AS k
//>   CALL (`k`) {
//>     MATCH (`y`) WHERE (y.name ENDS WITH toString(k))
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`y`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `rlc_path5` = (`x`)-[:A|B*]->(`y`)
//>       MATCH (`x`:N)
//>       RETURN [1] AS rlc_row1
//>     }
//>     WITH *, rlc_row1[0] AS `rlc_multiplicity8`
//>     RETURN `y`, `rlc_multiplicity8`
//>   }
//>   RETURN k,
//>     [
//>       rlc_each9 IN [sum( rlc_multiplicity8 * 1)] | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: many-rows-look-for-a-rare-end
MATCH (x:N) WHERE EXISTS { (x)-[:A*]->(y) WHERE y.name ENDS WITH toString($t) } RETURN x.key;
//> plan:
//>   Output tested
//>     PathScan (x)-[:A*]->(y)
//>       - where y.name ENDS WITH toString($t)
//>       - A+ from bound end to selected end
//>       - reach trails for ends
//>       - start at x; else at x
//> probe:
//>   MATCH (x:N) WHERE true
//>   CALL (*) { MATCH (`x`) RETURN [elementId(`x`)] AS rlc_ends4 }
//>   WITH rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   MATCH (x:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE EXISTS {
//>       MATCH (`x`)
//>       WITH *, coalesce($rlc_answer3.rows[elementId(`x`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>       CALL (*) {
//>         UNWIND rlc_known5 AS rlc_row1
//>         RETURN rlc_row1
//>         UNION ALL
//>         WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>         MATCH `rlc_path6` = (`x`)-[:A*]->(`y`)
//>         MATCH (`y`) WHERE (y.name ENDS WITH toString($t))
//>         RETURN [] AS rlc_row1
//>       }
//>     }
//>   RETURN x.key

// answer: the-nodes-and-relationships-of-a-subgraph
MATCH p = (:N {key: $s})-[:A|B*0..]->(:L) UNWIND nodes(p) AS n UNWIND relationships(p) AS r RETURN count(DISTINCT n), sum(DISTINCT r.w);
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT n), sum(DISTINCT r.w)
//>       Unwind p.edges AS r
//>         Unwind p.nodes AS n
//>           PathScan p = (:N {key: $s})-[:A|B*0..]->(:L)
//>             - (A|B)* from pinned end to labelled end
//>             - fold trails for ends, elements
//>             - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A|B*0..]->(`rlc_node2`)
//>       MATCH (`rlc_node2`:L)
//>       RETURN [[rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     UNWIND rlc_row3[0] AS rlc_element9_id
//>     OPTIONAL MATCH ()-[rlc_element9]->() WHERE id(rlc_element9) = rlc_element9_id
//>     WITH * WHERE coalesce(rlc_element9, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, {nodes: [startNode(rlc_element9), endNode(rlc_element9)], edges: [rlc_element9]} AS `p`
//>     RETURN `p`
//>   }
//>   UNWIND (`p`.nodes) AS n
//>   UNWIND (`p`.edges) AS r
//>   RETURN count(DISTINCT n), sum(DISTINCT r.w)

// answer: lists-that-are-collected-and-unwound
MATCH p = (:N {key: $s})-[:A|B*]->(x) WITH x.flag AS flag, collect(nodes(p)) AS lists UNWIND lists AS one UNWIND one AS n RETURN DISTINCT flag, n;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.flag, n
//>         Unwind one AS n
//>           Unwind lists AS one
//>             Aggregate x.flag AS flag, collect(p.nodes) AS lists
//>               PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>                 - (A|B)+ from pinned end to any end (seen)
//>                 - fold trails for ends, elements
//>                 - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each7 IN nodes(`p`) | id(rlc_each7)]] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     UNWIND rlc_row2[1] AS rlc_element8_id
//>     OPTIONAL MATCH (rlc_element8) WHERE id(rlc_element8) = rlc_element8_id
//>     WITH * WHERE coalesce(rlc_element8, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {nodes: [rlc_element8]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   WITH x.flag AS flag, collect( (`p`.nodes) ) AS lists
//>   UNWIND lists AS one
//>   UNWIND one AS n
//>   RETURN DISTINCT flag, n

// answer: a-mean-of-durations
MATCH (:N {key: $s})-[:A|B*]->(x) RETURN avg(duration({hours: 36})) AS mean;
//> plan:
//>   Output returned
//>     Aggregate avg(duration({hours: 36})) AS mean
//>       PathScan (:N {key: $s})-[:A|B*]->(x)
//>         - (A|B)+ from pinned end to any end
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `rlc_path6` = (`rlc_node1`)-[:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [1] AS rlc_row2
//>     }
//>     WITH *, rlc_row2[0] AS `rlc_multiplicity9`
//>     RETURN `rlc_multiplicity9`
//>   }
//>   RETURN [
//>     rlc_each10 IN [
//>       [
//>         sum((duration({hours: 36})) * toFloat( rlc_multiplicity9 * 1)) / nullIf(
//>           sum(CASE WHEN (duration({hours: 36})) IS NOT NULL THEN rlc_multiplicity9 * 1 END), 0
//>         ),
//>           '', 0
//>       ][0]
//>     ]
//>       | coalesce(
//>         CASE
//>           WHEN rlc_each10 IS :: DURATION
//>             THEN CASE
//>               WHEN rlc_each10.seconds > 0
//>                 THEN rlc_each10 + duration(
//>                   {days: rlc_each10.seconds / 86400, seconds: rlc_each10.seconds / 86400 * -86400}
//>                 )
//>             END
//>         END,
//>           rlc_each10
//>       )
//>   ][0] AS mean

// answer: a-subquery-with-a-name-that-comes-later
MATCH (x:N) WHERE EXISTS { (x)-[:B]->(y) } AND x.key <> $s MATCH (x)-[:A*]->(y) RETURN count(*);
//> plan:
//>   Output returned
//>     Aggregate count(*)
//>       PathScan (x)-[:A*]->(y)
//>         - A+ from bound end to any end
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start at x
//> probe:
//>   MATCH (x:N) WHERE EXISTS { (x)-[:B]->(y) } AND x.key <> $s
//>   MATCH (`x`)
//>   WITH [elementId(`x`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (x:N) WHERE EXISTS { (x)-[:B]->(y) } AND x.key <> $s
//>   CALL (`x`) {
//>     MATCH (`x`)
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`x`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `rlc_path5` = (`x`)-[:A*]->(`y`)
//>       MATCH (`y`)
//>       RETURN [1] AS rlc_row1
//>     }
//>     WITH *, rlc_row1[0] AS `rlc_multiplicity8`
//>     RETURN `rlc_multiplicity8`
//>   }
//>   RETURN [
//>     rlc_each9 IN [sum( rlc_multiplicity8 * 1)] | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>   ][0] AS `count(*)`

// answer: a-pattern-on-either-end
MATCH (x)-[:A*]->(y) WHERE (x)-[:B]->() OR (y)-[:C]->() RETURN x.key - $s, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key - $s, count(*)
//>       PathScan (x)-[:A*]->(y)
//>         - where (x)-[:B]->() OR (y)-[:C]->()
//>         - A+ from any end (seen) to any end
//>         - fold trails for ends, count
//>         - one row stands for many paths
//>         - start one table from x and y; else one table from x
//> probe:
//>   MATCH (`x`) WHERE ((x)-[:B]->())
//>   WITH [elementId(`x`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> probe:
//>   MATCH (`y`) WHERE ((y)-[:C]->())
//>   WITH [elementId(`y`)] AS rlc_ends6 LIMIT 1000000
//>   WITH DISTINCT rlc_ends6 LIMIT 20001
//>   RETURN collect(rlc_ends6)
//> rewritten:
//>   CALL () {
//>     UNWIND $rlc_answer2.rows + $rlc_answer5.rows AS rlc_row1
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer5.strict) IS NOT NULL
//>     WITH *, rlc_row1[1] AS `rlc_multiplicity8`
//>     RETURN `x`, `rlc_multiplicity8`
//>   }
//>   RETURN x.key - $s,
//>     [
//>       rlc_each9 IN [sum( rlc_multiplicity8 * 1)] | rlc_each9 * (1 / toInteger(rlc_each9 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: a-list-in-the-order-of-the-longest-paths
MATCH p = (:N {key: $s})-[:A*]->(x) WITH x ORDER BY length(p) DESC, x.key RETURN collect(DISTINCT x.key);
//> plan:
//>   Output returned
//>     Aggregate collect(DISTINCT x.key)
//>       Sort p.length DESC, x.key
//>         Project x
//>           PathScan p = (:N {key: $s})-[:A*]->(x)
//>             - A+ from pinned end to any end (seen)
//>             - fold trails for ends, length
//>             - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   WITH x ORDER BY (`p`.length) DESC, x.key
//>   RETURN collect(DISTINCT x.key)

// answer: a-whole-sorted-list-is-seen
MATCH p = (:N {key: $s})-[:A*]->(x) WITH x, p ORDER BY length(p) WITH x, collect(length(p)) AS lengths RETURN x.key, lengths[0], size(lengths);
//> plan:
//>   Output returned
//>     Project x.key, lengths[0], size(lengths)
//>       Aggregate x, collect(p.length) AS lengths
//>         Sort p.length
//>           Project x
//>             PathScan p = (:N {key: $s})-[:A*]->(x)
//>               - A+ from pinned end to any end (seen)
//>               - fold trails for ends, length, count
//>               - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>     CALL (*) {
//>       UNWIND rlc_known5 AS rlc_row2
//>       RETURN rlc_row2
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {length: rlc_row2[1]} AS `p`
//>     UNWIND range(1, rlc_row2[2]) AS rlc_copy9
//>     RETURN `p`, `x`
//>   }
//>   WITH x, p ORDER BY (`p`.length)
//>   WITH x, collect( (`p`.length) ) AS lengths
//>   RETURN x.key, lengths[0], size(lengths)
