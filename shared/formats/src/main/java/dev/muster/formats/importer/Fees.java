package dev.muster.formats.importer;

/** What the request that a pool is read for needs of its experts' fees. */
public enum Fees {
    /** Everyone must have one. */
    NEEDED,
    /** Everyone or nobody, as under the goal of coverage. */
    ALL_OR_NONE,
    /** The pool will be stored. An empty cell may be filled later, but one that says "Ask us" beside others' fees is refused. */
    UNKNOWN,
    /** They are not counted. */
    OPTIONAL
}
