package rlc_feed;

/** The name is a relationship's type or a label. Only a relationship has a source and a target. */
record Change(Kind kind, String name, long id, long source, long target) {
    /** Clients know these by their positions. */
    enum Kind {
        RELATIONSHIP_REMOVED,
        RELATIONSHIP_ADDED,
        LABEL_REMOVED,
        LABEL_ADDED,
        NODE_REMOVED,
        NODE_ADDED
    }
}
