
// prune: lists-from-several-repeats
MATCH (:N {key: $s})-[first:A*]->()-[second:B*0..]->(:N {key: $t}) RETURN first, second;
//> plan:
//>   Output returned
//>     Project first, second
//>       PathScan (:N {key: $s})-[first:A*]->()-[second:B*0..]->(:N {key: $t})
//>         - A+/B* from pinned end to pinned end
//>         - enumerate trails for ends, paths
//>         - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s}), (`rlc_node2`:N {key: $t})
//>   WITH [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends32 LIMIT 1000000
//>   WITH DISTINCT rlc_ends32 LIMIT 20001
//>   RETURN collect(rlc_ends32)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s}), (`rlc_node2`:N {key: $t})
//>     WITH * SKIP 0
//>       WHERE (
//>         coalesce(
//>           coalesce($rlc_answer31[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer31.guard) = true,
//>             true
//>         )
//>       )
//>     MATCH (`rlc_node1` :N {key: $s})-[first:A*]->()-[second:B*0..]->(`rlc_node2` :N {key: $t})
//>     RETURN `first`, `second`
//>   }
//>   RETURN first, second
