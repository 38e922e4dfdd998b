// reword: any-node-that-fits
MATCH (a:N) WHERE EXISTS { (a)(()-[:A]->()-[:B]->())+(x:L) WHERE x.key <> $t } RETURN a.key;

// reword: open-at-the-left
MATCH (a:N) RETURN a.key, EXISTS { (:M)-[:A*]->(a) } AS reached;
