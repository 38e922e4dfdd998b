// witness: later-and-later
MATCH (:N {key: $s})-[ts*1..6]->(x) WHERE all(i IN range(0, size(ts) - 2) WHERE ts[i].at < ts[i + 1].at) RETURN x.key, min(size(ts));
//> plan:
//>   Output returned
//>     Aggregate x.key, min(ts.length)
//>       PathScan (:N {key: $s})-[ts*1..6]->(x)
//>         - steps all(i IN range(0, ts.length-2) WHERE ts.edges [i].at < ts.edges [i + 1].at)
//>         - !(){1,6} from pinned end to any end (seen), with step filters: 1
//>         - enumerate trails for ends, length
//>         - comparisons between steps: 1
//>         - shortest paths for each pair: 1
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends7 LIMIT 1000000
//>   WITH DISTINCT rlc_ends7 LIMIT 250001
//>   RETURN collect(rlc_ends7)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer6.rows[elementId(`rlc_node1`)], 1 / $rlc_answer6.guard) AS rlc_known8
//>     CALL (*) {
//>       UNWIND rlc_known8 AS rlc_row5
//>       RETURN rlc_row5
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known8 IS NULL
//>       MATCH `rlc_path9` = (`rlc_node1`)-[ts*1..6]->(`x`)
//>         WHERE (all(i IN range(0, size(ts) - 2) WHERE ts[i].at < ts[i + 1].at))
//>       MATCH (`x`)
//>       RETURN [id(`x`), length(`rlc_path9`)] AS rlc_row5
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row5[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer6.strict) IS NOT NULL
//>     WITH *, {length: rlc_row5[1]} AS `ts`
//>     RETURN `ts`, `x`
//>   }
//>   RETURN x.key, min( (`ts`.length) ) AS `min(size(ts))`

// answer: the-earliest-arrival
MATCH p = (:N {key: $s})-[*]->(x) WITH x, [r IN relationships(p) | r.at] AS times WHERE none(i IN range(1, size(times) - 1) WHERE times[i - 1] > times[i]) RETURN x.key, min(last(times));
//> plan:
//>   Output returned
//>     Aggregate x.key, min([r IN p.last_edge | r.at])
//>       Project x
//>         PathScan p = (:N {key: $s})-[*]->(x)
//>           - steps none(i IN range(1, (length(p) + -1)) WHERE [r IN relationships(p) | r.at] [i ...
//>           - !()+ from pinned end to any end (seen), with step filters: 1
//>           - fold trails for ends, elements
//>           - comparisons between steps: 1
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends7 LIMIT 1000000
//>   WITH DISTINCT rlc_ends7 LIMIT 250001
//>   RETURN collect(rlc_ends7)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     WITH *, coalesce($rlc_answer6.rows[elementId(`rlc_node1`)], 1 / $rlc_answer6.guard) AS rlc_known8
//>     CALL (*) {
//>       UNWIND rlc_known8 AS rlc_row5
//>       RETURN rlc_row5
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known8 IS NULL
//>       MATCH `p` = (`rlc_node1`)-[*]->(`x`)
//>         WHERE (
//>           none(
//>             i IN range(1, (length(`p`) + -1) )
//>               WHERE [`r` IN relationships(`p`) | r.at] [i - 1] > [`r` IN relationships(`p`) | r.at] [i]
//>           )
//>         )
//>       MATCH (`x`)
//>       RETURN [id(`x`), [rlc_each10 IN relationships(`p`)[-1..] | id(rlc_each10)]] AS rlc_row5
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row5[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer6.strict) IS NOT NULL
//>     UNWIND rlc_row5[1] AS rlc_element11_id
//>     OPTIONAL MATCH ()-[rlc_element11]->() WHERE id(rlc_element11) = rlc_element11_id
//>     WITH * WHERE coalesce(rlc_element11, 1 / $rlc_answer6.strict) IS NOT NULL
//>     WITH *, {last_edge: rlc_element11} AS `p`
//>     RETURN `p`, `x`
//>   }
//>   WITH x, `p` AS times WHERE true
//>   RETURN x.key, min( [`r` IN [`times`.last_edge] WHERE `r` IS NOT NULL | r.at][0] ) AS `min(last(times))`

