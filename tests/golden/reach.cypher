// answer: two-types-in-turn
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[:A]->()-[:B]->())+(b) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (a)(()-[:A]->()-[:B]->())+(b)
//>       - (A/B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N)
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key,
//>     (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A]->()-[:B]->())+(`b`) }
//>       END
//>     ) AS flows

// answer: against-the-arrows
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { MATCH (a)(()<-[:B]-()<-[:A]-())*(b) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (a)(()<-[:B]-()<-[:A]-())*(b)
//>       - (A/B)* from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N)
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key,
//>     (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()<-[:B]-()<-[:A]-())*(`b`) }
//>       END
//>     ) AS flows

// answer: predicate
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:A*]->(b) RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: negated-predicate
MATCH (a:N {key: $s}), (b:N) WHERE NOT (a)<-[:A|B*]-(b) RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)<-[:A|B*]-(b)
//>       - (A|B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE NOT (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)<-[:A|B*]-(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: column-with-no-alias
MATCH (a:N {key: $s}), (b:N) RETURN b.key, exists( (a)-[:A*0..]->(b) );
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*0..]->(b)
//>       - A* from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N)
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key,
//>     (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*0..]->(`b`) }
//>       END
//>     ) AS `exists( (a)-[:A*0..]->(b) )`

// answer: for-each-row
UNWIND $keys AS k MATCH (a:N {key: k}), (b:N {key: $t}) RETURN k, NOT EXISTS { (a)-[:A|C]->+(b) } AS apart;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A|C]->+(b)
//>       - (A|C)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   UNWIND $keys AS k
//>   MATCH (a:N {key: k}), (b:N {key: $t})
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   UNWIND $keys AS k
//>   MATCH (a:N {key: k}), (b:N {key: $t})
//>   RETURN k,
//>     NOT (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|C]->+(`b`) }
//>       END
//>     ) AS apart

// answer: null-end
MATCH (a:N {key: $s}) OPTIONAL MATCH (a)-[:C]->(b) RETURN b.key, EXISTS { (a)-[:A*0..]->(b) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*0..]->(b)
//>       - A* from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s})
//>   OPTIONAL MATCH (a)-[:C]->(b)
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s})
//>   OPTIONAL MATCH (a)-[:C]->(b)
//>   RETURN b.key,
//>     (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*0..]->(`b`) }
//>       END
//>     ) AS flows

// answer: back-to-itself
MATCH (a:N) WHERE EXISTS { (a)-[:A|B*]->(a) } RETURN a.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A|B*]->(a)
//>       - (A|B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at a
//> probe:
//>   MATCH (a:N) WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`a`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 250001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`a`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|B*]->(`a`) }
//>       END
//>     )
//>   RETURN a.key

// answer: two-tests
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:A*]->(b) OR (b)-[:B*]->(a) RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> plan:
//>   Output tested
//>     PathScan (b)-[:B*]->(a)
//>       - B+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   WITH * SKIP 0 WHERE true
//>   CALL (*) { RETURN [elementId(`b`), elementId(`a`)] AS rlc_ends8 }
//>   WITH rlc_ends8 LIMIT 1000000
//>   WITH DISTINCT rlc_ends8 LIMIT 20001
//>   RETURN collect(rlc_ends8)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>       END
//>     )
//>       OR (
//>         CASE
//>           coalesce($rlc_answer7[elementId(`b`)][elementId(`a`)], 1 / $rlc_answer7.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`b`)-[:B*]->(`a`) }
//>         END
//>       )
//>   RETURN b.key

// answer: in-a-comprehension
MATCH (b:N) WITH collect(b) AS bs MATCH (a:N {key: $s}) RETURN size([b IN bs WHERE EXISTS { (a)-[:A*]->(b) }]) AS n;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (b:N)
//>   WITH collect(b) AS bs
//>   MATCH (a:N {key: $s})
//>   UNWIND bs AS `b`
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (b:N)
//>   WITH collect(b) AS bs
//>   MATCH (a:N {key: $s})
//>   RETURN size(
//>     [
//>       b IN bs
//>         WHERE (
//>           CASE
//>             coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>             WHEN true THEN true
//>             WHEN false THEN false
//>             ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>           END
//>         )
//>     ]
//>   ) AS n

// answer: in-the-order
MATCH (a:N {key: $s}), (b:N) RETURN b.key ORDER BY EXISTS { (a)-[:A*]->(b) }, b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N)
//>   WITH *
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key
//>     ORDER BY (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>       END
//>     ) ,
//>       b.key

// answer: after-a-limit
MATCH (b:N) WITH b ORDER BY b.key DESC LIMIT 6 MATCH (a:N {key: $s}) WITH a, b WHERE (a)-[:A*]->(b) RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (b:N)
//>   WITH b ORDER BY b.key DESC LIMIT 6
//>   MATCH (a:N {key: $s})
//>   WITH a, b WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (b:N)
//>   WITH b ORDER BY b.key DESC LIMIT 6
//>   MATCH (a:N {key: $s})
//>   WITH a, b WHERE true
//>   WITH * SKIP 0
//>     WHERE (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: names-like-ours
MATCH (rlc_ends2:N {key: $s}), (`rlc answer`:N) WHERE (rlc_ends2)-[:A*]->(`rlc answer`) RETURN *;
//> plan:
//>   Output tested
//>     PathScan (rlc_ends2)-[:A*]->(rlc answer)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with rlc answer and rlc_ends2
//> probe:
//>   MATCH (rlc_ends2:N {key: $s}), (`rlc answer`:N) WHERE true
//>   CALL (*) { RETURN [elementId(`rlc_ends2`), elementId(`rlc answer`)] AS rlc_ends3 }
//>   WITH rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (rlc_ends2:N {key: $s}), (`rlc answer`:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`rlc_ends2`)][elementId(`rlc answer`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`rlc_ends2`)-[:A*]->(`rlc answer`) }
//>       END
//>     )
//>   RETURN *

// answer: a-type-that-does-not-exist
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:Nothing*0..]->(b) RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:Nothing*0..]->(b)
//>       - Nothing* from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:Nothing*0..]->(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: inside-count
MATCH (a:N {key: $s}) RETURN COUNT { (b:N) WHERE (a)-[:A*]->(b) } AS n;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s})
//>   CALL (*) {
//>     MATCH (b:N) WHERE true
//>     CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>     RETURN rlc_ends2
//>   }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s})
//>   RETURN COUNT {
//>     (b:N)
//>       WHERE true
//>         AND CASE
//>           WHEN true
//>             THEN CASE
//>               WHEN (
//>                 CASE
//>                   coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>                   WHEN true THEN true
//>                   WHEN false THEN false
//>                   ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>                 END
//>               )
//>                 THEN true
//>             END
//>         END
//>   } AS n

// answer: inside-call
MATCH (a:N {key: $s}) CALL { WITH a MATCH (b:N) WHERE (a)-[:A*]->(b) RETURN b } RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s})
//>   CALL {
//>     WITH a
//>     MATCH (b:N) WHERE true
//>     CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>     RETURN rlc_ends2
//>   }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s})
//>   CALL {
//>     WITH a
//>     MATCH (b:N) WHERE true
//>     WITH * SKIP 0
//>       WHERE (
//>         CASE
//>           coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>         END
//>       )
//>     RETURN b
//>   }
//>   RETURN b.key

// answer: inside-call-that-imports-nothing
MATCH (a:N {key: $t}) CALL { MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:A*]->(b) RETURN b } RETURN a.key, b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $t})
//>   CALL {
//>     MATCH (a:N {key: $s}), (b:N) WHERE true
//>     CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>     RETURN rlc_ends2
//>   }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $t})
//>   CALL {
//>     MATCH (a:N {key: $s}), (b:N) WHERE true
//>     WITH * SKIP 0
//>       WHERE (
//>         CASE
//>           coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>         END
//>       )
//>     RETURN b
//>   }
//>   RETURN a.key, b.key

// answer: with-comments
MATCH (a:N {key: $s}), /* ; */ (b:N) // the other end
WHERE (a)-[:A /* any number */ *]->(b) // linked
RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A /* any number */ *]->(b)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A *]->(`b`) }
//>       END
//>     )
//>   RETURN b.key

// database: after-a-random-choice
MATCH (a:N {key: $s}), (b:N) WITH a, b WHERE rand() < 2 RETURN b.key, EXISTS { (a)-[:A*]->(b) } AS flows;
//> reason: the pattern comes after rand(), which must not run twice

// answer: there-and-back-by-one-relationship
MATCH (a:N) RETURN a.key, EXISTS { (a)(()-[:A]->()<-[:A]-())+(a) } AS returns;
//> plan:
//>   Output tested
//>     PathScan (a)(()-[:A]->()<-[:A]-())+(a)
//>       - (A/^A)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at a
//> probe:
//>   MATCH (a:N)
//>   CALL (*) { RETURN [elementId(`a`), elementId(`a`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 250001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N)
//>   RETURN a.key,
//>     (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`a`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A]->()<-[:A]-())+(`a`) }
//>       END
//>     ) AS returns

// answer: count-compared-with-zero
MATCH (a:N {key: $s}), (b:N) WHERE COUNT { (a)-[:A*2..]->(b) } > 0 RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*2..]->(b)
//>       - A{2,} from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A]->{2,}(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: comprehension-that-shadows-a-node
MATCH (a:N {key: $s}), (b:N {key: $t}) RETURN [b IN [a, b] WHERE (a)-[:A|B*]->(b) | b.key] AS keys;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A|B*]->(b)
//>       - (A|B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N {key: $t})
//>   UNWIND [a, b] AS rlc_each1
//>   WITH *, rlc_each1 AS `b`
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends3 }
//>   WITH rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N {key: $t})
//>   RETURN [
//>     b IN [a, b]
//>       WHERE (
//>         CASE
//>           coalesce($rlc_answer2[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|B*]->(`b`) }
//>         END
//>       )
//>         | b.key
//>   ] AS keys

