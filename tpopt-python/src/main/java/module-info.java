/**
 * The Java half of the Python package, whose tests cover it. It uses only what TpopT exports to everyone, and exports nothing itself: Python reaches it through JNI.
 */
@org.jspecify.annotations.NullMarked
module org.tpopt.python {
    requires org.tpopt.core;
}
