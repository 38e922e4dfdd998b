// answer: two-types-in-turn
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[:A]->()-[:B]->())+(b) } AS flows;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A]->()-[:B]->())+(`b`) }
//>       END
//>     ) AS flows

// answer: against-the-arrows
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { MATCH (a)(()<-[:B]-()<-[:A]-())*(b) } AS flows;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()<-[:B]-()<-[:A]-())*(`b`) }
//>       END
//>     ) AS flows

// answer: predicate
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:A*]->(b) RETURN b.key;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: negated-predicate
MATCH (a:N {key: $s}), (b:N) WHERE NOT (a)<-[:A|B*]-(b) RETURN b.key;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)<-[:A|B*]-(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: column-with-no-alias
MATCH (a:N {key: $s}), (b:N) RETURN b.key, exists( (a)-[:A*0..]->(b) );
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*0..]->(`b`) }
//>       END
//>     ) AS `exists( (a)-[:A*0..]->(b) )`

// answer: for-each-row
UNWIND $keys AS k MATCH (a:N {key: k}), (b:N {key: $t}) RETURN k, NOT EXISTS { (a)-[:A|C]->+(b) } AS apart;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|C]->+(`b`) }
//>       END
//>     ) AS apart

// answer: null-end
MATCH (a:N {key: $s}) OPTIONAL MATCH (a)-[:C]->(b) RETURN b.key, EXISTS { (a)-[:A*0..]->(b) } AS flows;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*0..]->(`b`) }
//>       END
//>     ) AS flows

// answer: back-to-itself
MATCH (a:N) WHERE EXISTS { (a)-[:A|B*]->(a) } RETURN a.key;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`a`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|B*]->(`a`) }
//>       END
//>     )
//>   RETURN a.key

// answer: two-tests
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:A*]->(b) OR (b)-[:B*]->(a) RETURN b.key;
//> rule: answer_pair
//> probe:
//>   MATCH (a:N {key: $s}), (b:N) WHERE true
//>   CALL (*) { RETURN [elementId(`a`), elementId(`b`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>       END
//>     )
//>       OR (
//>         CASE
//>           coalesce($rlc_answer7[elementId(`b`)][elementId(`a`)], 1 / $rlc_answer7.fuse)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`b`)-[:B*]->(`a`) }
//>         END
//>       )
//>   RETURN b.key

// answer: in-a-comprehension
MATCH (b:N) WITH collect(b) AS bs MATCH (a:N {key: $s}) RETURN size([b IN bs WHERE EXISTS { (a)-[:A*]->(b) }]) AS n;
//> rule: answer_pair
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
//>             coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>             WHEN true THEN true
//>             WHEN false THEN false
//>             ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>           END
//>         )
//>     ]
//>   ) AS n

// answer: in-the-order
MATCH (a:N {key: $s}), (b:N) RETURN b.key ORDER BY EXISTS { (a)-[:A*]->(b) }, b.key;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>       END
//>     ) ,
//>       b.key

// answer: after-a-limit
MATCH (b:N) WITH b ORDER BY b.key DESC LIMIT 6 MATCH (a:N {key: $s}) WITH a, b WHERE (a)-[:A*]->(b) RETURN b.key;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A*]->(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: names-like-ours
MATCH (rlc_ends2:N {key: $s}), (`rlc answer`:N) WHERE (rlc_ends2)-[:A*]->(`rlc answer`) RETURN *;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`rlc_ends2`)][elementId(`rlc answer`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`rlc_ends2`)-[:A*]->(`rlc answer`) }
//>       END
//>     )
//>   RETURN *

// answer: a-type-that-does-not-exist
MATCH (a:N {key: $s}), (b:N) WHERE (a)-[:Nothing*0..]->(b) RETURN b.key;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:Nothing*0..]->(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: inside-count
MATCH (a:N {key: $s}) RETURN COUNT { (b:N) WHERE (a)-[:A*]->(b) } AS n;
//> rule: answer_pair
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
//>                   coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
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
//> rule: answer_pair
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
//>           coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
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
//> rule: answer_pair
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
//>           coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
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
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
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
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`a`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()-[:A]->()<-[:A]-())+(`a`) }
//>       END
//>     ) AS returns

// answer: count-compared-with-zero
MATCH (a:N {key: $s}), (b:N) WHERE COUNT { (a)-[:A*2..]->(b) } > 0 RETURN b.key;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A]->{2,}(`b`) }
//>       END
//>     )
//>   RETURN b.key

// answer: comprehension-that-shadows-a-node
MATCH (a:N {key: $s}), (b:N {key: $t}) RETURN [b IN [a, b] WHERE (a)-[:A|B*]->(b) | b.key] AS keys;
//> rule: answer_pair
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
//>           coalesce($rlc_answer2[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer2.fuse)
//>           WHEN true THEN true
//>           WHEN false THEN false
//>           ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[:A|B*]->(`b`) }
//>         END
//>       )
//>         | b.key
//>   ] AS keys

// answer: a-comprehension-that-is-only-tested
MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN size([(s)-[:A*]->(t) | 1]) > 0, isEmpty([p = (t)-[:A*]->(s) | p]);
//> rule: answer_pair
//> probe:
//>   MATCH (s:N {key: $s}), (t:N {key: $t})
//>   CALL (*) { RETURN [elementId(`s`), elementId(`t`)] AS rlc_ends2 }
//>   WITH rlc_ends2 LIMIT 1000000
//>   WITH DISTINCT rlc_ends2 LIMIT 20001
//>   RETURN collect(rlc_ends2)
//> rule: answer_pair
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
//>           coalesce($rlc_answer1[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.fuse)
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
//>             coalesce($rlc_answer7[elementId(`t`)][elementId(`s`)], 1 / $rlc_answer7.fuse)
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
//> rule: answer_pair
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
//>             coalesce($rlc_answer1[elementId(`s`)][elementId(`x`)], 1 / $rlc_answer1.fuse)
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
//> rule: answer_pair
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
//>       coalesce($rlc_answer1[elementId(`s`)][elementId(`t`)], 1 / $rlc_answer1.fuse)
//>       WHEN true THEN true
//>       WHEN false THEN false
//>       ELSE EXISTS { MATCH SHORTEST 1 (`s`)(()-[:A]->()-[:B]->())+(`t`) }
//>     END
//>   ) AS `EXISTS { (s)(()-[:A]->()-[:B]->())+(t) }`

// answer: a-test-for-each-row
MATCH (s:N {key: $s}), (x:L) WHERE NOT (s)-[:A*]->(x) RETURN x.key;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`s`)][elementId(`x`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`s`)-[:A*]->(`x`) }
//>       END
//>     )
//>   RETURN x.key

// answer: a-filter-on-the-steps-of-a-test
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)-[r:A|B WHERE 1 < r.w < 9]->+(b) } AS flows;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)-[r:A|B WHERE 1 < r.w < 9]->+(`b`) }
//>       END
//>     ) AS flows

// answer: steps-filtered-by-property
MATCH (a:N {key: $s}), (b:N) RETURN b.key, EXISTS { (a)(()-[r:A|B]->() WHERE r.w > 2)+(b) } AS flows;
//> rule: answer_pair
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
//>         coalesce($rlc_answer1[elementId(`a`)][elementId(`b`)], 1 / $rlc_answer1.fuse)
//>         WHEN true THEN true
//>         WHEN false THEN false
//>         ELSE EXISTS { MATCH SHORTEST 1 (`a`)(()-[r:A|B]->() WHERE r.w > 2)+(`b`) }
//>       END
//>     ) AS flows
