package rlc_feed;

import java.util.List;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.internal.kernel.api.security.AccessMode;
import org.neo4j.internal.kernel.api.security.SecurityContext;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.UserFunction;

public final class Feed {
    @Context
    public GraphDatabaseService database;

    @Context
    public SecurityContext security;

    @UserFunction("rlc.feed.read")
    @Description("The changes since a position. Null in a cluster, and for a user who may not see the whole graph.")
    public List<Object> read(@Name("epoch") String epoch, @Name("position") long position, @Name("most") long most) {
        ChangeLog log = Extension.LOGS.get(database.databaseName());
        // A member of a cluster hears only of the commits that it led.
        boolean alone = ((GraphDatabaseAPI) database).mode().name().equals("SINGLE");
        return log != null && alone && seesAll(security.mode()) ? log.read(epoch, position, most) : null;
    }

    static boolean seesAll(AccessMode mode) {
        return mode.allowsTraverseAllLabels() && mode.allowsTraverseAllRelTypes();
    }
}
