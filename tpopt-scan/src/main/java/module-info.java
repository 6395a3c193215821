/** Searches long recordings. */
@org.jspecify.annotations.NullMarked
module org.tpopt.scan {
    requires transitive org.tpopt.core;
}