// answer: a-comprehension-that-is-only-tested
MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN size([(s)-[:A*]->(t) | 1]) > 0, isEmpty([p = (t)-[:A*]->(s) | p]);
//> plan:
//>   Output tested
//>     PathScan (s)-[:A*]->(t)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with s and t
//> plan:
//>   Output tested
//>     PathScan p = (t)-[:A*]->(s)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with s and t
//> probe:
//>   MATCH (s:N {key: $s}), (t:N {key: $t})
//>   CALL (*) { RETURN [elementId(`s`), elementId(`t`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> probe:
//>   MATCH (s:N {key: $s}), (t:N {key: $t})
//>   CALL (*) { RETURN [elementId(`t`), elementId(`s`)] AS rlc_ends8 }
//>   WITH rlc_ends8 LIMIT 1000000
//>   WITH DISTINCT rlc_ends8 LIMIT 20001
//>   RETURN collect(rlc_ends8)
//> rewritten:
//>   MATCH (s:N {key: $s}), (t:N {key: $t})
//>   RETURN size(
//>     CASE
//>       WHEN (
//>         CASE
//>           coalesce($rlc_answer1[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`s`)-[:A*]->(`t`) }
//>         END
//>       )
//>         THEN [1]
//>       ELSE []
//>     END
//>   ) > 0 AS `size([(s)-[:A*]->(t) | 1]) > 0` ,
//>     isEmpty(
//>       CASE
//>         WHEN (
//>           CASE
//>             coalesce($rlc_answer7[elementId(`t`)][elementId(`s`)], 1 / $rlc_answer7.guard)
//>             WHEN true THEN true
//>             WHEN false THEN false
//>             ELSE EXISTS { MATCH SHORTEST 1 (`t`)-[:A*]->(`s`) }
//>           END
//>         )
//>           THEN [1]
//>         ELSE []
//>       END
//>     ) AS `isEmpty([p = (t)-[:A*]->(s) | p])`

// answer: a-comprehension-in-a-filter
MATCH (s:N {key: $s}), (x:L) WHERE size([(s)-[:A*]->(x) | x]) = 0 RETURN x.key;
//> plan:
//>   Output tested
//>     PathScan (s)-[:A*]->(x)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with s and x
//> probe:
//>   MATCH (s:N {key: $s}), (x:L) WHERE true
//>   CALL (*) { RETURN [elementId(`s`), elementId(`x`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (s:N {key: $s}), (x:L) WHERE true
//>   WITH * SKIP 0
//>     WHERE size(
//>       CASE
//>         WHEN (
//>           CASE
//>             coalesce($rlc_answer1[elementId(`s`)][elementId(`x`)], 1 / $rlc_answer1.guard)
//>             WHEN true THEN true
//>             WHEN false THEN false
//>             ELSE EXISTS { MATCH SHORTEST 1 (`s`)-[:A*]->(`x`) }
//>           END
//>         )
//>           THEN [1]
//>         ELSE []
//>       END
//>     ) = 0
//>   RETURN x.key

// answer: a-pair-test
MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN EXISTS { (s)(()-[:A]->()-[:B]->())+(t) };
//> plan:
//>   Output tested
//>     PathScan (s)(()-[:A]->()-[:B]->())+(t)
//>       - (A/B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with s and t
//> probe:
//>   MATCH (s:N {key: $s}), (t:N {key: $t})
//>   CALL (*) { RETURN [elementId(`s`), elementId(`t`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (s:N {key: $s}), (t:N {key: $t})
//>   RETURN (
//>     CASE
//>       coalesce($rlc_answer1[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.guard)
//>       WHEN true THEN true
//>       WHEN false THEN false
//>       ELSE EXISTS { MATCH SHORTEST 1 (`s`)(()-[:A]->()-[:B]->())+(`t`) }
//>     END
//>   ) AS `EXISTS { (s)(()-[:A]->()-[:B]->())+(t) }`

// answer: a-test-for-each-row
MATCH (s:N {key: $s}), (x:L) WHERE NOT (s)-[:A*]->(x) RETURN x.key;
//> plan:
//>   Output tested
//>     PathScan (s)-[:A*]->(x)
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with s and x
//> probe:
//>   MATCH (s:N {key: $s}), (x:L) WHERE true
//>   CALL (*) { RETURN [elementId(`s`), elementId(`x`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (s:N {key: $s}), (x:L) WHERE true
//>   WITH * SKIP 0
//>     WHERE NOT (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`s`)][elementId(`x`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`s`)-[:A*]->(`x`) }
//>       END
//>     )
//>   RETURN x.key

// answer: a-filter-on-the-steps-of-a-test
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)-[r:A|B WHERE 1 < r.w < 9]->+(b) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (a)-[r:A|B WHERE 1 < r.w < 9]->+(b)
//>       - (A|B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N)
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key,
//>     (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[r:A|B WHERE 1 < r.w < 9]->+(`b`) }
//>       END
//>     ) AS flows

// answer: steps-filtered-by-property
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[r:A|B]->() WHERE r.w > 2)+(b) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (a)(()-[r:A|B]->() WHERE r.w > 2)+(b)
//>       - (A|B)+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> probe:
//>   MATCH (a:N {key: $s}), (b:N)
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N {key: $s}), (b:N)
//>   RETURN b.key,
//>     (
//>       CASE
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()-[r:A|B]->() WHERE r.w > 2)+(`b`) }
//>       END
//>     ) AS flows

// answer: pinned-in-where
MATCH (a:N)-[:A]->+(x) WHERE a.key IN $keys AND x.key > 2 RETURN a.key, count(DISTINCT x) AS n, min(x.name) AS first;
//> plan:
//>   Output returned
//>     Aggregate a.key, count(DISTINCT x) AS n, min(x.name) AS first
//>       PathScan (a:N)-[:A]->+(x)
//>         - where a.key IN $keys
//>         - where x.key > 2
//>         - A+ from listed end (seen) to tested end (seen)
//>         - reach trails for ends
//>         - start at a; else at x
//> probe:
//>   MATCH (`a`:N) WHERE (a.key IN $keys)
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N) WHERE (a.key IN $keys)
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`a`)-[:A]->+(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     WITH * SKIP 0 WHERE (x.key > 2)
//>     RETURN `a`, `x`
//>   }
//>   RETURN a.key, count(DISTINCT x) AS n, min(x.name) AS first

// answer: both-ends-inside-the-test
UNWIND $keys AS k RETURN k, EXISTS { (:N {key: $s})-[:A|B*]->(:N {key: k}) } AS flows;
//> plan:
//>   Output tested
//>     PathScan (:N {key: $s})-[:A|B*]->(:N {key: k})
//>       - (A|B)+ from pinned end to pinned end
//>       - reach trails for ends
//>       - start at pairs with rlc_node1 and rlc_node2; else at rlc_node1; else at rlc_node2
//> probe:
//>   UNWIND $keys AS k
//>   CALL (*) {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     MATCH (`rlc_node2`:N {key: k})
//>     RETURN [elementId(`rlc_node1`), elementId(`rlc_node2`)] AS rlc_ends4
//>   }
//>   WITH rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   UNWIND $keys AS k
//>   RETURN k,
//>     EXISTS {
//>       MATCH (`rlc_node1`:N {key: $s})
//>       MATCH (`rlc_node2`:N {key: k})
//>       WITH * SKIP 0
//>         WHERE (
//>           CASE
//>             coalesce($rlc_answer3[elementId(`rlc_node1`)][elementId(`rlc_node2`)], 1 / $rlc_answer3.guard)
//>             WHEN true THEN true
//>             WHEN false THEN false
//>             ELSE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A|B*]->(`rlc_node2`) }
//>           END
//>         )
//>     } AS flows

// answer: open-end-inside-the-test
MATCH (a:N) WHERE EXISTS { (a)-[:A*]->(x:M) WHERE x.key <> $t } RETURN a.key;
//> plan:
//>   Output tested
//>     PathScan (a)-[:A*]->(x:M)
//>       - where x.key <> $t
//>       - A+ from bound end to tested end
//>       - reach trails for ends
//>       - start at a
//> probe:
//>   MATCH (a:N) WHERE true
//>   CALL (*) { MATCH (`a`) RETURN [elementId(`a`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE EXISTS {
//>       MATCH (`a`)
//>       UNWIND CASE
//>         WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>           THEN COLLECT { MATCH (`a`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>         ELSE [
//>           rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>             | $rlc_answer1.prefix + toString(rlc_id3)
//>         ]
//>       END AS rlc_id4
//>       OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>       WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>       MATCH (`x`:M) WHERE (x.key <> $t)
//>     }
//>   RETURN a.key

// answer: optional
MATCH (a:N) WHERE a.key IN $keys OPTIONAL MATCH (a)-[:B*]->(x:L) RETURN DISTINCT a.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project a.key, x.key
//>         PathScan (a)-[:B*]->(x:L)
//>           - B+ from bound end to labelled end (seen)
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   MATCH (a:N) WHERE a.key IN $keys
//>   MATCH (`a`)
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (a:N) WHERE a.key IN $keys
//>   OPTIONAL CALL (`a`) {
//>     MATCH (`a`)
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`a`)-[:B*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     MATCH (`x`:L)
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT a.key, x.key

// answer: hop-that-is-read
MATCH (:N {key: $s})-[:A*]->()-[r:B]->(x) RETURN DISTINCT r.w, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project r.w, x.key
//>         PathScan (:N {key: $s})-[:A*]->()-[r:B]->(x)
//>           - A+ from pinned end to any end
//>           - reach trails for ends
//>           - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`rlc_node2`) RETURN DISTINCT elementId(`rlc_node2`) }
//>       ELSE [
//>         rlc_id5 IN $rlc_answer3.lists[coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard)]
//>           | $rlc_answer3.prefix + toString(rlc_id5)
//>       ]
//>     END AS rlc_id6
//>     OPTIONAL MATCH (`rlc_node2`) WHERE elementId(`rlc_node2`) = rlc_id6
//>     WITH * WHERE coalesce(`rlc_node2`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     MATCH (`rlc_node2`)-[`r`:B]->(`x`)
//>     MATCH (`x`)
//>     RETURN `r`, `x`
//>   }
//>   RETURN DISTINCT r.w, x.key

// answer: two-links
MATCH (:N {key: $s})-[:A*]->(m)-[:B*]->(x) RETURN DISTINCT m.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project m.key, x.key
//>         PathScan (:N {key: $s})-[:A*]->(m)-[:B*]->(x)
//>           - A+ from pinned end to any end (seen)
//>           - B+ from any end (seen) to any end (seen)
//>           - reach trails for ends
//>           - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   UNWIND CASE
//>     WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard) IS NULL
//>       THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) }
//>     ELSE [
//>       rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>         | $rlc_answer2.prefix + toString(rlc_id4)
//>     ]
//>   END AS rlc_id5
//>   OPTIONAL MATCH (`m`) WHERE elementId(`m`) = rlc_id5
//>   WITH * WHERE coalesce(`m`, 1 / $rlc_answer2.strict) IS NOT NULL
//>   WITH [elementId(`m`)] AS rlc_ends7 LIMIT 1000000
//>   WITH DISTINCT rlc_ends7 LIMIT 20001
//>   RETURN collect(rlc_ends7)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:A*]->(`m`) RETURN DISTINCT elementId(`m`) }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ]
//>     END AS rlc_id5
//>     OPTIONAL MATCH (`m`) WHERE elementId(`m`) = rlc_id5
//>     WITH * WHERE coalesce(`m`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer6.of[elementId(`m`)], 1 / $rlc_answer6.guard) IS NULL
//>         THEN COLLECT { MATCH (`m`)-[:B*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id8 IN $rlc_answer6.lists[coalesce($rlc_answer6.of[elementId(`m`)], 1 / $rlc_answer6.guard)]
//>           | $rlc_answer6.prefix + toString(rlc_id8)
//>       ]
//>     END AS rlc_id9
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id9
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer6.strict) IS NOT NULL
//>     RETURN `m`, `x`
//>   }
//>   RETURN DISTINCT m.key, x.key

