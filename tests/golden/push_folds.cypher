// answer: a-roll-up
MATCH (:N {key: $s})-[rs:A*]->(x) RETURN x.key, sum(reduce(q = 1, r IN rs | q * (r.w + 1))) AS quantity;
//> plan:
//>   Output returned
//>     Aggregate x.key, sum(reduce(q = 1, r IN rs.edges | q * (r.w + 1))) AS quantity
//>       PathScan (:N {key: $s})-[rs:A*]->(x)
//>         - A+ from pinned end to any end (seen)
//>         - fold trails for ends, values, count
//>         - fold by times: its total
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [reduce(q = 1, r IN `rs` | q * (r.w + 1))], 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {values: rlc_row2[1]} AS `rs`
//>     WITH *, rlc_row2[2] AS `rlc_multiplicity9`
//>     RETURN `rs`, `x`, `rlc_multiplicity9`
//>   }
//>   RETURN x.key,
//>     [
//>       rlc_each10 IN [
//>         [
//>           sum(
//>             [
//>               rlc_each10 IN [[ (`rs`.values[0]) , rlc_multiplicity9 * 1, '']]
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
//>                 rlc_each10 IN [[ (`rs`.values[0]) , rlc_multiplicity9 * 1, '']]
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
//>                 rlc_each10 IN [[ (`rs`.values[0]) , rlc_multiplicity9 * 1, '']]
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
//>     ][0] AS quantity

// answer: several-at-once-by-length-and-scaled
MATCH p = (:N {key: $s})-[:A|B*0..]->(x) WITH x, length(p) AS hops, reduce(c = 0, r IN relationships(p) | c + r.w) AS cost RETURN hops, min(cost), max(cost * (x.key - 4)), sum(cost * x.key + 1), count(*);
//> plan:
//>   Output returned
//>     Aggregate p.length, min((reduce(c = 0, r IN p.edges | c + r.w))), max((reduce(c = 0, r IN p.edges | c + r.w)) * (x.key - 4)), sum((reduce(c = 0, r IN p.edges | c + r.w)) * x.key + 1), count(*)
//>       Project x, p.length AS hops, reduce(c = 0, r IN p.edges | c + r.w) AS cost
//>         PathScan p = (:N {key: $s})-[:A|B*0..]->(x)
//>           - (A|B)* from pinned end to any end (seen)
//>           - fold trails for ends, length, values, count
//>           - fold by plus: its least, its greatest, its total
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
//>       MATCH `p` = (`rlc_node1`)-[:A|B*0..]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`p`), [reduce(c = 0, r IN relationships(`p`) | c + r.w)], 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {values: rlc_row2[2], length: rlc_row2[1]} AS `p`
//>     WITH *, rlc_row2[3] AS `rlc_multiplicity9`
//>     RETURN `p`, `x`, `rlc_multiplicity9`
//>   }
//>   WITH rlc_multiplicity9, x, (`p`.length) AS hops, (`p`.values[0]) AS cost
//>   RETURN hops, min(cost) AS `min(cost)` , max(cost * (x.key - 4)) AS `max(cost * (x.key - 4))` ,
//>     [
//>       rlc_each10 IN [
//>         [
//>           sum(
//>             [
//>               rlc_each10 IN [[cost * x.key + 1, rlc_multiplicity9 * 1, '']]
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
//>                 rlc_each10 IN [[cost * x.key + 1, rlc_multiplicity9 * 1, '']]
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
//>                 rlc_each10 IN [[cost * x.key + 1, rlc_multiplicity9 * 1, '']]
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
//>     ][0] AS `sum(cost * x.key + 1)` ,
//>     [
//>       rlc_each10 IN [sum( rlc_multiplicity9 * 1)] | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: two-values-through-a-list
MATCH p = (x)-[:A|B*]->(:N {key: $t}) WITH x, [r IN relationships(p) | r.w] AS ws, nodes(p) AS ns RETURN x.key, max(reduce(m = head(ws), w IN tail(ws) | CASE WHEN w < m THEN w ELSE m END)), min(reduce(k = 0, n IN ns | k + n.key));
//> plan:
//>   Output returned
//>     Aggregate x.key, max(reduce(m = [r IN p.first_edge | r.w], w IN [r IN p.edges[1..] | r.w] | CA..., min(reduce(k = 0, n IN p.nodes | k + n.key))
//>       Project x
//>         PathScan p = (x)-[:A|B*]->(:N {key: $t})
//>           - ^(A|B)+ from pinned end to any end (seen)
//>           - fold trails for ends, values
//>           - fold by least: its greatest
//>           - fold by plus: its least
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
//>       RETURN [
//>         id(`x`),
//>           [
//>             reduce(
//>               m = [`r` IN relationships(`p`)[..1] | r.w][0] ,
//>                 w IN [`r` IN relationships(`p`)[1..] | r.w] | CASE WHEN w < m THEN w ELSE m END
//>             ),
//>               reduce(k = 0, n IN nodes(`p`) | k + n.key)
//>           ]
//>       ] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {values: rlc_row2[1]} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   WITH x, `p` AS ws, `p` AS ns
//>   RETURN x.key,
//>     max( (`ws`.values[0]) ) AS `max(reduce(m = head(ws), w IN tail(ws) | CASE WHEN w < m THEN w ELSE m END))` ,
//>     min( (`ns`.values[1]) ) AS `min(reduce(k = 0, n IN ns | k + n.key))`

