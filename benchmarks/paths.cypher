// The cases of `benchmarks.paths` beside the shared ones, each with its graph.

// advogato: paths-of-six-steps-from-a-smaller-node
MATCH p = (:N {key: 4228})-[:A|B*1..6]->(:N {key: $t}) RETURN count(p) AS paths;

// advogato: shortest-between-two-sets-of-500
MATCH p = shortestPath((x:N)-[:A|B*]->(y:N)) WHERE x.key IN range(0, 499) AND y.key IN range(500, 999) AND x <> y
RETURN length(p) AS hops, count(*) AS pairs;

// advogato: the-same-with-a-match-for-the-sets
MATCH (x:N), (y:N) WHERE x.key < 500 AND 500 <= y.key < 1000 MATCH p = shortestPath((x)-[:A|B*]->(y))
RETURN y.key, round(avg(length(p)), 6) AS hops;

// advogato: few-paths-that-neo4j-lists-well
MATCH p = (:N {key: $s})-[:A*1..4]->(:N {key: $t}) RETURN p;

// advogato: many-paths-with-no-waste
MATCH p = (:N {key: 4228})-[:A*1..4]->() RETURN sum(reduce(w = 0, r IN relationships(p) | w + r.w)) AS weight;

// lineage: what-feeds-a-table-from-twelve-layers
MATCH p = (:N {key: 200})-[:A|B*]->(:N {key: 5000}) UNWIND relationships(p) AS r RETURN count(DISTINCT r) AS steps;

// payments: rings-through-flagged-accounts
MATCH p = (a:N {flag: true})-[:A*3..6]->(a) RETURN [n IN nodes(p) | n.key] AS ring;

// payments: rings-whose-amounts-do-not-fall
MATCH (a:N {flag: true})-[rs:A*3..6]->(a) WHERE all(i IN range(1, size(rs) - 1) WHERE rs[i - 1].w <= rs[i].w)
RETURN a.key, size(rs) AS hops;

// directory: members-of-admin-groups
MATCH p = (a)-[:MemberOf*1..]->(g:Group) WHERE g.objectid ENDS WITH '-512' AND (a:User OR a:Computer) RETURN p LIMIT 1000;

// directory: routes-of-each-user-to-an-admin-group
MATCH (u:User)-[:MemberOf*1..]->(g:Group) WHERE g.name =~ '(?i)admins-.*' AND u.enabled
RETURN u.name AS name, count(*) AS routes ORDER BY routes DESC, name LIMIT 20;

// directory: users-of-tier-zero-computers
MATCH (u:User)-[:MemberOf*0..]->()-[:AdminTo]->(c:Computer) WHERE coalesce(c.tags, '') CONTAINS 'tier_0'
RETURN c.name, count(DISTINCT u) AS users;

// directory: groups-that-grant-them
MATCH (u:User)-[:MemberOf*1..]->(g:Group)-[:AdminTo]->(c:Computer) WHERE coalesce(c.tags, '') CONTAINS 'tier_0'
RETURN g.name, count(*) AS grants;

// directory: distance-of-each-user-to-tier-zero
MATCH p = shortestPath((u:User)-[:MemberOf|AdminTo|HasSession|GenericAll*1..]->(g:Group)) WHERE g.objectid ENDS WITH '-512'
RETURN length(p) AS hops, count(*) AS pairs;

// directory: shortest-paths-from-owned-objects
MATCH p = shortestPath((s:Base)-[:MemberOf|AdminTo|HasSession|GenericAll*1..]->(t:Computer))
WHERE coalesce(s.tags, '') CONTAINS 'owned' AND s <> t RETURN p LIMIT 1000;

// directory: all-shortest-paths-from-owned-objects
MATCH p = allShortestPaths((s:Base)-[:MemberOf|AdminTo|HasSession|GenericAll*1..]->(t:Computer))
WHERE coalesce(s.tags, '') CONTAINS 'owned' AND s <> t RETURN s.name, count(p) AS paths;

// directory: the-deepest-nesting
MATCH p = (:User)-[:MemberOf*]->(:Group) RETURN max(length(p)) AS depth;

// directory: nesting-by-depth
MATCH p = (:Group)-[:MemberOf*]->(:Group) RETURN length(p) AS depth, count(*) AS paths;

// directory: memberships-that-lead-to-tier-zero
MATCH p = (:User)-[:MemberOf*]->(g:Group) WHERE coalesce(g.tags, '') = 'tier_0'
UNWIND relationships(p) AS r RETURN count(DISTINCT r) AS memberships;

// directory: either-end-is-marked
MATCH p = (s:Base)-[:MemberOf*1..]->(t:Group) WHERE coalesce(s.tags, '') CONTAINS 'owned' OR t.objectid ENDS WITH '-512'
RETURN length(p) AS hops, count(*) AS paths;

// directory: rings-of-groups
MATCH p = (g:Group)-[:MemberOf*2..]->(g) RETURN p;

// directory: rings-by-equal-ids
MATCH p = (x:Base)-[:MemberOf*2..]->(y:Base) WHERE x.objectid = y.objectid RETURN p LIMIT 100;

// directory: a-row-for-each-way-into-a-ring
MATCH (u:User)-[:MemberOf*]->(g:Group) WHERE g.name =~ 'GROUP-2559[0-2]' RETURN u.name, g.name;

// directory: users-with-most-groups
MATCH (u:User)-[:MemberOf*]->(g:Group) RETURN u.name AS name, count(DISTINCT g) AS groups ORDER BY groups DESC, name LIMIT 10;

// directory: what-one-unit-holds
MATCH p = (:OU {key: 29801})-[:Contains*]->(:Computer) RETURN p;

// directory: users-who-are-admins-in-some-way
MATCH (u:User) WHERE EXISTS { (u)-[:MemberOf*]->(g:Group) WHERE g.objectid ENDS WITH '-512' } RETURN count(u) AS admins;