// answer: star
MATCH (a:N {key: $s})-[:A*]->(x) WITH DISTINCT * RETURN *;
//> plan:
//>   Output returned
//>     Project
//>       Distinct
//>         Project
//>           PathScan (a:N {key: $s})-[:A*]->(x)
//>             - A+ from pinned end (seen) to any end (seen)
//>             - reach trails for ends
//>             - start at a
//> probe:
//>   MATCH (`a`:N {key: $s})
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`a`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   WITH DISTINCT *
//>   RETURN *

// answer: the-same-type-twice
MATCH (:N {key: $s})(()-[:A]->()-[:A]->())+(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})(()-[:A]->()-[:A]->())+(x)
//>           - (A/A)+ from pinned end to any end (seen)
//>           - reach trails for ends
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)(()-[:A]->()-[:A]->())+(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>             | $rlc_answer2.prefix + toString(rlc_id6)
//>         ] AS rlc_id5
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>         WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)(()-[:A]->()-[:A]->())+(`x`) }
//>         RETURN rlc_id5
//>       }
//>     END AS rlc_id7
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: undirected-back-to-the-start
MATCH (:N {key: $s})-[:B|C*]-(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[:B|C*]-(x)
//>           - ((B|C)|^(B|C))+ from pinned end to any end (seen)
//>           - reach trails for ends
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:B|C*]-(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>             | $rlc_answer2.prefix + toString(rlc_id6)
//>         ] AS rlc_id5
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>         WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:B|C*]-(`x`) }
//>         RETURN rlc_id5
//>       }
//>     END AS rlc_id7
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: hop-that-shares-a-type-with-the-repeat
MATCH (:N {key: $s})-[:A]->()-[:A*]->(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[:A]->()-[:A*]->(x)
//>           - A/A+ from pinned end to any end (seen)
//>           - reach trails for ends
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:A]->()-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>             | $rlc_answer2.prefix + toString(rlc_id6)
//>         ] AS rlc_id5
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>         WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A]->()-[:A*]->(`x`) }
//>         RETURN rlc_id5
//>       }
//>     END AS rlc_id7
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: lower-bound
MATCH (:N {key: $s})-[:A|B*3..5]->(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[:A|B*3..5]->(x)
//>           - (A|B){3,5} from pinned end to any end (seen)
//>           - reach trails for ends
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:A|B]->{3,5}(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>             | $rlc_answer2.prefix + toString(rlc_id6)
//>         ] AS rlc_id5
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>         WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:A|B]->{3,5}(`x`) }
//>         RETURN rlc_id5
//>       }
//>     END AS rlc_id7
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: a-comprehension-that-is-only-searched
MATCH (s:N {key: $s}) RETURN $t IN [(s)-[:A*]->(x) WHERE x <> s | x.key], all(y IN [(s)-[:B*]->(x) | x] WHERE y:L);
//> plan:
//>   Output deduplicated
//>     Project x.key
//>       PathScan (s)-[:A*]->(x)
//>         - where x <> s
//>         - A+ from bound end to tested end (seen)
//>         - reach trails for ends
//>         - start at s
//> plan:
//>   Output deduplicated
//>     Project x
//>       PathScan (s)-[:B*]->(x)
//>         - B+ from bound end to any end (seen)
//>         - reach trails for ends
//>         - start at s
//> probe:
//>   MATCH (s:N {key: $s})
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> probe:
//>   MATCH (s:N {key: $s})
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends6 }
//>   WITH rlc_ends6 LIMIT 1000000
//>   WITH DISTINCT rlc_ends6 LIMIT 20001
//>   RETURN collect(rlc_ends6)
//> rewritten:
//>   MATCH (s:N {key: $s})
//>   RETURN $t IN COLLECT {
//>     CALL (`s`) {
//>       MATCH (`s`)
//>       UNWIND CASE
//>         WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard) IS NULL
//>           THEN COLLECT { MATCH (`s`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>         ELSE [
//>           rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard)]
//>             | $rlc_answer1.prefix + toString(rlc_id3)
//>         ]
//>       END AS rlc_id4
//>       OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>       WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>       WITH * SKIP 0 WHERE (x <> s)
//>       RETURN `x`
//>     }
//>     RETURN x.key
//>   } AS `$t IN [(s)-[:A*]->(x) WHERE x <> s | x.key]` ,
//>     all(
//>       y IN COLLECT {
//>         CALL (`s`) {
//>           MATCH (`s`)
//>           UNWIND CASE
//>             WHEN coalesce($rlc_answer5.of[elementId(`s`)], 1 / $rlc_answer5.guard) IS NULL
//>               THEN COLLECT { MATCH (`s`)-[:B*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>             ELSE [
//>               rlc_id7 IN $rlc_answer5.lists[coalesce($rlc_answer5.of[elementId(`s`)], 1 / $rlc_answer5.guard)]
//>                 | $rlc_answer5.prefix + toString(rlc_id7)
//>             ]
//>           END AS rlc_id8
//>           OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id8
//>           WITH * WHERE coalesce(`x`, 1 / $rlc_answer5.strict) IS NOT NULL
//>           RETURN `x`
//>         }
//>         RETURN x
//>       }
//>         WHERE y:L
//>     ) AS `all(y IN [(s)-[:B*]->(x) | x] WHERE y:L)`

// answer: a-collection-that-is-only-searched
MATCH (s:N {key: $s}) RETURN $t IN COLLECT { MATCH (s)-[:A*]->(x) RETURN x.key } AS found;
//> plan:
//>   Output deduplicated
//>     Project x.key
//>       PathScan (s)-[:A*]->(x)
//>         - A+ from bound end to any end (seen)
//>         - reach trails for ends
//>         - start at s
//> probe:
//>   MATCH (s:N {key: $s})
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (s:N {key: $s})
//>   RETURN $t IN COLLECT {
//>     CALL (`s`) {
//>       MATCH (`s`)
//>       UNWIND CASE
//>         WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard) IS NULL
//>           THEN COLLECT { MATCH (`s`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>         ELSE [
//>           rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard)]
//>             | $rlc_answer1.prefix + toString(rlc_id3)
//>         ]
//>       END AS rlc_id4
//>       OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>       WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>       RETURN `x`
//>     }
//>     RETURN x.key
//>   } AS found

// answer: a-count-that-is-tested-later
MATCH (s:N {key: $s}), (t:L) OPTIONAL MATCH p = (s)-[:A*]->(t) WITH t, count(p) AS n WHERE n > 0 RETURN t.key, n >= 1;
//> plan:
//>   Output returned
//>     Project t.key, n >= 1
//>       Filter n > 0
//>         Aggregate t, count(p) AS n
//>           PathScan p = (s)-[:A*]->(t)
//>             - A+ from bound end to bound end
//>             - reach trails for ends
//>             - start at pairs with s and t
//> probe:
//>   MATCH (s:N {key: $s}), (t:L)
//>   MATCH (`s`), (`t`)
//>   WITH [elementId(`s`), elementId(`t`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (s:N {key: $s}), (t:L)
//>   OPTIONAL CALL (`s`, `t`) {
//>     MATCH (`s`), (`t`)
//>     WITH * SKIP 0
//>       WHERE (
//>         CASE
//>           coalesce($rlc_answer1[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`s`)-[:A*]->(`t`) }
//>         END
//>       )
//>     WITH *, {} AS `p`
//>     RETURN `p`
//>   }
//>   WITH t, count(p) AS n WHERE n > 0
//>   RETURN t.key, n >= 1

