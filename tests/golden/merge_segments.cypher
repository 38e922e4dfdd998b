// answer: through-a-middle
MATCH p = (:N {key: $s})-[:A|B*]->(:N {key: $keys[1]})-[:A|B*]->(:N {key: $t}) RETURN count(p) > 0;
//> plan:
//>   Output returned
//>     Aggregate count(p) > 0
//>       PathScan p = (:N {key: $s})-[:A|B*]->(:N {key: $keys[1]})-[:A|B*]->(:N {key: $t})
//>         - (A|B)+/[N]/(A|B)+ from pinned end to pinned end
//>         - reach trails for ends
//>         - start at pairs with rlc_node1 and rlc_node3; else at rlc_node1; else at rlc_node3
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   MATCH (`rlc_node3`:N {key: $t})
//>   WITH [elementId(`rlc_node1`), elementId(`rlc_node3`)] AS rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node3`:N {key: $t})
//>     WITH * SKIP 0
//>       WHERE (
//>         CASE
//>           coalesce($rlc_answer4[elementId(`rlc_node1`)][elementId(`rlc_node3`)], 1 / $rlc_answer4.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A|B*]->(:N {key: $keys[1]})-[:A|B*]->(`rlc_node3`) }
//>         END
//>       )
//>     WITH *, {} AS `p`
//>     RETURN `p`
//>   }
//>   RETURN count(p) > 0