// answer: the-cheapest-along-undirected-steps
MATCH (:N {key: $s})-[rs:A*]-(x) RETURN x.key, min(reduce(c = 0.0, r IN rs | c + r.w));
//> plan:
//>   Output returned
//>     Aggregate x.key, min(reduce(c = 0.0, r IN rs.edges | c + r.w))
//>       PathScan (:N {key: $s})-[rs:A*]-(x)
//>         - (A|^A)+ from pinned end to any end (seen)
//>         - fold trails for ends, values
//>         - fold by plus: its least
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs:A*]-(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [reduce(c = 0.0, r IN `rs` | c + r.w)]] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {values: rlc_row2[1]} AS `rs`
//>     RETURN `rs`, `x`
//>   }
//>   RETURN x.key, min( (`rs`.values[0]) ) AS `min(reduce(c = 0.0, r IN rs | c + r.w))`

// answer: a-budget-from-the-start
MATCH (s:N {key: $s})-[rs:A|B*]->(x) WHERE reduce(c = 0, r IN rs | c + r.w) <= s.key + 3 RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (s:N {key: $s})-[rs:A|B*]->(x)
//>           - where reduce(c = 0, r IN rs.edges | c + r.w) <= s.key + 3
//>           - (A|B)+ from pinned end to any end (seen)
//>           - fold trails for ends, values
//>           - fold by plus: its least
//>           - start at s
//> probe:
//>   MATCH (`s`:N {key: $s})
//>   WITH [elementId(`s`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 250001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`s`:N {key: $s})
//>     WITH *, coalesce($rlc_answer2.rows[elementId(`s`)], 1 / $rlc_answer2.guard) AS rlc_known4
//>     CALL (*) {
//>       UNWIND rlc_known4 AS rlc_row1
//>       RETURN rlc_row1
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known4 IS NULL
//>       MATCH `rlc_path5` = (`s`)-[rs:A|B*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [reduce(c = 0, r IN `rs` | c + r.w)]] AS rlc_row1
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row1[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     WITH *, {values: rlc_row1[1]} AS `rs`
//>     WITH * SKIP 0 WHERE ( (`rs`.values[0]) <= s.key + 3)
//>     RETURN `rs`, `s`, `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: a-sum-of-last-steps
MATCH (:N {key: $s})-[rs:A|B*1..4]->(x) RETURN x.key, size(rs), sum(last(rs).w);
//> plan:
//>   Output returned
//>     Aggregate x.key, rs.length, sum(rs.last_edge.w)
//>       PathScan (:N {key: $s})-[rs:A|B*1..4]->(x)
//>         - (A|B){1,4} from pinned end to any end (seen)
//>         - fold trails for ends, length, values, count
//>         - fold by last: its total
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs:A|B*1..4]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`rlc_path6`), [ `rs`[-1..][0] .w], 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, {values: rlc_row2[2], length: rlc_row2[1]} AS `rs`
//>     WITH *, rlc_row2[3] AS `rlc_multiplicity9`
//>     RETURN `rs`, `x`, `rlc_multiplicity9`
//>   }
//>   RETURN x.key, (`rs`.length) AS `size(rs)` ,
//>     [
//>       rlc_each10 IN [
//>         [
//>           sum(
//>             [
//>               rlc_each10 IN [[ (`rs`.values[0]) , rlc_multiplicity9 * 1, '']]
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
//>                 rlc_each10 IN [[ (`rs`.values[0]) , rlc_multiplicity9 * 1, '']]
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
//>                 rlc_each10 IN [[ (`rs`.values[0]) , rlc_multiplicity9 * 1, '']]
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
//>     ][0] AS `sum(last(rs).w)`