// answer: any-direction-any-type-bounds
MATCH (:N {key: $s})-[:!A]-{2,4}(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (:N {key: $s})-[:!A]-{2,4}(x)
//>           - (!A|^!A){2,4} from pinned end to any end (seen)
//>           - reach trails for ends
//>           - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:!A]-{2,4}(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id6 IN $rlc_answer2.doubts[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>             | $rlc_answer2.prefix + toString(rlc_id6)
//>         ] AS rlc_id5
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>         WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`rlc_node1`)-[:!A]-{2,4}(`x`) }
//>         RETURN rlc_id5
//>       }
//>     END AS rlc_id7
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id7
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: set-to-set-and-cycles
MATCH (x:L)-[:A*]->(y:M)-[:B*0..]->(x) RETURN DISTINCT x.key, y.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key, y.key
//>         PathScan (x:L)-[:A*]->(y:M)-[:B*0..]->(x)
//>           - A+ from labelled end (seen) to labelled end (seen)
//>           - B* from labelled end (seen) to labelled end (seen)
//>           - reach trails for ends
//>           - start at the narrowest node; else at the right
//> probe:
//>   MATCH (`x`:L), (`x`)
//>   WITH [elementId(`x`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> probe:
//>   MATCH (`x`:L), (`x`)
//>   UNWIND CASE
//>     WHEN coalesce($rlc_answer1.of[elementId(`x`)], 1 / $rlc_answer1.guard) IS NULL
//>       THEN COLLECT { MATCH (`x`)-[:A*]->(`y`) RETURN DISTINCT elementId(`y`) }
//>     ELSE [
//>       rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`x`)], 1 / $rlc_answer1.guard)]
//>         | $rlc_answer1.prefix + toString(rlc_id3)
//>     ]
//>   END AS rlc_id4
//>   OPTIONAL MATCH (`y`) WHERE elementId(`y`) = rlc_id4
//>   WITH * WHERE coalesce(`y`, 1 / $rlc_answer1.strict) IS NOT NULL
//>   MATCH (`y`:M)
//>   WITH [elementId(`y`), elementId(`x`)] AS rlc_ends6 LIMIT 1000000
//>   WITH DISTINCT rlc_ends6 LIMIT 20001
//>   RETURN collect(rlc_ends6)
//> rewritten:
//>   CALL () {
//>     MATCH (`x`:L), (`x`)
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`x`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`x`)-[:A*]->(`y`) RETURN DISTINCT elementId(`y`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`x`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`y`) WHERE elementId(`y`) = rlc_id4
//>     WITH * WHERE coalesce(`y`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     MATCH (`y`:M)
//>     WITH * SKIP 0
//>       WHERE (
//>         CASE
//>           coalesce($rlc_answer5[elementId(`y`)][elementId(`x`)], 1 / $rlc_answer5.guard)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`y`)-[:B*0..]->(`x`) }
//>         END
//>       )
//>     RETURN `x`, `y`
//>   }
//>   RETURN DISTINCT x.key, y.key

// answer: union-any-limit-1-or-count-0
MATCH ANY (:N {key: $s})-[:A]->+(x) RETURN count(x);
//> plan:
//>   Output returned
//>     Aggregate count(x)
//>       PathScan ANY (:N {key: $s})-[:A]->+(x)
//>         - A+ from pinned end to any end (seen)
//>         - reach trails for ends, count
//>         - one row stands for many paths
//>         - start at rlc_node1
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:A]->+(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`rlc_node1`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ]
//>     END AS rlc_id5
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN count(x)

// answer: a-list-that-is-only-tested-or-searched
MATCH (s:N {key: $s}) RETURN $t IN [(s)-[:A|B*]->(x) | x.key];
//> plan:
//>   Output deduplicated
//>     Project x.key
//>       PathScan (s)-[:A|B*]->(x)
//>         - (A|B)+ from bound end to any end (seen)
//>         - reach trails for ends
//>         - start at s
//> probe:
//>   MATCH (s:N {key: $s})
//>   CALL (*) { MATCH (`s`) RETURN [elementId(`s`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (s:N {key: $s})
//>   RETURN $t IN COLLECT {
//>     CALL (`s`) {
//>       MATCH (`s`)
//>       UNWIND CASE
//>         WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard) IS NULL
//>           THEN COLLECT { MATCH (`s`)-[:A|B*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>         ELSE [
//>           rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard)]
//>             | $rlc_answer1.prefix + toString(rlc_id3)
//>         ]
//>       END AS rlc_id4
//>       OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>       WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>       RETURN `x`
//>     }
//>     RETURN x.key
//>   } AS `$t IN [(s)-[:A|B*]->(x) | x.key]`

// answer: a-filter-on-the-steps
MATCH (a:N {key: $s})-[r:A|B WHERE r.w > 2]->+(x) RETURN DISTINCT a.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project a.key, x.key
//>         PathScan (a:N {key: $s})-[r:A|B WHERE r.w > 2]->+(x)
//>           - (A|B)+ from pinned end (seen) to any end (seen)
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   MATCH (`a`:N {key: $s})
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`a`)-[r:A|B WHERE r.w > 2]->+(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   RETURN DISTINCT a.key, x.key

// answer: a-property-map-on-the-steps
MATCH (a:N)-[:A|B*0.. {w: $s}]-(x) RETURN DISTINCT a.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project a.key, x.key
//>         PathScan (a:N)-[:A|B*0.. {w: $s}]-(x)
//>           - ((A|B)|^(A|B))* from labelled end (seen) to any end (seen)
//>           - reach trails for ends
//>           - start at a; else at x
//> probe:
//>   MATCH (`a`:N)
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N)
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`a`)-[:A|B*0.. {w: $s}]-(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id5 IN $rlc_answer1.doubts[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>             | $rlc_answer1.prefix + toString(rlc_id5)
//>         ] AS rlc_id4
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>         WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|B*0.. {w: $s}]-(`x`) }
//>         RETURN rlc_id4
//>       }
//>     END AS rlc_id6
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id6
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   RETURN DISTINCT a.key, x.key

