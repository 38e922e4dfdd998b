package rlc_feed;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.kernel.api.txstate.TxStateHolder;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.storageengine.api.txstate.ReadableTransactionState;
import rlc_feed.Change.Kind;

/**
 * Appends each commit to the log. Neo4j calls afterCommit before it answers the writer, and while the transaction holds
 * its locks, so the changes to one node or relationship are logged in their order. Nothing here may throw.
 */
@SuppressWarnings("removal")
final class Recorder implements TransactionEventListener<Recorder.Commit> {
    record Commit(List<Change> changes, ReadableTransactionState state, long revision) {}

    private static final Commit UNKNOWN = new Commit(null, null, 0);

    private final ChangeLog log;

    Recorder(ChangeLog log) {
        this.log = log;
    }

    /** Tells the releases that ask not to copy the properties of what is deleted. */
    @SuppressWarnings("rawtypes")
    public Set transactionDataSelection() {
        return Set.of();
    }

    @Override
    public Commit beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService database) {
        log.commitBegins();
        try {
            ReadableTransactionState state =
                    ((TxStateHolder) ((InternalTransaction) transaction).kernelTransaction()).txState();
            return new Commit(changesIn(data), state, state.getDataRevision());
        } catch (Throwable failure) {
            return UNKNOWN;
        }
    }

    @Override
    public void afterCommit(TransactionData data, Commit commit, GraphDatabaseService database) {
        // A trigger that ran after beforeCommit may have written more.
        boolean whole = commit != null && commit != UNKNOWN && commit.state().getDataRevision() == commit.revision();
        log.commitEnds(whole ? commit.changes() : null);
    }

    @Override
    public void afterRollback(TransactionData data, Commit commit, GraphDatabaseService database) {
        if (commit != null) {
            log.commitEnds(List.of());
        }
    }

    /** Null if they are more than the log holds. */
    private static List<Change> changesIn(TransactionData data) {
        List<Change> changes = new ArrayList<>();
        boolean fits = add(changes, data.deletedRelationships(), each -> of(Kind.RELATIONSHIP_REMOVED, each))
                && add(changes, data.removedLabels(), each -> of(Kind.LABEL_REMOVED, each))
                && add(changes, data.deletedNodes(), each -> of(Kind.NODE_REMOVED, "", each))
                && add(changes, data.createdNodes(), each -> of(Kind.NODE_ADDED, "", each))
                && add(changes, data.assignedLabels(), each -> of(Kind.LABEL_ADDED, each))
                && add(changes, data.createdRelationships(), each -> of(Kind.RELATIONSHIP_ADDED, each));
        return fits ? changes : null;
    }

    private static <T> boolean add(List<Change> changes, Iterable<T> entries, Function<T, Change> change) {
        for (T entry : entries) {
            if (changes.size() == ChangeLog.CAPACITY) {
                return false;
            }
            changes.add(change.apply(entry));
        }
        return true;
    }

    private static Change of(Kind kind, Relationship each) {
        return new Change(kind, each.getType().name(), each.getId(), each.getStartNodeId(), each.getEndNodeId());
    }

    private static Change of(Kind kind, LabelEntry entry) {
        return of(kind, entry.label().name(), entry.node());
    }

    private static Change of(Kind kind, String name, Node node) {
        return new Change(kind, name, node.getId(), 0, 0);
    }
}
