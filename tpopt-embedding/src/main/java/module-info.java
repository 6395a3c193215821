/** Providers of embeddings and Jacobian estimators. */
@org.jspecify.annotations.NullMarked
module org.tpopt.embedding {
    requires org.tpopt.core;
    requires ejml.core;
    requires ejml.ddense;

    provides org.tpopt.api.Embedding with
            org.tpopt.embedding.Pca,
            org.tpopt.embedding.Isomap;
    provides org.tpopt.api.JacobianEstimator with
            org.tpopt.embedding.LeastSquares,
            org.tpopt.embedding.Huber;
}
