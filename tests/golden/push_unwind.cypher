// answer: through-aliases-and-a-comprehension
MATCH p = (:N {key: $s})-[:A*]->() WITH p AS route WITH relationships(route) AS steps UNWIND [r IN steps | r.w] AS w RETURN DISTINCT w;
//> plan:
//>   Output returned
//>     Distinct
//>       Project w
//>         Unwind [r IN p.edges | r.w] AS w
//>           Project p.edges AS steps
//>             Project
//>               PathScan p = (:N {key: $s})-[:A*]->()
//>                 - A+ from pinned end to any end
//>                 - fold trails for ends, elements
//>                 - start at rlc_node1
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
//>       MATCH `p` = (`rlc_node1`)-[:A*]->(`rlc_node2`)
//>       MATCH (`rlc_node2`)
//>       RETURN [[rlc_each8 IN relationships(`p`) | id(rlc_each8)]] AS rlc_row3
//>     }
//>     UNWIND rlc_row3[0] AS rlc_element9_id
//>     OPTIONAL MATCH ()-[rlc_element9]->() WHERE id(rlc_element9) = rlc_element9_id
//>     WITH * WHERE coalesce(rlc_element9, 1 / $rlc_answer4.strict) IS NOT NULL
//>     WITH *, {edges: [rlc_element9]} AS `p`
//>     RETURN `p`
//>   }
//>   WITH `p` AS route
//>   WITH (`route`.edges) AS steps
//>   UNWIND [r IN steps | r.w] AS w
//>   RETURN DISTINCT w
