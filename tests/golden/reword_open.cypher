// reword: any-node-that-fits
MATCH (a:N) WHERE EXISTS { (a)(()-[:A]->()-[:B]->())+(x:L) WHERE x.key <> $t } RETURN a.key;
//> rule: reword_open
//> rewritten:
//>   MATCH (a:N)
//>     WHERE EXISTS {
//>       MATCH (`a`)
//>       MATCH SHORTEST 1 (`a`)(()-[:A]->()-[:B]->())+(`x`)
//>       MATCH (`x`:L) WHERE (x.key <> $t)
//>     }
//>   RETURN a.key

// reword: open-at-the-left
MATCH (a:N) RETURN a.key, EXISTS { (:M)-[:A*]->(a) } AS reached;
//> rule: reword_open
//> rewritten:
//>   MATCH (a:N)
//>   RETURN a.key, EXISTS { MATCH (`a`) MATCH SHORTEST 1 (`rlc_node1`)-[:A*]->(`a`) MATCH (`rlc_node1`:M) } AS reached