// answer: filters-on-inner-nodes-and-a-round
MATCH (a:N {key: $s})((b {flag: false})<-[r:A|B]-(c WHERE c.key <> $t) WHERE b.key < c.key + r.w)+(x) RETURN DISTINCT a.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project a.key, x.key
//>         PathScan (a:N {key: $s})((b {flag: false})<-[r:A|B]-(c WHERE c.key <> $t) WHERE b.key ...
//>           - ^(A|B)+ from pinned end (seen) to any end (seen)
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   MATCH (`a`:N {key: $s})
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT {
//>           MATCH (`a`)((b {flag: false})<-[r:A|B]-(c WHERE c.key <> $t) WHERE b.key < c.key + r.w)+(`x`)
//>           RETURN DISTINCT elementId(`x`)
//>         }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   RETURN DISTINCT a.key, x.key

// answer: a-condition-that-ties-two-steps
MATCH (a:N {key: $s})(()-[r:A]->()-[q:B|C]->() WHERE r.w <> q.w + 1)*(x) RETURN DISTINCT a.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project a.key, x.key
//>         PathScan (a:N {key: $s})(()-[r:A]->()-[q:B|C]->() WHERE r.w <> q.w + 1)*(x)
//>           - (A/(B|C))* from pinned end (seen) to any end (seen)
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   MATCH (`a`:N {key: $s})
//>   WITH [elementId(`a`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT {
//>           MATCH (`a`)(()-[r:A]->()-[q:B|C]->() WHERE r.w <> q.w + 1)*(`x`)
//>           RETURN DISTINCT elementId(`x`)
//>         }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`a`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   RETURN DISTINCT a.key, x.key

// answer: all-relationships-of-the-path
MATCH p = (a:N {key: $s})-[:A|B*]->(x) WHERE all(r IN relationships(p) WHERE r.w > 1) RETURN DISTINCT a.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project a.key, x.key
//>         PathScan p = (a:N {key: $s})-[:A|B*]->(x)
//>           - steps all(r IN p.edges WHERE r.w > 1)
//>           - (A|B)+ from pinned end (seen) to any end (seen), with step filters: 1
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   MATCH (`a`:N {key: $s})
//>   WITH [elementId(`a`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`a`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT {
//>           MATCH `p` = (`a`)-[:A|B*]->(`x`) WHERE (all(r IN relationships(p) WHERE r.w > 1))
//>           RETURN DISTINCT elementId(`x`)
//>         }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`a`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ]
//>     END AS rlc_id5
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   RETURN DISTINCT a.key, x.key

// answer: no-node-of-the-path
MATCH p = (a:N {key: $s})-[:A|B*0..]->(x) WHERE none(n IN nodes(p) WHERE n.flag = true) RETURN DISTINCT a.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project a.key, x.key
//>         PathScan p = (a:N {key: $s})-[:A|B*0..]->(x)
//>           - steps none(n IN p.nodes WHERE n.flag = true)
//>           - (A|B)* from pinned end (seen) to any end (seen), with step filters: 1
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   MATCH (`a`:N {key: $s})
//>   WITH [elementId(`a`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`a`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT {
//>           MATCH `p` = (`a`)-[:A|B*0..]->(`x`) WHERE (none(n IN nodes(p) WHERE n.flag = true))
//>           RETURN DISTINCT elementId(`x`)
//>         }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`a`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ]
//>     END AS rlc_id5
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   RETURN DISTINCT a.key, x.key

// answer: all-of-a-list-variable
MATCH (a:N {key: $s})-[rs:A|B*]->(x) WHERE all(r IN rs WHERE r.w < 8) RETURN DISTINCT a.key, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project a.key, x.key
//>         PathScan (a:N {key: $s})-[rs:A|B*]->(x)
//>           - steps all(r IN rs.edges WHERE r.w < 8)
//>           - (A|B)+ from pinned end (seen) to any end (seen), with step filters: 1
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   MATCH (`a`:N {key: $s})
//>   WITH [elementId(`a`)] AS rlc_ends3 LIMIT 1000000
//>   WITH DISTINCT rlc_ends3 LIMIT 20001
//>   RETURN collect(rlc_ends3)
//> rewritten:
//>   CALL () {
//>     MATCH (`a`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer2.of[elementId(`a`)], 1 / $rlc_answer2.guard) IS NULL
//>         THEN COLLECT {
//>           MATCH (`a`)-[rs:A|B*]->(`x`) WHERE (all(r IN rs WHERE r.w < 8))
//>           RETURN DISTINCT elementId(`x`)
//>         }
//>       ELSE [
//>         rlc_id4 IN $rlc_answer2.lists[coalesce($rlc_answer2.of[elementId(`a`)], 1 / $rlc_answer2.guard)]
//>           | $rlc_answer2.prefix + toString(rlc_id4)
//>       ]
//>     END AS rlc_id5
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id5
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer2.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   RETURN DISTINCT a.key, x.key

// answer: a-filter-that-reads-earlier-variables
UNWIND [1, 5, null] AS least MATCH (a:N {key: $s}), (b:N {key: $t}) MATCH (a)(()-[r:A|B WHERE r.w > least]->(n WHERE n <> b))+(x) RETURN DISTINCT least, x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project least, x.key
//>         PathScan (a)(()-[r:A|B WHERE r.w > least]->(n WHERE n <> b))+(x)
//>           - (A|B)+ from bound end to any end (seen)
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   UNWIND [1, 5, null] AS least
//>   MATCH (a:N {key: $s}), (b:N {key: $t})
//>   MATCH (`a`)
//>   WITH [
//>     elementId(`a`),
//>       [
//>         CASE
//>           WHEN `b` IS NULL THEN {}
//>           WHEN `b` IS :: NODE THEN {node: elementId([`b`, '', 0][0])}
//>           WHEN `b` IS :: LIST<NODE NOT NULL>
//>             THEN {nodes: [rlc_answer1_each IN [`b`, '', 0][0] | elementId(rlc_answer1_each)]}
//>           ELSE {
//>             value: `b`,
//>               spelled: [
//>                 rlc_answer1_each IN CASE
//>                   WHEN `b` IS :: LIST<ANY>
//>                     THEN [rlc_answer1_each IN [`b`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                   WHEN `b` IS :: MAP
//>                     THEN [
//>                       rlc_answer1_each IN keys([`b`, '', 0][0]) | toStringOrNull([`b`, '', 0][0][rlc_answer1_each])
//>                     ]
//>                   ELSE [toStringOrNull([`b`, '', 0][0])]
//>                 END
//>                   | coalesce(rlc_answer1_each, '')
//>               ]
//>           }
//>         END,
//>           CASE
//>             WHEN `least` IS NULL THEN {}
//>             WHEN `least` IS :: NODE THEN {node: elementId([`least`, '', 0][0])}
//>             WHEN `least` IS :: LIST<NODE NOT NULL>
//>               THEN {nodes: [rlc_answer1_each IN [`least`, '', 0][0] | elementId(rlc_answer1_each)]}
//>             ELSE {
//>               value: `least`,
//>                 spelled: [
//>                   rlc_answer1_each IN CASE
//>                     WHEN `least` IS :: LIST<ANY>
//>                       THEN [rlc_answer1_each IN [`least`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                     WHEN `least` IS :: MAP
//>                       THEN [
//>                         rlc_answer1_each IN keys([`least`, '', 0][0])
//>                           | toStringOrNull([`least`, '', 0][0][rlc_answer1_each])
//>                       ]
//>                     ELSE [toStringOrNull([`least`, '', 0][0])]
//>                   END
//>                     | coalesce(rlc_answer1_each, '')
//>                 ]
//>             }
//>           END
//>       ]
//>   ] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   UNWIND [1, 5, null] AS least
//>   MATCH (a:N {key: $s}), (b:N {key: $t})
//>   CALL (`a`, `b`, `least`) {
//>     MATCH (`a`)
//>     UNWIND CASE
//>       WHEN coalesce(
//>         head(
//>           [
//>             rlc_answer1_each_case IN $rlc_answer1.cases
//>               WHERE rlc_answer1_each_case.given = [
//>                 CASE
//>                   WHEN `b` IS NULL THEN {}
//>                   WHEN `b` IS :: NODE THEN {node: elementId([`b`, '', 0][0])}
//>                   WHEN `b` IS :: LIST<NODE NOT NULL>
//>                     THEN {nodes: [rlc_answer1_each IN [`b`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                   ELSE {
//>                     value: `b`,
//>                       spelled: [
//>                         rlc_answer1_each IN CASE
//>                           WHEN `b` IS :: LIST<ANY>
//>                             THEN [rlc_answer1_each IN [`b`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                           WHEN `b` IS :: MAP
//>                             THEN [
//>                               rlc_answer1_each IN keys([`b`, '', 0][0])
//>                                 | toStringOrNull([`b`, '', 0][0][rlc_answer1_each])
//>                             ]
//>                           ELSE [toStringOrNull([`b`, '', 0][0])]
//>                         END
//>                           | coalesce(rlc_answer1_each, '')
//>                       ]
//>                   }
//>                 END,
//>                   CASE
//>                     WHEN `least` IS NULL THEN {}
//>                     WHEN `least` IS :: NODE THEN {node: elementId([`least`, '', 0][0])}
//>                     WHEN `least` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer1_each IN [`least`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                     ELSE {
//>                       value: `least`,
//>                         spelled: [
//>                           rlc_answer1_each IN CASE
//>                             WHEN `least` IS :: LIST<ANY>
//>                               THEN [rlc_answer1_each IN [`least`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                             WHEN `least` IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([`least`, '', 0][0])
//>                                   | toStringOrNull([`least`, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([`least`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     }
//>                   END
//>               ]
//>                 AND all(
//>                   rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                     WHERE all(
//>                       rlc_answer1_each_text IN [
//>                         rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                           WHERE rlc_answer1_each_text ENDS WITH ']'
//>                       ]
//>                         WHERE rlc_answer1_each_text IN [
//>                           rlc_answer1_each IN CASE
//>                             WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                               THEN [
//>                                 rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                   | toStringOrNull(rlc_answer1_each)
//>                               ]
//>                             WHEN rlc_answer1_each_given.value IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                   | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     )
//>                 )
//>           ]
//>         ).answer.of[elementId(`a`)],
//>           1 / head(
//>             [
//>               rlc_answer1_each_case IN $rlc_answer1.cases
//>                 WHERE rlc_answer1_each_case.given = [
//>                   CASE
//>                     WHEN `b` IS NULL THEN {}
//>                     WHEN `b` IS :: NODE THEN {node: elementId([`b`, '', 0][0])}
//>                     WHEN `b` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer1_each IN [`b`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                     ELSE {
//>                       value: `b`,
//>                         spelled: [
//>                           rlc_answer1_each IN CASE
//>                             WHEN `b` IS :: LIST<ANY>
//>                               THEN [rlc_answer1_each IN [`b`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                             WHEN `b` IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([`b`, '', 0][0])
//>                                   | toStringOrNull([`b`, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([`b`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     }
//>                   END,
//>                     CASE
//>                       WHEN `least` IS NULL THEN {}
//>                       WHEN `least` IS :: NODE THEN {node: elementId([`least`, '', 0][0])}
//>                       WHEN `least` IS :: LIST<NODE NOT NULL>
//>                         THEN {nodes: [rlc_answer1_each IN [`least`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                       ELSE {
//>                         value: `least`,
//>                           spelled: [
//>                             rlc_answer1_each IN CASE
//>                               WHEN `least` IS :: LIST<ANY>
//>                                 THEN [rlc_answer1_each IN [`least`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                               WHEN `least` IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([`least`, '', 0][0])
//>                                     | toStringOrNull([`least`, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([`least`, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       }
//>                     END
//>                 ]
//>                   AND all(
//>                     rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                       WHERE all(
//>                         rlc_answer1_each_text IN [
//>                           rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                             WHERE rlc_answer1_each_text ENDS WITH ']'
//>                         ]
//>                           WHERE rlc_answer1_each_text IN [
//>                             rlc_answer1_each IN CASE
//>                               WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                 THEN [
//>                                   rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                     | toStringOrNull(rlc_answer1_each)
//>                                 ]
//>                               WHEN rlc_answer1_each_given.value IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                     | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       )
//>                   )
//>             ]
//>           ).answer.guard
//>       ) IS NULL
//>         THEN COLLECT {
//>           MATCH (`a`)(()-[r:A|B WHERE r.w > least]->(n WHERE n <> b))+(`x`)
//>           RETURN DISTINCT elementId(`x`)
//>         }
//>       ELSE [
//>         rlc_id3 IN head(
//>           [
//>             rlc_answer1_each_case IN $rlc_answer1.cases
//>               WHERE rlc_answer1_each_case.given = [
//>                 CASE
//>                   WHEN `b` IS NULL THEN {}
//>                   WHEN `b` IS :: NODE THEN {node: elementId([`b`, '', 0][0])}
//>                   WHEN `b` IS :: LIST<NODE NOT NULL>
//>                     THEN {nodes: [rlc_answer1_each IN [`b`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                   ELSE {
//>                     value: `b`,
//>                       spelled: [
//>                         rlc_answer1_each IN CASE
//>                           WHEN `b` IS :: LIST<ANY>
//>                             THEN [rlc_answer1_each IN [`b`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                           WHEN `b` IS :: MAP
//>                             THEN [
//>                               rlc_answer1_each IN keys([`b`, '', 0][0])
//>                                 | toStringOrNull([`b`, '', 0][0][rlc_answer1_each])
//>                             ]
//>                           ELSE [toStringOrNull([`b`, '', 0][0])]
//>                         END
//>                           | coalesce(rlc_answer1_each, '')
//>                       ]
//>                   }
//>                 END,
//>                   CASE
//>                     WHEN `least` IS NULL THEN {}
//>                     WHEN `least` IS :: NODE THEN {node: elementId([`least`, '', 0][0])}
//>                     WHEN `least` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer1_each IN [`least`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                     ELSE {
//>                       value: `least`,
//>                         spelled: [
//>                           rlc_answer1_each IN CASE
//>                             WHEN `least` IS :: LIST<ANY>
//>                               THEN [rlc_answer1_each IN [`least`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                             WHEN `least` IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([`least`, '', 0][0])
//>                                   | toStringOrNull([`least`, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([`least`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     }
//>                   END
//>               ]
//>                 AND all(
//>                   rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                     WHERE all(
//>                       rlc_answer1_each_text IN [
//>                         rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                           WHERE rlc_answer1_each_text ENDS WITH ']'
//>                       ]
//>                         WHERE rlc_answer1_each_text IN [
//>                           rlc_answer1_each IN CASE
//>                             WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                               THEN [
//>                                 rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                   | toStringOrNull(rlc_answer1_each)
//>                               ]
//>                             WHEN rlc_answer1_each_given.value IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                   | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     )
//>                 )
//>           ]
//>         ).answer.lists[
//>           coalesce(
//>             head(
//>               [
//>                 rlc_answer1_each_case IN $rlc_answer1.cases
//>                   WHERE rlc_answer1_each_case.given = [
//>                     CASE
//>                       WHEN `b` IS NULL THEN {}
//>                       WHEN `b` IS :: NODE THEN {node: elementId([`b`, '', 0][0])}
//>                       WHEN `b` IS :: LIST<NODE NOT NULL>
//>                         THEN {nodes: [rlc_answer1_each IN [`b`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                       ELSE {
//>                         value: `b`,
//>                           spelled: [
//>                             rlc_answer1_each IN CASE
//>                               WHEN `b` IS :: LIST<ANY>
//>                                 THEN [rlc_answer1_each IN [`b`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                               WHEN `b` IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([`b`, '', 0][0])
//>                                     | toStringOrNull([`b`, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([`b`, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       }
//>                     END,
//>                       CASE
//>                         WHEN `least` IS NULL THEN {}
//>                         WHEN `least` IS :: NODE THEN {node: elementId([`least`, '', 0][0])}
//>                         WHEN `least` IS :: LIST<NODE NOT NULL>
//>                           THEN {nodes: [rlc_answer1_each IN [`least`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                         ELSE {
//>                           value: `least`,
//>                             spelled: [
//>                               rlc_answer1_each IN CASE
//>                                 WHEN `least` IS :: LIST<ANY>
//>                                   THEN [rlc_answer1_each IN [`least`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                                 WHEN `least` IS :: MAP
//>                                   THEN [
//>                                     rlc_answer1_each IN keys([`least`, '', 0][0])
//>                                       | toStringOrNull([`least`, '', 0][0][rlc_answer1_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([`least`, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer1_each, '')
//>                             ]
//>                         }
//>                       END
//>                   ]
//>                     AND all(
//>                       rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                         WHERE all(
//>                           rlc_answer1_each_text IN [
//>                             rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                               WHERE rlc_answer1_each_text ENDS WITH ']'
//>                           ]
//>                             WHERE rlc_answer1_each_text IN [
//>                               rlc_answer1_each IN CASE
//>                                 WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                   THEN [
//>                                     rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                       | toStringOrNull(rlc_answer1_each)
//>                                   ]
//>                                 WHEN rlc_answer1_each_given.value IS :: MAP
//>                                   THEN [
//>                                     rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                       | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer1_each, '')
//>                             ]
//>                         )
//>                     )
//>               ]
//>             ).answer.of[elementId(`a`)],
//>               1 / head(
//>                 [
//>                   rlc_answer1_each_case IN $rlc_answer1.cases
//>                     WHERE rlc_answer1_each_case.given = [
//>                       CASE
//>                         WHEN `b` IS NULL THEN {}
//>                         WHEN `b` IS :: NODE THEN {node: elementId([`b`, '', 0][0])}
//>                         WHEN `b` IS :: LIST<NODE NOT NULL>
//>                           THEN {nodes: [rlc_answer1_each IN [`b`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                         ELSE {
//>                           value: `b`,
//>                             spelled: [
//>                               rlc_answer1_each IN CASE
//>                                 WHEN `b` IS :: LIST<ANY>
//>                                   THEN [rlc_answer1_each IN [`b`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                                 WHEN `b` IS :: MAP
//>                                   THEN [
//>                                     rlc_answer1_each IN keys([`b`, '', 0][0])
//>                                       | toStringOrNull([`b`, '', 0][0][rlc_answer1_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([`b`, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer1_each, '')
//>                             ]
//>                         }
//>                       END,
//>                         CASE
//>                           WHEN `least` IS NULL THEN {}
//>                           WHEN `least` IS :: NODE THEN {node: elementId([`least`, '', 0][0])}
//>                           WHEN `least` IS :: LIST<NODE NOT NULL>
//>                             THEN {nodes: [rlc_answer1_each IN [`least`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                           ELSE {
//>                             value: `least`,
//>                               spelled: [
//>                                 rlc_answer1_each IN CASE
//>                                   WHEN `least` IS :: LIST<ANY>
//>                                     THEN [
//>                                       rlc_answer1_each IN [`least`, '', 0][0] | toStringOrNull(rlc_answer1_each)
//>                                     ]
//>                                   WHEN `least` IS :: MAP
//>                                     THEN [
//>                                       rlc_answer1_each IN keys([`least`, '', 0][0])
//>                                         | toStringOrNull([`least`, '', 0][0][rlc_answer1_each])
//>                                     ]
//>                                   ELSE [toStringOrNull([`least`, '', 0][0])]
//>                                 END
//>                                   | coalesce(rlc_answer1_each, '')
//>                               ]
//>                           }
//>                         END
//>                     ]
//>                       AND all(
//>                         rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                           WHERE all(
//>                             rlc_answer1_each_text IN [
//>                               rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                                 WHERE rlc_answer1_each_text ENDS WITH ']'
//>                             ]
//>                               WHERE rlc_answer1_each_text IN [
//>                                 rlc_answer1_each IN CASE
//>                                   WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                     THEN [
//>                                       rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                         | toStringOrNull(rlc_answer1_each)
//>                                     ]
//>                                   WHEN rlc_answer1_each_given.value IS :: MAP
//>                                     THEN [
//>                                       rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                         | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                     ]
//>                                   ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                                 END
//>                                   | coalesce(rlc_answer1_each, '')
//>                               ]
//>                           )
//>                       )
//>                 ]
//>               ).answer.guard
//>           )
//>         ]
//>           | head(
//>             [
//>               rlc_answer1_each_case IN $rlc_answer1.cases
//>                 WHERE rlc_answer1_each_case.given = [
//>                   CASE
//>                     WHEN `b` IS NULL THEN {}
//>                     WHEN `b` IS :: NODE THEN {node: elementId([`b`, '', 0][0])}
//>                     WHEN `b` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer1_each IN [`b`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                     ELSE {
//>                       value: `b`,
//>                         spelled: [
//>                           rlc_answer1_each IN CASE
//>                             WHEN `b` IS :: LIST<ANY>
//>                               THEN [rlc_answer1_each IN [`b`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                             WHEN `b` IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([`b`, '', 0][0])
//>                                   | toStringOrNull([`b`, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([`b`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     }
//>                   END,
//>                     CASE
//>                       WHEN `least` IS NULL THEN {}
//>                       WHEN `least` IS :: NODE THEN {node: elementId([`least`, '', 0][0])}
//>                       WHEN `least` IS :: LIST<NODE NOT NULL>
//>                         THEN {nodes: [rlc_answer1_each IN [`least`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                       ELSE {
//>                         value: `least`,
//>                           spelled: [
//>                             rlc_answer1_each IN CASE
//>                               WHEN `least` IS :: LIST<ANY>
//>                                 THEN [rlc_answer1_each IN [`least`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                               WHEN `least` IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([`least`, '', 0][0])
//>                                     | toStringOrNull([`least`, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([`least`, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       }
//>                     END
//>                 ]
//>                   AND all(
//>                     rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                       WHERE all(
//>                         rlc_answer1_each_text IN [
//>                           rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                             WHERE rlc_answer1_each_text ENDS WITH ']'
//>                         ]
//>                           WHERE rlc_answer1_each_text IN [
//>                             rlc_answer1_each IN CASE
//>                               WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                 THEN [
//>                                   rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                     | toStringOrNull(rlc_answer1_each)
//>                                 ]
//>                               WHEN rlc_answer1_each_given.value IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                     | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       )
//>                   )
//>             ]
//>           ).answer.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   RETURN DISTINCT least, x.key

// answer: a-filter-that-reads-a-list-of-nodes
MATCH (b:N) WHERE b.key IN $keys WITH collect(b) AS barred MATCH (a:N {key: $s})(()-[:A|B]-(n WHERE NOT n IN barred))+(x) RETURN DISTINCT x.key;
//> plan:
//>   Output returned
//>     Distinct
//>       Project x.key
//>         PathScan (a:N {key: $s})(()-[:A|B]-(n WHERE NOT n IN barred))+(x)
//>           - ((A|B)|^(A|B))+ from pinned end to any end (seen)
//>           - reach trails for ends
//>           - start at a
//> probe:
//>   MATCH (b:N) WHERE b.key IN $keys
//>   WITH collect(b) AS barred
//>   MATCH (`a`:N {key: $s})
//>   WITH [
//>     elementId(`a`),
//>       [
//>         CASE
//>           WHEN `barred` IS NULL THEN {}
//>           WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>           WHEN `barred` IS :: LIST<NODE NOT NULL>
//>             THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>           ELSE {
//>             value: `barred`,
//>               spelled: [
//>                 rlc_answer1_each IN CASE
//>                   WHEN `barred` IS :: LIST<ANY>
//>                     THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                   WHEN `barred` IS :: MAP
//>                     THEN [
//>                       rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                         | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                     ]
//>                   ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                 END
//>                   | coalesce(rlc_answer1_each, '')
//>               ]
//>           }
//>         END
//>       ]
//>   ] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (b:N) WHERE b.key IN $keys
//>   WITH collect(b) AS barred
//>   CALL (`barred`) {
//>     MATCH (`a`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce(
//>         head(
//>           [
//>             rlc_answer1_each_case IN $rlc_answer1.cases
//>               WHERE rlc_answer1_each_case.given = [
//>                 CASE
//>                   WHEN `barred` IS NULL THEN {}
//>                   WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                   WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                     THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                   ELSE {
//>                     value: `barred`,
//>                       spelled: [
//>                         rlc_answer1_each IN CASE
//>                           WHEN `barred` IS :: LIST<ANY>
//>                             THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                           WHEN `barred` IS :: MAP
//>                             THEN [
//>                               rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                 | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                             ]
//>                           ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                         END
//>                           | coalesce(rlc_answer1_each, '')
//>                       ]
//>                   }
//>                 END
//>               ]
//>                 AND all(
//>                   rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                     WHERE all(
//>                       rlc_answer1_each_text IN [
//>                         rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                           WHERE rlc_answer1_each_text ENDS WITH ']'
//>                       ]
//>                         WHERE rlc_answer1_each_text IN [
//>                           rlc_answer1_each IN CASE
//>                             WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                               THEN [
//>                                 rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                   | toStringOrNull(rlc_answer1_each)
//>                               ]
//>                             WHEN rlc_answer1_each_given.value IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                   | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     )
//>                 )
//>           ]
//>         ).answer.of[elementId(`a`)],
//>           1 / head(
//>             [
//>               rlc_answer1_each_case IN $rlc_answer1.cases
//>                 WHERE rlc_answer1_each_case.given = [
//>                   CASE
//>                     WHEN `barred` IS NULL THEN {}
//>                     WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                     WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                     ELSE {
//>                       value: `barred`,
//>                         spelled: [
//>                           rlc_answer1_each IN CASE
//>                             WHEN `barred` IS :: LIST<ANY>
//>                               THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                             WHEN `barred` IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                   | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     }
//>                   END
//>                 ]
//>                   AND all(
//>                     rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                       WHERE all(
//>                         rlc_answer1_each_text IN [
//>                           rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                             WHERE rlc_answer1_each_text ENDS WITH ']'
//>                         ]
//>                           WHERE rlc_answer1_each_text IN [
//>                             rlc_answer1_each IN CASE
//>                               WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                 THEN [
//>                                   rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                     | toStringOrNull(rlc_answer1_each)
//>                                 ]
//>                               WHEN rlc_answer1_each_given.value IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                     | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       )
//>                   )
//>             ]
//>           ).answer.guard
//>       ) IS NULL
//>         THEN COLLECT { MATCH (`a`)(()-[:A|B]-(n WHERE NOT n IN barred))+(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN head(
//>           [
//>             rlc_answer1_each_case IN $rlc_answer1.cases
//>               WHERE rlc_answer1_each_case.given = [
//>                 CASE
//>                   WHEN `barred` IS NULL THEN {}
//>                   WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                   WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                     THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                   ELSE {
//>                     value: `barred`,
//>                       spelled: [
//>                         rlc_answer1_each IN CASE
//>                           WHEN `barred` IS :: LIST<ANY>
//>                             THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                           WHEN `barred` IS :: MAP
//>                             THEN [
//>                               rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                 | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                             ]
//>                           ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                         END
//>                           | coalesce(rlc_answer1_each, '')
//>                       ]
//>                   }
//>                 END
//>               ]
//>                 AND all(
//>                   rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                     WHERE all(
//>                       rlc_answer1_each_text IN [
//>                         rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                           WHERE rlc_answer1_each_text ENDS WITH ']'
//>                       ]
//>                         WHERE rlc_answer1_each_text IN [
//>                           rlc_answer1_each IN CASE
//>                             WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                               THEN [
//>                                 rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                   | toStringOrNull(rlc_answer1_each)
//>                               ]
//>                             WHEN rlc_answer1_each_given.value IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                   | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     )
//>                 )
//>           ]
//>         ).answer.lists[
//>           coalesce(
//>             head(
//>               [
//>                 rlc_answer1_each_case IN $rlc_answer1.cases
//>                   WHERE rlc_answer1_each_case.given = [
//>                     CASE
//>                       WHEN `barred` IS NULL THEN {}
//>                       WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                       WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                         THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                       ELSE {
//>                         value: `barred`,
//>                           spelled: [
//>                             rlc_answer1_each IN CASE
//>                               WHEN `barred` IS :: LIST<ANY>
//>                                 THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                               WHEN `barred` IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                     | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       }
//>                     END
//>                   ]
//>                     AND all(
//>                       rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                         WHERE all(
//>                           rlc_answer1_each_text IN [
//>                             rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                               WHERE rlc_answer1_each_text ENDS WITH ']'
//>                           ]
//>                             WHERE rlc_answer1_each_text IN [
//>                               rlc_answer1_each IN CASE
//>                                 WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                   THEN [
//>                                     rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                       | toStringOrNull(rlc_answer1_each)
//>                                   ]
//>                                 WHEN rlc_answer1_each_given.value IS :: MAP
//>                                   THEN [
//>                                     rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                       | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer1_each, '')
//>                             ]
//>                         )
//>                     )
//>               ]
//>             ).answer.of[elementId(`a`)],
//>               1 / head(
//>                 [
//>                   rlc_answer1_each_case IN $rlc_answer1.cases
//>                     WHERE rlc_answer1_each_case.given = [
//>                       CASE
//>                         WHEN `barred` IS NULL THEN {}
//>                         WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                         WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                           THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                         ELSE {
//>                           value: `barred`,
//>                             spelled: [
//>                               rlc_answer1_each IN CASE
//>                                 WHEN `barred` IS :: LIST<ANY>
//>                                   THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                                 WHEN `barred` IS :: MAP
//>                                   THEN [
//>                                     rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                       | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer1_each, '')
//>                             ]
//>                         }
//>                       END
//>                     ]
//>                       AND all(
//>                         rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                           WHERE all(
//>                             rlc_answer1_each_text IN [
//>                               rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                                 WHERE rlc_answer1_each_text ENDS WITH ']'
//>                             ]
//>                               WHERE rlc_answer1_each_text IN [
//>                                 rlc_answer1_each IN CASE
//>                                   WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                     THEN [
//>                                       rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                         | toStringOrNull(rlc_answer1_each)
//>                                     ]
//>                                   WHEN rlc_answer1_each_given.value IS :: MAP
//>                                     THEN [
//>                                       rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                         | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                     ]
//>                                   ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                                 END
//>                                   | coalesce(rlc_answer1_each, '')
//>                               ]
//>                           )
//>                       )
//>                 ]
//>               ).answer.guard
//>           )
//>         ]
//>           | head(
//>             [
//>               rlc_answer1_each_case IN $rlc_answer1.cases
//>                 WHERE rlc_answer1_each_case.given = [
//>                   CASE
//>                     WHEN `barred` IS NULL THEN {}
//>                     WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                     WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                     ELSE {
//>                       value: `barred`,
//>                         spelled: [
//>                           rlc_answer1_each IN CASE
//>                             WHEN `barred` IS :: LIST<ANY>
//>                               THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                             WHEN `barred` IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                   | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     }
//>                   END
//>                 ]
//>                   AND all(
//>                     rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                       WHERE all(
//>                         rlc_answer1_each_text IN [
//>                           rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                             WHERE rlc_answer1_each_text ENDS WITH ']'
//>                         ]
//>                           WHERE rlc_answer1_each_text IN [
//>                             rlc_answer1_each IN CASE
//>                               WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                 THEN [
//>                                   rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                     | toStringOrNull(rlc_answer1_each)
//>                                 ]
//>                               WHEN rlc_answer1_each_given.value IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                     | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       )
//>                   )
//>             ]
//>           ).answer.prefix + toString(rlc_id3)
//>       ] + COLLECT {
//>         UNWIND [
//>           rlc_id5 IN head(
//>             [
//>               rlc_answer1_each_case IN $rlc_answer1.cases
//>                 WHERE rlc_answer1_each_case.given = [
//>                   CASE
//>                     WHEN `barred` IS NULL THEN {}
//>                     WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                     WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                       THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                     ELSE {
//>                       value: `barred`,
//>                         spelled: [
//>                           rlc_answer1_each IN CASE
//>                             WHEN `barred` IS :: LIST<ANY>
//>                               THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                             WHEN `barred` IS :: MAP
//>                               THEN [
//>                                 rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                   | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                               ]
//>                             ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                           END
//>                             | coalesce(rlc_answer1_each, '')
//>                         ]
//>                     }
//>                   END
//>                 ]
//>                   AND all(
//>                     rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                       WHERE all(
//>                         rlc_answer1_each_text IN [
//>                           rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                             WHERE rlc_answer1_each_text ENDS WITH ']'
//>                         ]
//>                           WHERE rlc_answer1_each_text IN [
//>                             rlc_answer1_each IN CASE
//>                               WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                 THEN [
//>                                   rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                     | toStringOrNull(rlc_answer1_each)
//>                                 ]
//>                               WHEN rlc_answer1_each_given.value IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                     | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       )
//>                   )
//>             ]
//>           ).answer.doubts[
//>             coalesce(
//>               head(
//>                 [
//>                   rlc_answer1_each_case IN $rlc_answer1.cases
//>                     WHERE rlc_answer1_each_case.given = [
//>                       CASE
//>                         WHEN `barred` IS NULL THEN {}
//>                         WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                         WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                           THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                         ELSE {
//>                           value: `barred`,
//>                             spelled: [
//>                               rlc_answer1_each IN CASE
//>                                 WHEN `barred` IS :: LIST<ANY>
//>                                   THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                                 WHEN `barred` IS :: MAP
//>                                   THEN [
//>                                     rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                       | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer1_each, '')
//>                             ]
//>                         }
//>                       END
//>                     ]
//>                       AND all(
//>                         rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                           WHERE all(
//>                             rlc_answer1_each_text IN [
//>                               rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                                 WHERE rlc_answer1_each_text ENDS WITH ']'
//>                             ]
//>                               WHERE rlc_answer1_each_text IN [
//>                                 rlc_answer1_each IN CASE
//>                                   WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                     THEN [
//>                                       rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                         | toStringOrNull(rlc_answer1_each)
//>                                     ]
//>                                   WHEN rlc_answer1_each_given.value IS :: MAP
//>                                     THEN [
//>                                       rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                         | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                     ]
//>                                   ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                                 END
//>                                   | coalesce(rlc_answer1_each, '')
//>                               ]
//>                           )
//>                       )
//>                 ]
//>               ).answer.of[elementId(`a`)],
//>                 1 / head(
//>                   [
//>                     rlc_answer1_each_case IN $rlc_answer1.cases
//>                       WHERE rlc_answer1_each_case.given = [
//>                         CASE
//>                           WHEN `barred` IS NULL THEN {}
//>                           WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                           WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                             THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                           ELSE {
//>                             value: `barred`,
//>                               spelled: [
//>                                 rlc_answer1_each IN CASE
//>                                   WHEN `barred` IS :: LIST<ANY>
//>                                     THEN [
//>                                       rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)
//>                                     ]
//>                                   WHEN `barred` IS :: MAP
//>                                     THEN [
//>                                       rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                         | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                                     ]
//>                                   ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                                 END
//>                                   | coalesce(rlc_answer1_each, '')
//>                               ]
//>                           }
//>                         END
//>                       ]
//>                         AND all(
//>                           rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                             WHERE all(
//>                               rlc_answer1_each_text IN [
//>                                 rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                                   WHERE rlc_answer1_each_text ENDS WITH ']'
//>                               ]
//>                                 WHERE rlc_answer1_each_text IN [
//>                                   rlc_answer1_each IN CASE
//>                                     WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                       THEN [
//>                                         rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                           | toStringOrNull(rlc_answer1_each)
//>                                       ]
//>                                     WHEN rlc_answer1_each_given.value IS :: MAP
//>                                       THEN [
//>                                         rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                           | toStringOrNull(
//>                                             [rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each]
//>                                           )
//>                                       ]
//>                                     ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                                   END
//>                                     | coalesce(rlc_answer1_each, '')
//>                                 ]
//>                             )
//>                         )
//>                   ]
//>                 ).answer.guard
//>             )
//>           ]
//>             | head(
//>               [
//>                 rlc_answer1_each_case IN $rlc_answer1.cases
//>                   WHERE rlc_answer1_each_case.given = [
//>                     CASE
//>                       WHEN `barred` IS NULL THEN {}
//>                       WHEN `barred` IS :: NODE THEN {node: elementId([`barred`, '', 0][0])}
//>                       WHEN `barred` IS :: LIST<NODE NOT NULL>
//>                         THEN {nodes: [rlc_answer1_each IN [`barred`, '', 0][0] | elementId(rlc_answer1_each)]}
//>                       ELSE {
//>                         value: `barred`,
//>                           spelled: [
//>                             rlc_answer1_each IN CASE
//>                               WHEN `barred` IS :: LIST<ANY>
//>                                 THEN [rlc_answer1_each IN [`barred`, '', 0][0] | toStringOrNull(rlc_answer1_each)]
//>                               WHEN `barred` IS :: MAP
//>                                 THEN [
//>                                   rlc_answer1_each IN keys([`barred`, '', 0][0])
//>                                     | toStringOrNull([`barred`, '', 0][0][rlc_answer1_each])
//>                                 ]
//>                               ELSE [toStringOrNull([`barred`, '', 0][0])]
//>                             END
//>                               | coalesce(rlc_answer1_each, '')
//>                           ]
//>                       }
//>                     END
//>                   ]
//>                     AND all(
//>                       rlc_answer1_each_given IN rlc_answer1_each_case.given
//>                         WHERE all(
//>                           rlc_answer1_each_text IN [
//>                             rlc_answer1_each_text IN coalesce(rlc_answer1_each_given.spelled, [])
//>                               WHERE rlc_answer1_each_text ENDS WITH ']'
//>                           ]
//>                             WHERE rlc_answer1_each_text IN [
//>                               rlc_answer1_each IN CASE
//>                                 WHEN rlc_answer1_each_given.value IS :: LIST<ANY>
//>                                   THEN [
//>                                     rlc_answer1_each IN [rlc_answer1_each_given.value, '', 0][0]
//>                                       | toStringOrNull(rlc_answer1_each)
//>                                   ]
//>                                 WHEN rlc_answer1_each_given.value IS :: MAP
//>                                   THEN [
//>                                     rlc_answer1_each IN keys([rlc_answer1_each_given.value, '', 0][0])
//>                                       | toStringOrNull([rlc_answer1_each_given.value, '', 0][0][rlc_answer1_each])
//>                                   ]
//>                                 ELSE [toStringOrNull([rlc_answer1_each_given.value, '', 0][0])]
//>                               END
//>                                 | coalesce(rlc_answer1_each, '')
//>                             ]
//>                         )
//>                     )
//>               ]
//>             ).answer.prefix + toString(rlc_id5)
//>         ] AS rlc_id4
//>         MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>         WITH * SKIP 0 WHERE EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A|B]-(n WHERE NOT n IN barred))+(`x`) }
//>         RETURN rlc_id4
//>       }
//>     END AS rlc_id6
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id6
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `a`, `x`
//>   }
//>   RETURN DISTINCT x.key

// answer: test-inside-a-filtered-test
MATCH (a:N {key: $t}), (b:N) WHERE EXISTS { (a)(()-[r:A]->() WHERE r.w > 1)+(b) WHERE EXISTS { (b)-[:B*]->(:L) } }
RETURN b.key;
//> plan:
//>   Output tested
//>     PathScan (a)(()-[r:A]->() WHERE r.w > 1)+(b)
//>       - where EXISTS { (b)-[:B*]->(:L) }
//>       - A+ from bound end to bound end
//>       - reach trails for ends
//>       - start at pairs with a and b
//> plan:
//>   Output tested
//>     PathScan (b)-[:B*]->(:L)
//>       - B+ from bound end to labelled end
//>       - reach trails for ends
//>       - start at b
//> probe:
//>   MATCH (a:N {key: $t}), (b:N) WHERE true
//>   CALL (*) { MATCH (`a`), (`b`) RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> probe:
//>   MATCH (a:N {key: $t}), (b:N) WHERE true
//>   WITH * SKIP 0 WHERE true
//>   CALL (*) {
//>     MATCH (a)(()-[r:A]->() WHERE r.w > 1)+(b) WHERE true
//>     CALL (*) { MATCH (`b`) RETURN [elementId(`b`)] AS rlc_ends5 }
//>     RETURN rlc_ends5
//>   }
//>   WITH rlc_ends5 LIMIT 1000000
//>   WITH DISTINCT rlc_ends5 LIMIT 20001
//>   RETURN collect(rlc_ends5)
//> rewritten:
//>   MATCH (a:N {key: $t}), (b:N) WHERE true
//>   WITH * SKIP 0
//>     WHERE EXISTS {
//>       MATCH (`a`), (`b`)
//>       WITH * SKIP 0
//>         WHERE (
//>           CASE
//>             coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.guard)
//>             WHEN true THEN true
//>             WHEN false THEN false
//>             ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()-[r:A]->() WHERE r.w > 1)+(`b`) }
//>           END
//>         )
//>       WITH * SKIP 0
//>         WHERE (
//>           EXISTS {
//>             MATCH (`b`)
//>             UNWIND CASE
//>               WHEN coalesce($rlc_answer4.of[elementId(`b`)], 1 / $rlc_answer4.guard) IS NULL
//>                 THEN COLLECT { MATCH (`b`)-[:B*]->(`rlc_node3`) RETURN DISTINCT elementId(`rlc_node3`) }
//>               ELSE [
//>                 rlc_id6 IN $rlc_answer4.lists[coalesce($rlc_answer4.of[elementId(`b`)], 1 / $rlc_answer4.guard)]
//>                   | $rlc_answer4.prefix + toString(rlc_id6)
//>               ]
//>             END AS rlc_id7
//>             OPTIONAL MATCH (`rlc_node3`) WHERE elementId(`rlc_node3`) = rlc_id7
//>             WITH * WHERE coalesce(`rlc_node3`, 1 / $rlc_answer4.strict) IS NOT NULL
//>             MATCH (`rlc_node3`:L)
//>           }
//>         )
//>     }
//>   RETURN b.key

// answer: ends-spelled-through-the-path
MATCH p = (:N {key: $s})-[:A|B*]->() WHERE last(nodes(p)).key <> $t WITH p RETURN DISTINCT nodes(p)[0].key, nodes(p)[-1];
//> plan:
//>   Output returned
//>     Distinct
//>       Project p.first_node.key, p.last_node
//>         Project
//>           PathScan p = (:N {key: $s})-[:A|B*]->()
//>             - where rlc_node2.key <> $t
//>             - (A|B)+ from pinned end (seen) to tested end (seen)
//>             - reach trails for ends
//>             - start at rlc_node1; else at rlc_node2
//> probe:
//>   MATCH (`rlc_node1`:N {key: $s})
//>   WITH [elementId(`rlc_node1`)] AS rlc_ends4 LIMIT 1000000
//>   WITH DISTINCT rlc_ends4 LIMIT 20001
//>   RETURN collect(rlc_ends4)
//> rewritten:
//>   CALL () {
//>     MATCH (`rlc_node1`:N {key: $s})
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard) IS NULL
//>         THEN COLLECT { MATCH (`rlc_node1`)-[:A|B*]->(`rlc_node2`) RETURN DISTINCT elementId(`rlc_node2`) }
//>       ELSE [
//>         rlc_id5 IN $rlc_answer3.lists[coalesce($rlc_answer3.of[elementId(`rlc_node1`)], 1 / $rlc_answer3.guard)]
//>           | $rlc_answer3.prefix + toString(rlc_id5)
//>       ]
//>     END AS rlc_id6
//>     OPTIONAL MATCH (`rlc_node2`) WHERE elementId(`rlc_node2`) = rlc_id6
//>     WITH * WHERE coalesce(`rlc_node2`, 1 / $rlc_answer3.strict) IS NOT NULL
//>     WITH * SKIP 0 WHERE ( `rlc_node2` .key <> $t)
//>     WITH *, {first_node: `rlc_node1`, last_node: `rlc_node2`} AS `p`
//>     RETURN `p`
//>   }
//>   WITH p
//>   RETURN DISTINCT (`p`.first_node) .key AS `nodes(p)[0].key` , (`p`.last_node) AS `nodes(p)[-1]`

