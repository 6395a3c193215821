/**
 * The Java half of the Python package, whose tests cover it. It uses what TpopT exports to everyone, and the reader of clocks. It exports nothing itself: Python reaches it through JNI.
 */
@org.jspecify.annotations.NullMarked
module org.tpopt.python {
    requires org.tpopt.core;
    requires org.tpopt.signals;
}
