package rlc_feed;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.kernel.extension.ExtensionFactory;
import org.neo4j.kernel.extension.ExtensionType;
import org.neo4j.kernel.extension.context.ExtensionContext;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.kernel.lifecycle.Lifecycle;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;

/** Gives each database a new log when it starts, before it takes a transaction. */
public final class Extension extends ExtensionFactory<Extension.Dependencies> {
    public interface Dependencies {
        GraphDatabaseAPI database();

        DatabaseManagementService server();
    }

    static final Map<String, ChangeLog> LOGS = new ConcurrentHashMap<>();

    public Extension() {
        super(ExtensionType.DATABASE, "rlc-feed");
    }

    @Override
    public Lifecycle newInstance(ExtensionContext context, Dependencies dependencies) {
        return new LifecycleAdapter() {
            private String name;
            private Recorder recorder;

            @Override
            public void start() {
                name = dependencies.database().databaseName();
                if (!name.equals("system")) {
                    ChangeLog log = new ChangeLog();
                    recorder = new Recorder(log);
                    dependencies.server().registerTransactionEventListener(name, recorder);
                    LOGS.put(name, log);
                }
            }

            @Override
            public void stop() {
                if (recorder != null) {
                    LOGS.remove(name);
                    dependencies.server().unregisterTransactionEventListener(name, recorder);
                    recorder = null;
                }
            }
        };
    }
}