// answer: a-sentinel-and-a-window-read-backward
MATCH p = (x)-[rs*1..5]->(:N {key: $t}) WITH x, rs, [e IN rs | e.at] AS ts WHERE reduce(last = head(ts), at IN tail(ts) | CASE WHEN last < at THEN at ELSE 9999 END) <> 9999 AND last(ts) - ts[0] < 600 RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       Project x
//>         PathScan p = (x)-[rs*1..5]->(:N {key: $t})
//>           - steps reduce(last = [e IN rs[..1] | e.at][0], at IN [e IN rs[1..] | e.at] | CASE WH...
//>           - steps [e IN rs[-1..] | e.at][0] - [e IN rs[..1] | e.at][0] < 600
//>           - ^!(){1,5} from pinned end to any end (seen), with step filters: 2
//>           - fold trails for ends, count
//>           - comparisons between steps: 2
//>           - one row stands for many paths
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $t})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 250001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $t})
//>     WITH *, coalesce($rlc_answer4.rows[elementId(`rlc_node1`)], 1 / $rlc_answer4.guard) AS rlc_known6
//>     CALL (*) {
//>       UNWIND rlc_known6 AS rlc_row3
//>       RETURN rlc_row3
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known6 IS NULL
//>       MATCH `p` = (`x`)-[rs*1..5]->(`rlc_node1`)
//>         WHERE (
//>           reduce(
//>             last = [`e` IN `rs`[..1] | e.at][0] ,
//>               at IN [`e` IN `rs`[1..] | e.at] | CASE WHEN last < at THEN at ELSE 9999 END
//>           ) <> 9999
//>         )
//>           AND ( [`e` IN `rs`[-1..] | e.at][0] - [`e` IN `rs`[..1] | e.at][0] < 600)
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row3
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row3[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, rlc_row3[1] AS `rlc_multiplicity10`
//>     RETURN `x`, `rlc_multiplicity10`
//>   }
//>   WITH rlc_multiplicity10, x, null AS `rs` , null AS ts WHERE true AND true
//>   RETURN x.key,
//>     [
//>       rlc_each11 IN [sum( rlc_multiplicity10 * 1)] | rlc_each11 * (1 / toInteger(rlc_each11 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: fixed-positions-and-datetimes
MATCH (:N {key: $s})-[rs*3]-(x) WHERE duration.inSeconds(datetime({epochSeconds: rs[0].at}), datetime({epochSeconds: rs[1].at})).minutes < 5 AND duration.inSeconds(datetime({epochSeconds: rs[1].at}), datetime({epochSeconds: rs[2].at})).minutes < 5 RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       PathScan (:N {key: $s})-[rs*3]-(x)
//>         - steps duration.inSeconds(datetime({epochSeconds: rs.first_edge.at }), datetime({epo...
//>         - steps duration.inSeconds(datetime({epochSeconds: rs.edges [1].at }), datetime({epoc...
//>         - (!()|^!()){3} from pinned end to any end (seen), with step filters: 2
//>         - fold trails for ends, count
//>         - comparisons between steps: 1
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
//>       MATCH `rlc_path6` = (`rlc_node1`)-[rs*3]-(`x`)
//>         WHERE (
//>           duration.inSeconds(datetime({epochSeconds: rs[0].at}), datetime({epochSeconds: rs[1].at})).minutes < 5
//>         )
//>           AND (
//>             duration.inSeconds(datetime({epochSeconds: rs[1].at}), datetime({epochSeconds: rs[2].at})).minutes < 5
//>           )
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row2
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row2[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH *, rlc_row2[1] AS `rlc_multiplicity9`
//>     RETURN `x`, `rlc_multiplicity9`
//>   }
//>   RETURN x.key,
//>     [
//>       rlc_each10 IN [sum( rlc_multiplicity9 * 1)] | rlc_each10 * (1 / toInteger(rlc_each10 IS :: INTEGER))
//>     ][0] AS `count(*)`

// answer: unless-there-is-one-step
MATCH (:N {key: $s})-[:C]-()-[ts:A|B*]->(x) WHERE size(ts) = 1 OR all(i IN range(0, size(ts) - 2) WHERE abs(ts[i].w - ts[i + 1].w) <= 4) RETURN x.key, count(*);
//> plan:
//>   Output returned
//>     Aggregate x.key, count(*)
//>       PathScan (:N {key: $s})-[:C]-()-[ts:A|B*]->(x)
//>         - steps ts.length = 1 OR all(i IN range(0, ts.length-2) WHERE abs(ts.edges [i].w - ts...
//>         - (A|B)+ from any end to any end (seen), with step filters: 1
//>         - fold trails for ends, count
//>         - comparisons between steps: 2
//>         - one row stands for many paths
//>         - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node1`)-[`rlc_hop3`:C]-(`rlc_node2`)
//>   MATCH (`rlc_node2`)
//>   WITH [elementId(`rlc_node2`)] AS rlc_ends6 LIMIT 1000000
//>   WITH DISTINCT rlc_ends6 LIMIT 250001
//>   RETURN collect(rlc_ends6)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node1`)-[`rlc_hop3`:C]-(`rlc_node2`)
//>     MATCH (`rlc_node2`)
//>     WITH *, coalesce($rlc_answer5.rows[elementId(`rlc_node2`)], 1 / $rlc_answer5.guard) AS rlc_known7
//>     CALL (*) {
//>       UNWIND rlc_known7 AS rlc_row4
//>       RETURN rlc_row4
//>       UNION ALL
//>       WITH * SKIP 0 WHERE rlc_known7 IS NULL
//>       MATCH `rlc_path8` = (`rlc_node2`)-[ts:A|B*]->(`x`)
//>         WHERE (size(ts) = 1 OR all(i IN range(0, size(ts) - 2) WHERE abs(ts[i].w - ts[i + 1].w) <= 4))
//>       MATCH (`x`)
//>       RETURN [id(`x`), 1] AS rlc_row4
//>     }
//>     OPTIONAL MATCH (`x`) WHERE id(`x`) = rlc_row4[0]
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer5.strict) IS NOT NULL
//>     WITH *, rlc_row4[1] AS `rlc_multiplicity11`
//>     RETURN `x`, `rlc_multiplicity11`
//>   }
//>   RETURN x.key,
//>     [
//>       rlc_each12 IN [sum( rlc_multiplicity11 * 1)] | rlc_each12 * (1 / toInteger(rlc_each12 IS :: INTEGER))
//>     ][0] AS `count(*)`
