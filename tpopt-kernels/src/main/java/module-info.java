/** Providers of interpolation kernels. */
@org.jspecify.annotations.NullMarked
module org.tpopt.kernels {
    requires org.tpopt.api;

    provides org.tpopt.api.Kernel with
            org.tpopt.kernels.Rbf,
            org.tpopt.kernels.Wendland;
}
