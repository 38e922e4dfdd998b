// witness: outside-a-subquery
CALL () { MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN p } WITH length(p) AS hops ORDER BY hops LIMIT 3 RETURN hops;
//> plan:
//>   Output returned
//>     Project p.length
//>       Limit 3
//>         Sort p.length
//>           Project p.length AS hops
//>             Yield
//>               Project
//>                 PathScan p = (:N {key: $s})-[:A|B*]->(x)
//>                   - (A|B)+ from pinned end to any end
//>                   - enumerate trails for ends, length, count
//>                   - shortest paths for each pair: 3
//>                   - rows that are seen: 3, shortest first
//>                   - start at rlc_node1
//> probe:
//>   CALL () { MATCH (`rlc_node1`:N {key: $s}) RETURN [elementId(`rlc_node1`)] AS rlc_ends4 }
//>   WITH rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 250001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     CALL () {
//>       MATCH (`rlc_node1`:N {key: $s})
//>       WITH *, coalesce($rlc_answer3.rows[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) AS rlc_known5
//>       CALL (*) {
//>         UNWIND rlc_known5 AS rlc_row2
//>         RETURN rlc_row2
//>         UNION ALL
//>         WITH * SKIP 0 WHERE rlc_known5 IS NULL
//>         MATCH `p` = (`rlc_node1`)-[:A|B*]->(`x`)
//>         MATCH (`x`)
//>         RETURN [length(`p`), 1] AS rlc_row2
//>       }
//>       WITH *, {length: rlc_row2[0]} AS `p`
//>       UNWIND range(1, rlc_row2[1]) AS rlc_copy9
//>       RETURN `p`
//>     }
//>     RETURN p
//>   }
//>   WITH (`p`.length) AS hops ORDER BY hops LIMIT 3
//>   RETURN hops
