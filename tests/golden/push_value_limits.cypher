// witness: within-a-budget
MATCH (:N {key: $s})-[rs:A|B*]->(x) WHERE reduce(c = 0, r IN rs | c + r.w + 1) <= 12 RETURN count(DISTINCT x);
//> plan:
//>   Output returned
//>     Aggregate count(DISTINCT x)
//>       PathScan (:N {key: $s})-[rs:A|B*]->(x)
//>         - steps reduce(c = 0, r IN rs.edges | c + r.w + 1) <= 12
//>         - (A|B)+ from pinned end to any end (seen), with step filters: 1
//>         - fold trails for ends
//>         - fold by plus: <= a limit
//>         - shortest paths for each pair: 1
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs:A|B*]->(`x`) WHERE (reduce(c = 0, r IN rs | c + r.w + 1) <= 12)
//>       MATCH (`x`)
//>       RETURN [id(`x`)] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN count(DISTINCT x)

// answer: shares-above-a-threshold
MATCH (x)-[rs:A|B*]->(:N {key: $t}) WITH x, reduce(share = 1.0, r IN rs | share * r.w / 16) AS share WHERE share >= 0.05 RETURN x.key, sum(share);
//> plan:
//>   Output returned
//>     Aggregate x.key, sum((reduce(share = 1.0, r IN rs.edges | share * r.w / 16)))
//>       Project x, reduce(share = 1.0, r IN rs.edges | share * r.w / 16) AS share
//>         PathScan (x)-[rs:A|B*]->(:N {key: $t})
//>           - steps (reduce(share = 1.0, r IN rs | share * r.w / 16)) >= 0.05
//>           - ^(A|B)+ from pinned end to any end (seen), with step filters: 1
//>           - fold trails for ends, values, count
//>           - fold by times: its total, >= a limit
//>           - one row stands for many paths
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
//>       MATCH `rlc_path6` = (`x`)-[rs:A|B*]->(`rlc_node1`)
//>         WHERE ( (reduce(share = 1.0, r IN `rs` | share * r.w / 16)) >= 0.05)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [reduce(share = 1.0, r IN `rs` | share * r.w / 16)], 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {values: rlc_row2[1]} AS `rs`
//>     WITH *, rlc_row2[2] AS `rlc_multiplicity9`
//>     RETURN `rs`, `x`, `rlc_multiplicity9`
//>   }
//>   WITH rlc_multiplicity9, x, (`rs`.values[0]) AS share WHERE true
//>   RETURN x.key,
//>     [
//>       rlc_each10 IN [
//>         [
//>           sum(
//>             [
//>               rlc_each10 IN [[share, rlc_multiplicity9 * 1, '']]
//>                 | CASE
//>                   WHEN rlc_each10[0] IS :: INTEGER
//>                     THEN rlc_each10[0] / 4294967296 * coalesce(
//>                       CASE
//>                         WHEN NOT -9223372036854775807 / rlc_each10[
//>                           1
//>                         ] <= rlc_each10[0] / 4294967296 <= 9223372036854775807 / rlc_each10[1]
//>                           THEN toFloat(rlc_each10[1])
//>                       END,
//>                         rlc_each10[1]
//>                     )
//>                   ELSE 0.0
//>                 END
//>             ][0]
//>           ),
//>             sum(
//>               [
//>                 rlc_each10 IN [[share, rlc_multiplicity9 * 1, '']]
//>                   | CASE
//>                     WHEN rlc_each10[0] IS :: INTEGER
//>                       THEN rlc_each10[0] % 4294967296 * coalesce(
//>                         CASE
//>                           WHEN NOT -9223372036854775807 / rlc_each10[
//>                             1
//>                           ] <= rlc_each10[0] % 4294967296 <= 9223372036854775807 / rlc_each10[1]
//>                             THEN toFloat(rlc_each10[1])
//>                         END,
//>                           rlc_each10[1]
//>                       )
//>                     ELSE 0.0
//>                   END
//>               ][0]
//>             ),
//>             sum(
//>               [
//>                 rlc_each10 IN [[share, rlc_multiplicity9 * 1, '']]
//>                   | rlc_each10[0] * coalesce(
//>                     CASE
//>                       WHEN NOT -9223372036854775807 / rlc_each10[
//>                         1
//>                       ] <= rlc_each10[0] <= 9223372036854775807 / rlc_each10[1]
//>                         THEN toFloat(rlc_each10[1])
//>                     END,
//>                       rlc_each10[1]
//>                   )
//>               ][0]
//>             ),
//>             ''
//>         ]
//>       ]
//>         | coalesce(
//>           CASE
//>             WHEN rlc_each10[..2] IS :: LIST<INTEGER>
//>               THEN CASE
//>                 WHEN -2147483648 - (
//>                   rlc_each10[1] / 4294967296 - toInteger(rlc_each10[1] % 4294967296 < 0)
//>                 ) <= rlc_each10[0] < 2147483648 - (
//>                   rlc_each10[1] / 4294967296 - toInteger(rlc_each10[1] % 4294967296 < 0)
//>                 )
//>                   THEN (
//>                     rlc_each10[0] + (rlc_each10[1] / 4294967296 - toInteger(rlc_each10[1] % 4294967296 < 0))
//>                   ) * 4294967296 + (rlc_each10[1] % 4294967296 + 4294967296) % 4294967296
//>               END
//>           END,
//>             rlc_each10[2]
//>         )
//>     ][0] AS `sum(share)`

// witness: the-paths-between-two-limits
MATCH p = (:N {key: $s})-[rs:A|B*]->() WHERE 3 < reduce(c = 0, r IN rs | c + r.w) < 15 AND size([n IN nodes(p) WHERE n:L]) <= 2 RETURN p;
//> plan:
//>   Output returned
//>     Project p
//>       PathScan p = (:N {key: $s})-[rs:A|B*]->()
//>         - steps 3 < reduce(c = 0, r IN rs.edges | c + r.w) < 15
//>         - steps size([n IN p.nodes WHERE n:L]) <= 2
//>         - (A|B)+ from pinned end to any end, with step filters: 2
//>         - enumerate trails for ends, paths
//>         - fold by plus: > a limit, < a limit
//>         - fold by plus: <= a limit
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
//>       MATCH `p` = (`rlc_node1`)-[rs:A|B*]->(`rlc_node2`)
//>         WHERE (3 < reduce(c = 0, r IN rs | c + r.w) < 15) AND (size([n IN nodes(p) WHERE n:L]) <= 2)
//>       MATCH (`rlc_node2`)
//>       RETURN [id(`rlc_node2`), [rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`rlc_node2`) WHERE id(`rlc_node2`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`rlc_node2`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *,
//>       COLLECT {
//>         UNWIND range(0, size(rlc_row3[1]) - 1) AS rlc_place9
//>         MATCH ()-[rlc_step10]->() WHERE id(rlc_step10) = rlc_row3[1][rlc_place9]
//>         RETURN rlc_step10 ORDER BY rlc_place9
//>       } AS rlc_steps11
//>     WITH * WHERE coalesce(nullIf(size(rlc_steps11) = size(rlc_row3[1]), false), 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, (rlc_steps11) AS rlc_steps14
//>     OPTIONAL CALL (`rlc_node1`, `rlc_node2`, rlc_steps14) {
//>       MATCH rlc_path15 = (`rlc_node1`)-[rlc_steps14*0..]-(`rlc_node2`)
//>       RETURN rlc_path15 LIMIT 1
//>     }
//>     WITH * WHERE coalesce(rlc_path15, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_path15 AS `p`
//>     RETURN `p`
//>   }
//>   RETURN p