// answer: after-a-fixed-step-from-an-earlier-value
MATCH (s:N {key: $s})-[:B|C]-()-[rs:A*]->(x) RETURN x.key, sum(reduce(q = s.key - 3, r IN rs | q * r.w)), max(reduce(q = s.key - 3, r IN rs | q * r.w));
//> plan:
//>   Output returned
//>     Aggregate x.key, sum(reduce(q = s.key - 3, r IN rs.edges | q * r.w)), max(reduce(q = s.key - 3, r IN rs.edges | q * r.w))
//>       PathScan (s:N {key: $s})-[:B|C]-()-[rs:A*]->(x)
//>         - A+ from any end to any end (seen)
//>         - fold trails for ends, values, count
//>         - fold by times: its least, its greatest, its total
//>         - one row stands for many paths
//>         - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`s`:N {key: $s})
//>   MATCH (`s`)-[`rlc_hop2`:B|C]-(`rlc_node1`)
//>   MATCH (`rlc_node1`)
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`s`:N {key: $s})
//>     MATCH (`s`)-[`rlc_hop2`:B|C]-(`rlc_node1`)
//>     MATCH (`rlc_node1`)
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `rlc_path7` = (`rlc_node1`)-[rs:A*]->(`x`)
//>       MATCH (`x`)
//>       RETURN [id(`x`), [reduce(q = 1 , r IN `rs` | q * r.w)], 1] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, {values: rlc_row3[1]} AS `rs`
//>     WITH *, rlc_row3[2] AS `rlc_multiplicity10`
//>     RETURN `rs`, `s`, `x`, `rlc_multiplicity10`
//>   }
//>   RETURN x.key,
//>     [
//>       rlc_each11 IN [
//>         [
//>           sum(
//>             [
//>               rlc_each11 IN [[ ((s.key - 3) * `rs`.values[0]) , rlc_multiplicity10 * 1, '']]
//>                 | CASE
//>                   WHEN rlc_each11[0] IS :: INTEGER
//>                     THEN rlc_each11[0] / 4294967296 * coalesce(
//>                       CASE
//>                         WHEN NOT -9223372036854775807 / rlc_each11[
//>                           1
//>                         ] <= rlc_each11[0] / 4294967296 <= 9223372036854775807 / rlc_each11[1]
//>                           THEN toFloat(rlc_each11[1])
//>                       END,
//>                         rlc_each11[1]
//>                     )
//>                   ELSE 0.0
//>                 END
//>             ][0]
//>           ),
//>             sum(
//>               [
//>                 rlc_each11 IN [[ ((s.key - 3) * `rs`.values[0]) , rlc_multiplicity10 * 1, '']]
//>                   | CASE
//>                     WHEN rlc_each11[0] IS :: INTEGER
//>                       THEN rlc_each11[0] % 4294967296 * coalesce(
//>                         CASE
//>                           WHEN NOT -9223372036854775807 / rlc_each11[
//>                             1
//>                           ] <= rlc_each11[0] % 4294967296 <= 9223372036854775807 / rlc_each11[1]
//>                             THEN toFloat(rlc_each11[1])
//>                         END,
//>                           rlc_each11[1]
//>                       )
//>                     ELSE 0.0
//>                   END
//>               ][0]
//>             ),
//>             sum(
//>               [
//>                 rlc_each11 IN [[ ((s.key - 3) * `rs`.values[0]) , rlc_multiplicity10 * 1, '']]
//>                   | rlc_each11[0] * coalesce(
//>                     CASE
//>                       WHEN NOT -9223372036854775807 / rlc_each11[
//>                         1
//>                       ] <= rlc_each11[0] <= 9223372036854775807 / rlc_each11[1]
//>                         THEN toFloat(rlc_each11[1])
//>                     END,
//>                       rlc_each11[1]
//>                   )
//>               ][0]
//>             ),
//>             ''
//>         ]
//>       ]
//>         | coalesce(
//>           CASE
//>             WHEN rlc_each11[..2] IS :: LIST<INTEGER>
//>               THEN CASE
//>                 WHEN -2147483648 - (
//>                   rlc_each11[1] / 4294967296 - toInteger(rlc_each11[1] % 4294967296 < 0)
//>                 ) <= rlc_each11[0] < 2147483648 - (
//>                   rlc_each11[1] / 4294967296 - toInteger(rlc_each11[1] % 4294967296 < 0)
//>                 )
//>                   THEN (
//>                     rlc_each11[0] + (rlc_each11[1] / 4294967296 - toInteger(rlc_each11[1] % 4294967296 < 0))
//>                   ) * 4294967296 + (rlc_each11[1] % 4294967296 + 4294967296) % 4294967296
//>               END
//>           END,
//>             rlc_each11[2]
//>         )
//>     ][0] AS `sum(reduce(q = s.key - 3, r IN rs | q * r.w))` ,
//>     max( ((s.key - 3) * `rs`.values[0]) ) AS `max(reduce(q = s.key - 3, r IN rs | q * r.w))`