// answer: collected-and-unwound
MATCH (s:N) WHERE s.key IN $keys OPTIONAL MATCH (s)-[:A*]->(x) WITH s, collect(x) + [s] AS held UNWIND held AS y RETURN s.key, count(DISTINCT y);
//> plan:
//>   Output returned
//>     Aggregate s.key, count(DISTINCT y)
//>       Unwind held AS y
//>         Aggregate s, collect(x) + [s] AS held
//>           PathScan (s)-[:A*]->(x)
//>             - A+ from bound end to any end (seen)
//>             - reach trails for ends
//>             - start at s
//> probe:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   MATCH (`s`)
//>   WITH [elementId(`s`)] AS rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rewritten:
//>   MATCH (s:N) WHERE s.key IN $keys
//>   OPTIONAL CALL (`s`) {
//>     MATCH (`s`)
//>     UNWIND CASE
//>       WHEN coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard) IS NULL
//>         THEN COLLECT { MATCH (`s`)-[:A*]->(`x`) RETURN DISTINCT elementId(`x`) }
//>       ELSE [
//>         rlc_id3 IN $rlc_answer1.lists[coalesce($rlc_answer1.of[elementId(`s`)], 1 / $rlc_answer1.guard)]
//>           | $rlc_answer1.prefix + toString(rlc_id3)
//>       ]
//>     END AS rlc_id4
//>     OPTIONAL MATCH (`x`) WHERE elementId(`x`) = rlc_id4
//>     WITH * WHERE coalesce(`x`, 1 / $rlc_answer1.strict) IS NOT NULL
//>     RETURN `x`
//>   }
//>   WITH s, collect(x) + [s] AS held
//>   UNWIND held AS y
//>   RETURN s.key, count(DISTINCT y)
