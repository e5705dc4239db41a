package dev.muster.formats.importer;

/** What the request that a pool is read for needs of its experts' fees. */
public enum Fees {
    /** Everyone must have one. */
    NEEDED,
    /** Everyone or nobody, as under the goal of coverage. */
    ALL_OR_NONE,
    /** The request is not known yet, or does not count them. */
    OPTIONAL
}