// answer: through-a-bound-node-and-a-tested-one
MATCH (m:N {key: $t}) MATCH (:N {key: $s})-[:A|B*]->(m)-[:A|B]->(n)-[:A*0..]->(x) WHERE n.key > 1 RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[:A|B*]->(m)-[:A|B]->(n)-[:A*0..]->(x)
//>           - steps n.key > 1
//>           - (A|B)+/(A|B)/A* from pinned end to any end (seen), with step filters: 1
//>           - reach trails for ends
//>           - start at rlc_node1
//> probe:
//>   MATCH (m:N {key: $t})
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [
//>     elementId(`rlc_node1`),
//>       [
//>         CASE
//>           WHEN `m` IS NULL THEN {}
//>           WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>           WHEN `m` IS :: LIST<NODE NOT NULL>
//>             THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>           ELSE {
//>             value: `m`,
//>               spelled: [
//>                 rlc_answer3_each IN CASE
//>                   WHEN `m` IS :: LIST<ANY>
//>                     THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                   WHEN `m` IS :: MAP
//>                     THEN [
//>                       rlc_answer3_each IN keys([`m`, '', 0][0]) | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                     ]
//>                   ELSE [toStringOrNull([`m`, '', 0][0])]
//>                 END
//>                   | coalesce(rlc_answer3_each, '')
//>               ]
//>           }
//>         END
//>       ]
//>   ] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   MATCH (m:N {key: $t})
//>   CALL (`m`) {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce(
//>         head(
//>           [
//>             rlc_answer3_each_case IN $rlc_answer3.cases
//>               WHERE rlc_answer3_each_case.given = [
//>                 CASE
//>                   WHEN `m` IS NULL THEN {}
//>                   WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                   WHEN `m` IS :: LIST<NODE NOT NULL>
//>                     THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                   ELSE {
//>                     value: `m`,
//>                       spelled: [
//>                         rlc_answer3_each IN CASE
//>                           WHEN `m` IS :: LIST<ANY>
//>                             THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                           WHEN `m` IS :: MAP
//>                             THEN [
//>                               rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                 | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                             ]
//>                           ELSE [toStringOrNull([`m`, '', 0][0])]
//>                         END
//>                           | coalesce(rlc_answer3_each, '')
//>                       ]
//>                   }
//>                 END
//>               ]
//>                 AND all(
//>                   rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                     WHERE all(
//>                       rlc_answer3_each_text IN [
//>                         rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                           WHERE rlc_answer3_each_text ENDS WITH ']'
//>                       ]
//>                         WHERE rlc_answer3_each_text IN [
//>                           rlc_answer3_each IN CASE
//>                             WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                               THEN [
//>                                 rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                   | toStringOrNull(rlc_answer3_each)
//>                               ]
//>                             WHEN rlc_answer3_each_given.value IS :: MAP
//>                               THEN [
//>                                 rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                   | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                               ]
//>                             ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer3_each, '')
//>                         ]
//>                     )
//>                 )
//>           ]
//>         ).answer.of[elementId(`rlc_node1`)],
//>           1 / head(
//>             [
//>               rlc_answer3_each_case IN $rlc_answer3.cases
//>                 WHERE rlc_answer3_each_case.given = [
//>                   CASE
//>                     WHEN `m` IS NULL THEN {}
//>                     WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                     WHEN `m` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                     ELSE {
//>                       value: `m`,
//>                         spelled: [
//>                           rlc_answer3_each IN CASE
//>                             WHEN `m` IS :: LIST<ANY>
//>                               THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                             WHEN `m` IS :: MAP
//>                               THEN [
//>                                 rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                   | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                               ]
//>                             ELSE [toStringOrNull([`m`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer3_each, '')
//>                         ]
//>                     }
//>                   END
//>                 ]
//>                   AND all(
//>                     rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                       WHERE all(
//>                         rlc_answer3_each_text IN [
//>                           rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                             WHERE rlc_answer3_each_text ENDS WITH ']'
//>                         ]
//>                           WHERE rlc_answer3_each_text IN [
//>                             rlc_answer3_each IN CASE
//>                               WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                                 THEN [
//>                                   rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                     | toStringOrNull(rlc_answer3_each)
//>                                 ]
//>                               WHEN rlc_answer3_each_given.value IS :: MAP
//>                                 THEN [
//>                                   rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                     | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                                 ]
//>                               ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer3_each, '')
//>                           ]
//>                       )
//>                   )
//>             ]
//>           ).answer.guard
//>       ) IS NULL
//>         THEN COLLECT {
//>           MATCH (`rlc_node1`)-[:A|B*]->(m)-[:A|B]->(n)-[:A*0..]->(`x`) WHERE (n.key > 1)
//>           RETURN DISTINCT elementId(`x`)
//>         }
//>       ELSE [
//>         rlc_id5 IN head(
//>           [
//>             rlc_answer3_each_case IN $rlc_answer3.cases
//>               WHERE rlc_answer3_each_case.given = [
//>                 CASE
//>                   WHEN `m` IS NULL THEN {}
//>                   WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                   WHEN `m` IS :: LIST<NODE NOT NULL>
//>                     THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                   ELSE {
//>                     value: `m`,
//>                       spelled: [
//>                         rlc_answer3_each IN CASE
//>                           WHEN `m` IS :: LIST<ANY>
//>                             THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                           WHEN `m` IS :: MAP
//>                             THEN [
//>                               rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                 | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                             ]
//>                           ELSE [toStringOrNull([`m`, '', 0][0])]
//>                         END
//>                           | coalesce(rlc_answer3_each, '')
//>                       ]
//>                   }
//>                 END
//>               ]
//>                 AND all(
//>                   rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                     WHERE all(
//>                       rlc_answer3_each_text IN [
//>                         rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                           WHERE rlc_answer3_each_text ENDS WITH ']'
//>                       ]
//>                         WHERE rlc_answer3_each_text IN [
//>                           rlc_answer3_each IN CASE
//>                             WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                               THEN [
//>                                 rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                   | toStringOrNull(rlc_answer3_each)
//>                               ]
//>                             WHEN rlc_answer3_each_given.value IS :: MAP
//>                               THEN [
//>                                 rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                   | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                               ]
//>                             ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer3_each, '')
//>                         ]
//>                     )
//>                 )
//>           ]
//>         ).answer.lists[
//>           coalesce(
//>             head(
//>               [
//>                 rlc_answer3_each_case IN $rlc_answer3.cases
//>                   WHERE rlc_answer3_each_case.given = [
//>                     CASE
//>                       WHEN `m` IS NULL THEN {}
//>                       WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                       WHEN `m` IS :: LIST<NODE NOT NULL>
//>                         THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                       ELSE {
//>                         value: `m`,
//>                           spelled: [
//>                             rlc_answer3_each IN CASE
//>                               WHEN `m` IS :: LIST<ANY>
//>                                 THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                               WHEN `m` IS :: MAP
//>                                 THEN [
//>                                   rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                     | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                                 ]
//>                               ELSE [toStringOrNull([`m`, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer3_each, '')
//>                           ]
//>                       }
//>                     END
//>                   ]
//>                     AND all(
//>                       rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                         WHERE all(
//>                           rlc_answer3_each_text IN [
//>                             rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                               WHERE rlc_answer3_each_text ENDS WITH ']'
//>                           ]
//>                             WHERE rlc_answer3_each_text IN [
//>                               rlc_answer3_each IN CASE
//>                                 WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                                   THEN [
//>                                     rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                       | toStringOrNull(rlc_answer3_each)
//>                                   ]
//>                                 WHEN rlc_answer3_each_given.value IS :: MAP
//>                                   THEN [
//>                                     rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                       | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer3_each, '')
//>                             ]
//>                         )
//>                     )
//>               ]
//>             ).answer.of[elementId(`rlc_node1`)],
//>               1 / head(
//>                 [
//>                   rlc_answer3_each_case IN $rlc_answer3.cases
//>                     WHERE rlc_answer3_each_case.given = [
//>                       CASE
//>                         WHEN `m` IS NULL THEN {}
//>                         WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                         WHEN `m` IS :: LIST<NODE NOT NULL>
//>                           THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                         ELSE {
//>                           value: `m`,
//>                             spelled: [
//>                               rlc_answer3_each IN CASE
//>                                 WHEN `m` IS :: LIST<ANY>
//>                                   THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                                 WHEN `m` IS :: MAP
//>                                   THEN [
//>                                     rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                       | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([`m`, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer3_each, '')
//>                             ]
//>                         }
//>                       END
//>                     ]
//>                       AND all(
//>                         rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                           WHERE all(
//>                             rlc_answer3_each_text IN [
//>                               rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                                 WHERE rlc_answer3_each_text ENDS WITH ']'
//>                             ]
//>                               WHERE rlc_answer3_each_text IN [
//>                                 rlc_answer3_each IN CASE
//>                                   WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                                     THEN [
//>                                       rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                         | toStringOrNull(rlc_answer3_each)
//>                                     ]
//>                                   WHEN rlc_answer3_each_given.value IS :: MAP
//>                                     THEN [
//>                                       rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                         | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                                     ]
//>                                   ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                                 END
//>                                   | coalesce(rlc_answer3_each, '')
//>                               ]
//>                           )
//>                       )
//>                 ]
//>               ).answer.guard
//>           )
//>         ]
//>           | head(
//>             [
//>               rlc_answer3_each_case IN $rlc_answer3.cases
//>                 WHERE rlc_answer3_each_case.given = [
//>                   CASE
//>                     WHEN `m` IS NULL THEN {}
//>                     WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                     WHEN `m` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                     ELSE {
//>                       value: `m`,
//>                         spelled: [
//>                           rlc_answer3_each IN CASE
//>                             WHEN `m` IS :: LIST<ANY>
//>                               THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                             WHEN `m` IS :: MAP
//>                               THEN [
//>                                 rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                   | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                               ]
//>                             ELSE [toStringOrNull([`m`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer3_each, '')
//>                         ]
//>                     }
//>                   END
//>                 ]
//>                   AND all(
//>                     rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                       WHERE all(
//>                         rlc_answer3_each_text IN [
//>                           rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                             WHERE rlc_answer3_each_text ENDS WITH ']'
//>                         ]
//>                           WHERE rlc_answer3_each_text IN [
//>                             rlc_answer3_each IN CASE
//>                               WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                                 THEN [
//>                                   rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                     | toStringOrNull(rlc_answer3_each)
//>                                 ]
//>                               WHEN rlc_answer3_each_given.value IS :: MAP
//>                                 THEN [
//>                                   rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                     | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                                 ]
//>                               ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer3_each, '')
//>                           ]
//>                       )
//>                   )
//>             ]
//>           ).answer.prefix + toString(rlc_id5)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id7 IN head(
//>             [
//>               rlc_answer3_each_case IN $rlc_answer3.cases
//>                 WHERE rlc_answer3_each_case.given = [
//>                   CASE
//>                     WHEN `m` IS NULL THEN {}
//>                     WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                     WHEN `m` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                     ELSE {
//>                       value: `m`,
//>                         spelled: [
//>                           rlc_answer3_each IN CASE
//>                             WHEN `m` IS :: LIST<ANY>
//>                               THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                             WHEN `m` IS :: MAP
//>                               THEN [
//>                                 rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                   | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                               ]
//>                             ELSE [toStringOrNull([`m`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer3_each, '')
//>                         ]
//>                     }
//>                   END
//>                 ]
//>                   AND all(
//>                     rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                       WHERE all(
//>                         rlc_answer3_each_text IN [
//>                           rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                             WHERE rlc_answer3_each_text ENDS WITH ']'
//>                         ]
//>                           WHERE rlc_answer3_each_text IN [
//>                             rlc_answer3_each IN CASE
//>                               WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                                 THEN [
//>                                   rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                     | toStringOrNull(rlc_answer3_each)
//>                                 ]
//>                               WHEN rlc_answer3_each_given.value IS :: MAP
//>                                 THEN [
//>                                   rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                     | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                                 ]
//>                               ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer3_each, '')
//>                           ]
//>                       )
//>                   )
//>             ]
//>           ).answer.doubts[
//>             coalesce(
//>               head(
//>                 [
//>                   rlc_answer3_each_case IN $rlc_answer3.cases
//>                     WHERE rlc_answer3_each_case.given = [
//>                       CASE
//>                         WHEN `m` IS NULL THEN {}
//>                         WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                         WHEN `m` IS :: LIST<NODE NOT NULL>
//>                           THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                         ELSE {
//>                           value: `m`,
//>                             spelled: [
//>                               rlc_answer3_each IN CASE
//>                                 WHEN `m` IS :: LIST<ANY>
//>                                   THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                                 WHEN `m` IS :: MAP
//>                                   THEN [
//>                                     rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                       | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([`m`, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer3_each, '')
//>                             ]
//>                         }
//>                       END
//>                     ]
//>                       AND all(
//>                         rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                           WHERE all(
//>                             rlc_answer3_each_text IN [
//>                               rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                                 WHERE rlc_answer3_each_text ENDS WITH ']'
//>                             ]
//>                               WHERE rlc_answer3_each_text IN [
//>                                 rlc_answer3_each IN CASE
//>                                   WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                                     THEN [
//>                                       rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                         | toStringOrNull(rlc_answer3_each)
//>                                     ]
//>                                   WHEN rlc_answer3_each_given.value IS :: MAP
//>                                     THEN [
//>                                       rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                         | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                                     ]
//>                                   ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                                 END
//>                                   | coalesce(rlc_answer3_each, '')
//>                               ]
//>                           )
//>                       )
//>                 ]
//>               ).answer.of[elementId(`rlc_node1`)],
//>                 1 / head(
//>                   [
//>                     rlc_answer3_each_case IN $rlc_answer3.cases
//>                       WHERE rlc_answer3_each_case.given = [
//>                         CASE
//>                           WHEN `m` IS NULL THEN {}
//>                           WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                           WHEN `m` IS :: LIST<NODE NOT NULL>
//>                             THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                           ELSE {
//>                             value: `m`,
//>                               spelled: [
//>                                 rlc_answer3_each IN CASE
//>                                   WHEN `m` IS :: LIST<ANY>
//>                                     THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                                   WHEN `m` IS :: MAP
//>                                     THEN [
//>                                       rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                         | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                                     ]
//>                                   ELSE [toStringOrNull([`m`, '', 0][0])]
//>                                 END
//>                                   | coalesce(rlc_answer3_each, '')
//>                               ]
//>                           }
//>                         END
//>                       ]
//>                         AND all(
//>                           rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                             WHERE all(
//>                               rlc_answer3_each_text IN [
//>                                 rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                                   WHERE rlc_answer3_each_text ENDS WITH ']'
//>                               ]
//>                                 WHERE rlc_answer3_each_text IN [
//>                                   rlc_answer3_each IN CASE
//>                                     WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                                       THEN [
//>                                         rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                           | toStringOrNull(rlc_answer3_each)
//>                                       ]
//>                                     WHEN rlc_answer3_each_given.value IS :: MAP
//>                                       THEN [
//>                                         rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                           | toStringOrNull(
//>                                             [rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each]
//>                                           )
//>                                       ]
//>                                     ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                                   END
//>                                     | coalesce(rlc_answer3_each, '')
//>                                 ]
//>                             )
//>                         )
//>                   ]
//>                 ).answer.guard
//>             )
//>           ]
//>             | head(
//>               [
//>                 rlc_answer3_each_case IN $rlc_answer3.cases
//>                   WHERE rlc_answer3_each_case.given = [
//>                     CASE
//>                       WHEN `m` IS NULL THEN {}
//>                       WHEN `m` IS :: NODE THEN {node: elementId([`m`, '', 0][0])}
//>                       WHEN `m` IS :: LIST<NODE NOT NULL>
//>                         THEN {nodes: [rlc_answer3_each IN [`m`, '', 0][0] | elementId(rlc_answer3_each)]}
//>                       ELSE {
//>                         value: `m`,
//>                           spelled: [
//>                             rlc_answer3_each IN CASE
//>                               WHEN `m` IS :: LIST<ANY>
//>                                 THEN [rlc_answer3_each IN [`m`, '', 0][0] | toStringOrNull(rlc_answer3_each)]
//>                               WHEN `m` IS :: MAP
//>                                 THEN [
//>                                   rlc_answer3_each IN keys([`m`, '', 0][0])
//>                                     | toStringOrNull([`m`, '', 0][0][rlc_answer3_each])
//>                                 ]
//>                               ELSE [toStringOrNull([`m`, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer3_each, '')
//>                           ]
//>                       }
//>                     END
//>                   ]
//>                     AND all(
//>                       rlc_answer3_each_given IN rlc_answer3_each_case.given
//>                         WHERE all(
//>                           rlc_answer3_each_text IN [
//>                             rlc_answer3_each_text IN coalesce(rlc_answer3_each_given.spelled, [])
//>                               WHERE rlc_answer3_each_text ENDS WITH ']'
//>                           ]
//>                             WHERE rlc_answer3_each_text IN [
//>                               rlc_answer3_each IN CASE
//>                                 WHEN rlc_answer3_each_given.value IS :: LIST<ANY>
//>                                   THEN [
//>                                     rlc_answer3_each IN [rlc_answer3_each_given.value, '', 0][0]
//>                                       | toStringOrNull(rlc_answer3_each)
//>                                   ]
//>                                 WHEN rlc_answer3_each_given.value IS :: MAP
//>                                   THEN [
//>                                     rlc_answer3_each IN keys([rlc_answer3_each_given.value, '', 0][0])
//>                                       | toStringOrNull([rlc_answer3_each_given.value, '', 0][0][rlc_answer3_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([rlc_answer3_each_given.value, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer3_each, '')
//>                             ]
//>                         )
//>                     )
//>               ]
//>             ).answer.prefix + toString(rlc_id7)
//>         ] AS rlc_id6
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id6
//>         WITH * SKIP 0
//>           WHERE EXISTS { MATCH (`rlc_node1`)-[:A|B*]->(m)-[:A|B]->(n)-[:A*0..]->(`x`) WHERE (n.key > 1) }
//>         RETURN rlc_id6
//>       }
//>     END AS rlc_id8
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id8
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key
