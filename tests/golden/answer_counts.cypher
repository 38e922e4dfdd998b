// answer: distinct-ends-for-each-start
MATCH (s:L)-[:A|B*]->(x:N) WHERE s.key <> $s RETURN s.name, count(DISTINCT x) ORDER BY count(DISTINCT x), s.name;
//> rule: answer_counts
//> probe:
//>   MATCH (`s`:L) WHERE (s.key <> $s)
//>   WITH s.name AS rlc_key6, collect(DISTINCT `s`) AS rlc_starts1
//>   UNWIND rlc_starts1 AS `s`
//>   WITH `s`, head(rlc_starts1) AS rlc_first2
//>   WITH [elementId(`s`), elementId(`rlc_first2`)] AS rlc_ends8 LIMIT 1000000
//>   WITH DISTINCT rlc_ends8 LIMIT 250001
//>   RETURN collect(rlc_ends8)
//> rewritten:
//>   MATCH (`s`:L) WHERE (s.key <> $s)
//>   WITH s.name AS rlc_key6, collect(DISTINCT `s`) AS rlc_starts1
//>   WITH rlc_starts1, $rlc_answer7.of[elementId(head(rlc_starts1))] AS rlc_known4
//>   WITH rlc_starts1,
//>     CASE
//>       WHEN rlc_known4[1] = size(rlc_starts1)
//>         AND all(
//>           rlc_node3 IN rlc_starts1
//>             WHERE coalesce($rlc_answer7.of[elementId(`rlc_node3`)], 1 / $rlc_answer7.fuse) = rlc_known4
//>         )
//>         THEN rlc_known4[2]
//>       ELSE COUNT { UNWIND rlc_starts1 AS `s` MATCH (`s`)-[:A|B*]->(`x`), (`x`:N) RETURN DISTINCT `x` }
//>     END AS rlc_count5
//>     WHERE rlc_count5 > 0
//>   WITH head(rlc_starts1) AS `s`, rlc_count5
//>   RETURN s.name, max(rlc_count5) AS `count(DISTINCT x)` ORDER BY max(rlc_count5) , s.name

// answer: starts-that-share-a-key
MATCH (s:N) WHERE s.key IN $keys MATCH (x:M)<-[:A*]-(s) WITH s.flag AS flag, count(DISTINCT x) AS n RETURN flag, n;
//> rule: answer_counts
//> probe:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   MATCH (`s`)
//>   WITH s.flag AS rlc_key6, collect(DISTINCT `s`) AS rlc_starts1
//>   UNWIND rlc_starts1 AS `s`
//>   WITH `s`, head(rlc_starts1) AS rlc_first2
//>   WITH [elementId(`s`), elementId(`rlc_first2`)] AS rlc_ends8 LIMIT 1000000
//>   WITH DISTINCT rlc_ends8 LIMIT 250001
//>   RETURN collect(rlc_ends8)
//> rewritten:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   MATCH (`s`)
//>   WITH s.flag AS rlc_key6, collect(DISTINCT `s`) AS rlc_starts1
//>   WITH rlc_starts1, $rlc_answer7.of[elementId(head(rlc_starts1))] AS rlc_known4
//>   WITH rlc_starts1,
//>     CASE
//>       WHEN rlc_known4[1] = size(rlc_starts1)
//>         AND all(
//>           rlc_node3 IN rlc_starts1
//>             WHERE coalesce($rlc_answer7.of[elementId(`rlc_node3`)], 1 / $rlc_answer7.fuse) = rlc_known4
//>         )
//>         THEN rlc_known4[2]
//>       ELSE COUNT { UNWIND rlc_starts1 AS `s` MATCH (`x`)<-[:A*]-(`s`), (`x`:M) RETURN DISTINCT `x` }
//>     END AS rlc_count5
//>     WHERE rlc_count5 > 0
//>   WITH head(rlc_starts1) AS `s`, rlc_count5
//>   WITH s.flag AS flag, max(rlc_count5) AS n
//>   RETURN flag, n
