package rlc_feed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** The last changes to one database since it started. A position counts all changes that were ever appended. */
final class ChangeLog {
    static final int CAPACITY = 100_000;

    private final String epoch = UUID.randomUUID().toString();
    private final Change[] ring = new Change[CAPACITY];
    private long oldest;
    private long position;
    private int committing;

    synchronized void commitBegins() {
        committing++;
    }

    /** Null stands for changes that are not known, and leaves a gap. */
    synchronized void commitEnds(List<Change> changes) {
        committing--;
        if (changes == null) {
            oldest = ++position;
            return;
        }
        for (int at = 0; at < changes.size(); at++) {
            ring[(int) (position++ % CAPACITY)] = changes.get(at);
        }
        oldest = Math.max(oldest, position - CAPACITY);
    }

    /**
     * The epoch, the position, whether no commit is under way, and five values for each change since the given place.
     * In place of those stands null, if there is a gap or they are more than the most that is wanted.
     */
    List<Object> read(String sinceEpoch, long since, long most) {
        Change[] changes = null;
        long reached;
        boolean settled;
        synchronized (this) {
            reached = position;
            settled = committing == 0;
            if (epoch.equals(sinceEpoch) && oldest <= since && since <= reached && reached - since <= most) {
                changes = new Change[(int) (reached - since)];
                Arrays.setAll(changes, at -> ring[(int) ((since + at) % CAPACITY)]);
            }
        }
        return Arrays.asList(epoch, reached, settled, changes == null ? null : flat(changes));
    }

    private static List<Object> flat(Change[] changes) {
        List<Object> values = new ArrayList<>(5 * changes.length);
        for (Change each : changes) {
            values.addAll(List.of((long) each.kind().ordinal(), each.name(), each.id(), each.source(), each.target()));
        }
        return values;
    }
}
