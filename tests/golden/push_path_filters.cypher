// answer: a-bound-after-with
MATCH (:N {key: $s})-[rs:A*]->(x) WITH x, size(rs) + 1 AS stops WHERE stops < $t RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       Project x
//>         PathScan (:N {key: $s})-[rs:A*]->(x)
//>           - applies (size(rs) + 1) < $t
//>           - A+ from pinned end to any end (seen)
//>           - fold trails for ends, count
//>           - length at most $t - 2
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs:A*]->(`x`) WHERE ( (size(`rs`) + 1) < $t)
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity9`
//>     RETURN `x`, `rlc_multiplicity9`
//>   }
//>   WITH rlc_multiplicity9, x, null AS stops WHERE true
//>   RETURN x.key,
//>     [
//>       rlc_each10 IN [sum( rlc_multiplicity9 * 1)] | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: no-node-twice-after-with
MATCH p = (:N {key: $s})-[:A|B*]->(x) WITH x, nodes(p) AS ns WHERE all(a IN ns WHERE single(b IN ns WHERE a = b)) RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       Project x
//>         PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>           - applies all(i IN nodes(p) WHERE single(j IN nodes(p) WHERE j = i))
//>           - (A|B)+ from pinned end to any end (seen)
//>           - fold acyclics for ends, count
//>           - one row stands for many paths
//>           - start at rlc_node1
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
//>       RETURN [id(`x`), 1] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_row3[1] AS `rlc_multiplicity10`
//>     RETURN `x`, `rlc_multiplicity10`
//>   }
//>   WITH rlc_multiplicity10, x, null AS ns WHERE true
//>   RETURN x.key,
//>     [
//>       rlc_each11 IN [sum( rlc_multiplicity10 * 1)] | rlc_each11 * (1 / toInteger(rlc_each11 IS :: INTEGER))
//>     ][0] AS `count(*)`
