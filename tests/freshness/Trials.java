package rlc_feed;

import java.lang.reflect.Proxy;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.UserFunction;

/** What Community cannot show by itself: a user with fewer rights, and another plugin's trigger. */
public final class Trials {
    @Context
    public GraphDatabaseService graph;

    @UserFunction("trials.mayRead")
    public boolean mayRead(@Name("denied") String denied) {
        return Feed.seesAll((AccessMode) Proxy.newProxyInstance(
                AccessMode.class.getClassLoader(),
                new Class<?>[] {AccessMode.class},
                (proxy, method, arguments) -> !method.getName().equals(denied)));
    }

    /** The next commit, after the feed has looked at it, also links node 4 to node 5. */
    @UserFunction("trials.armTrigger")
    public boolean armTrigger() {
        DatabaseManagementService server =
                ((GraphDatabaseAPI) graph).getDependencyResolver().resolveDependency(DatabaseManagementService.class);
        server.registerTransactionEventListener("neo4j", new TransactionEventListenerAdapter<Object>() {
            @Override
            public Object beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService database) {
                server.unregisterTransactionEventListener("neo4j", this);
                Node between = transaction.createNode();
                Node last = transaction.findNode(Label.label("N"), "key", 5);
                Node first = transaction.findNode(Label.label("N"), "key", 4);
                first.createRelationshipTo(between, RelationshipType.withName("A"));
                between.createRelationshipTo(last, RelationshipType.withName("B"));
                return null;
            }
        });
        return true;
    }
}
